/** How far each point of a solved sweep can be trusted. */
import { smallest } from "../../base/lists.js";
import { normalizedDeviation } from "../../calibration/normalized-deviation.js";
import { complex } from "../../math/complex.js";
import { PHASE_MARGIN, sineOfDegrees } from "../../network/line-section.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { MeasuredPoint } from "./measurement.js";
import { jumps, pooledNoise, residualOutliers } from "./outliers.js";
import { followReflect, type ReflectPoint } from "./reflect.js";
import { noiseOf, type SolvedPoint } from "./solve.js";

/** Each list has an entry for each point. */
export interface Assessment {
  weak: boolean[];
  /** The lines or the reflect are far out of step with the neighbouring points. */
  bad: boolean[];
  /** The kit is not weak and its lines fit, so the point may steer the signs of its neighbours. */
  trusted: boolean[];
  reflects: (ReflectPoint | undefined)[];
  /** From the residuals. */
  noises: (number | undefined)[];
}

/** One line has no residual, so a bad point shows only as a jump of its phase. */
function assessSingleLine(solved: SolvedPoint[], length: number): Assessment {
  const bad = jumps(
    solved.map(({ gamma, frequency }) => complex(gamma.im / frequency)),
    (at) => 0.3 / (solved[at].frequency * length),
  );
  const none = solved.map(() => undefined);
  return { weak: solved.map(() => false), bad, trusted: bad.map((jumped) => !jumped), reflects: none, noises: none };
}

export function assess(kit: Kit, measured: MeasuredPoint[], solved: SolvedPoint[]): Assessment {
  const lengths = kit.lines.map(({ length }) => length);
  if (lengths.length === 1) return assessSingleLine(solved, lengths[0]);
  // Loss that all lines share costs signal, but is no fault of the choice of lengths.
  const offsets = lengths.map((length) => length - smallest(lengths));
  const weak = solved.map(({ gamma }) => normalizedDeviation(gamma, offsets) > 1 / sineOfDegrees(PHASE_MARGIN));
  const noises = solved.map(noiseOf);
  const misfits = residualOutliers(noises);
  const trusted = solved.map((_, at) => !weak[at] && !misfits[at]);
  const reflects = kit.reflect ? followReflect(kit.reflect, measured, solved, trusted) : solved.map(() => undefined);
  const slips = jumps(
    reflects.map((point, at) => (weak[at] ? undefined : point?.departure)),
    () => 0.1,
  );
  const usable = trusted.some(Boolean) ? trusted : misfits.map((misfit) => !misfit);
  return {
    weak,
    bad: misfits.map((misfit, at) => misfit || slips[at]),
    trusted,
    reflects,
    noises: pooledNoise(
      noises.map((noise, at) => (usable[at] ? noise : undefined)),
      lengths.length,
    ),
  };
}
