/** What the residuals and the continuity of a solved sweep say of each point. */

import { smallest } from "../../base/lists.js";
import { normalizedDeviation, WEAK_DEVIATION } from "../../calibration/normalized-deviation.js";
import { reciprocityOf } from "../../calibration/reciprocity.js";
import type { Complex } from "../../math/complex.js";
import { complex } from "../../math/complex.js";
import { neighbourRms } from "../../math/smoothing.js";
import { residualFreedom } from "./line-residuals.js";
import { jumps, misfitStretches, residualOutliers } from "./outliers.js";
import type { LineSweep, SolvedPoint } from "./solve.js";
import { misfitOf, noiseOf, pick, spanOf } from "./solve.js";

/** The sigma of noise on each S-parameter that would explain different parts of the data. */
export interface Noises {
  /** The lines' departures from reciprocity, which contacts and lengths do not touch. */
  instrument: number;
  /** All of the residuals. */
  residual: number;
}

export interface Assessment {
  weak: boolean;
  /** It is far out of step with its neighbours. */
  bad: boolean;
  /** It lies in a stretch where the lines do not fit one another. */
  misfit: boolean;
  /** Its lines clear the noise, and it is neither bad nor in a misfit. */
  fits: boolean;
  /** Nothing is wrong with its lines and the kit is not weak, so it may steer the signs of its neighbours. */
  steady: boolean;
  noises?: Noises;
}

/** In radians across the kit. A phase that jumps by more has taken a wrong wrap or a wrong root. */
const PHASE_JUMP = 0.3;
/** Noise is pooled over this many degrees of freedom, which gives its sigma to about 4 %. */
const POOLED_FREEDOM = 320;
/** But over no more points than this, or it would not follow the band. */
const MAX_POOLED_POINTS = 81;

/** Whether a set of lines is worse than one pair at the customary phase margin. */
function isWeak(gamma: Complex, lengths: number[]): boolean {
  // Loss that all lines share costs signal, but is no fault of the choice of lengths.
  const offsets = lengths.map((length) => length - smallest(lengths));
  return normalizedDeviation(gamma, offsets) > WEAK_DEVIATION;
}

export function assess({ lengths, linesAt }: LineSweep, solved: SolvedPoint[]): Assessment[] {
  const jumped = jumps(
    solved.map(({ gamma, frequency, enough }) => (enough ? complex(gamma.im / frequency) : undefined)),
    (at) => PHASE_JUMP / (solved[at].frequency * spanOf(pick(lengths, solved[at].used))),
  );
  if (lengths.length === 1) return jumped.map((bad) => ({ weak: false, bad, misfit: false, fits: !bad, steady: !bad }));

  const noises = solved.map((point) => (point.enough ? noiseOf(point) : undefined));
  const outliers = residualOutliers(noises);
  const misfits = misfitStretches(
    solved.map(({ frequency }) => frequency),
    solved.map((point, at) => (noises[at] === undefined || outliers[at] ? undefined : misfitOf(point))),
  );
  const fits = noises.map((noise, at) => noise !== undefined && !outliers[at] && !misfits[at] && !jumped[at]);
  const pooled = (values: (number | undefined)[], freedom: number): (number | undefined)[] =>
    neighbourRms(
      fits.some(Boolean) ? values.map((value, at) => (fits[at] ? value : undefined)) : values,
      Math.min(MAX_POOLED_POINTS, 1 + 2 * Math.ceil(POOLED_FREEDOM / 2 / freedom)),
    );
  const residual = pooled(noises, residualFreedom(lengths.length));
  const instrument = pooled(
    solved.map(({ residuals }, at) => residuals && reciprocityOf(linesAt(at)).noise),
    2 * (lengths.length - 1),
  );
  return solved.map((point, at) => {
    const weak = isWeak(point.gamma, pick(lengths, point.used));
    // A point that does not fit has a noise of its own, and its interval shows that.
    const whole = Math.max(residual[at] ?? instrument[at] ?? 0, fits[at] ? 0 : (noises[at] ?? 0));
    return {
      weak,
      bad: outliers[at] || jumped[at],
      misfit: misfits[at],
      fits: fits[at],
      steady: fits[at] && !weak,
      noises: { instrument: Math.min(whole, instrument[at] ?? whole), residual: whole },
    };
  });
}
