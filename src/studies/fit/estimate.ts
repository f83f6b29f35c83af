/** A fitted line's values, with their intervals and with what the fit says of the model. */

import { sum } from "simple-statistics";
import { largest, recordOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import type { Tick } from "../../engine/tick.js";
import { dimensionOfKey, valueOfKey } from "../../lines/keys.js";
import { NORMAL_95 } from "../../math/coverage.js";
import { dot, gramOf, solvePositive } from "../../math/least-squares.js";
import type { UncertainLine } from "../../measurement/line/line-evidence.js";
import { LineEvidence } from "../../measurement/line/line-evidence.js";
import type { Dimension } from "../../schema/units.js";
import { FITTED_QUANTITIES } from "./observations.js";
import type { FitOutcome, FittedValue } from "./result.js";
import type { FitSpec } from "./schema.js";
import { SEARCH, search } from "./search.js";

/** The sigma of a nearly flat prior, in units of each value's scale. It keeps a value that has no effect finite. */
const FLAT_PRIOR_SIGMA = 1e3;
/** Added to the normal matrix as a fraction of its diagonal, for values that act only together. */
const RIDGE = 1e-10;
/** A model is rejected if the data are e to this times as probable with a misfit as without, which is about 4 sigmas. */
const MAX_LOG_EVIDENCE = 7;

/** Two values are confounded when they are this correlated, and one of them is then known to no better than this. */
const CONFOUNDED = { correlation: 0.9, halfWidth: 0.1 };

/** The upper end allows for a value that acts through its reciprocal, as a resistivity does. No value changes its sign. */
function intervalOf(value: number, half: number): Interval {
  const size = Math.abs(value);
  const ends = [Math.max(0, size - half), size + half / Math.max(1 / 2, 1 - half / size)];
  return value > 0 ? [ends[0], ends[1]] : [-ends[1], -ends[0]];
}

export function estimate(spec: FitSpec, measured: UncertainLine, tick: Tick): Omit<FitOutcome, "misfits"> {
  const { vary } = spec;
  const { line, logarithms, scales, varied, held, solver, misfit, settled } = search(
    spec,
    new LineEvidence(measured),
    tick,
  );
  const normal = gramOf(varied).map((row, at) => row.with(at, row[at] * (1 + RIDGE) + FLAT_PRIOR_SIGMA ** -2));
  const covariance = vary.map((_, which) =>
    solvePositive(
      normal,
      vary.map((_, at) => Number(at === which)),
    ),
  );

  const parameters = recordOf(vary, (key, at): FittedValue => {
    const [value, toHalfWidth] = [valueOfKey(line, key) as number, NORMAL_95 * scales[at]];
    const partOf = (error: Float64Array): number =>
      toHalfWidth *
      Math.abs(
        dot(
          covariance[at],
          varied.map((slope) => dot(slope, error)),
        ),
      );
    const half = toHalfWidth * Math.sqrt(covariance[at][at]);
    const [ofSolver, ofHeld] = [
      Math.hypot(...solver.map(partOf)),
      recordOf(Object.keys(held), (one) => partOf(held[one])),
    ];
    const ofMeasurement = half ** 2 - sum([ofSolver, ...Object.values(ofHeld)].map((part) => part ** 2));
    return {
      value,
      interval: intervalOf(value, half),
      start: valueOfKey(spec.line, key) as number,
      dimension: dimensionOfKey(line, key) as Dimension,
      determined: half < Math.abs(value) / 2 && Math.abs(logarithms[at]) < SEARCH.maxDistance,
      budget: { bands: Math.sqrt(Math.max(0, ofMeasurement)), solver: ofSolver, held: ofHeld },
    };
  });
  const isPoorlyKnown = (key: string): boolean =>
    parameters[key].budget.bands > CONFOUNDED.halfWidth * Math.abs(parameters[key].value);
  const fits = misfit.logEvidence < MAX_LOG_EVIDENCE;
  // Misfits can stand in for each other, so those that are named need only a part of that evidence, or of the largest.
  const enough = Math.min(MAX_LOG_EVIDENCE, largest(misfit.logEvidences)) / 3;
  const missed = FITTED_QUANTITIES.filter((_, at) => !fits && misfit.logEvidences[at] > enough);
  return {
    parameters,
    line,
    confounded: vary
      .flatMap((one, a) =>
        vary.slice(0, a).map((other, b) => ({
          keys: [other, one] as [string, string],
          correlation: covariance[a][b] / Math.sqrt(covariance[a][a] * covariance[b][b]),
        })),
      )
      .filter(({ keys, correlation }) => Math.abs(correlation) > CONFOUNDED.correlation && keys.some(isPoorlyKnown)),
    fits,
    missed,
    settled,
  };
}
