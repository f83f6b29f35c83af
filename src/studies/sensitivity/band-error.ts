/** One estimator's 95 % error across the band, with full trials only where it may be high. */

import { indices, maxBy, thinned } from "../../base/lists.js";
import { ROUNDING } from "../../engine/summary.js";
import type { Tick } from "../../engine/tick.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { Experiment } from "../../experiment/experiment.js";
import { splitExperiment } from "../../experiment/partition.js";
import { errorsOf, simulate } from "../../experiment/simulate.js";
import { nominalTrials } from "../../experiment/trial.js";
import type { Complex } from "../../math/complex.js";
import { abs } from "../../math/complex.js";
import { bracket } from "../../math/grid.js";

export interface PointError {
  /** The point's place in the experiment. */
  at: number;
  /** Infinite if no trial gave a finite value. */
  p95: number;
}

export interface ErrorQuery {
  experiment: Experiment;
  id: EstimatorId;
  trials: number;
}

const highestFirst = (errors: PointError[]): PointError[] =>
  errors.sort((a, b) => Number(a.p95 < b.p95) - Number(a.p95 > b.p95));

/** At the given places, the highest first. A point's draws do not depend on the others, so these are `run`'s numbers. */
export function errorsAt({ experiment, id, trials }: ErrorQuery, places: number[], tick: Tick): PointError[] {
  const some = { ...experiment, points: places.map((at) => experiment.points[at]) };
  return highestFirst(
    (places.length > 0 ? splitExperiment(some, 1) : [])
      .flatMap((unit) => simulate(unit, errorsOf([id]), trials, tick))
      .map((summaries, index) => ({ at: places[index], p95: summaries[id]?.p95 ?? Infinity })),
  );
}

/**
 * A pilot run selects the points that get the full trials. Its 95 % quantile is good to 3 %, so a point that is 15 %
 * below the level is five standard errors from it, and can be skipped.
 */
const PILOT = { trials: 1000, within: 0.85 };

/** Every point that may reach `level` or, without one, be the highest. The highest comes first. */
export function highErrors(query: ErrorQuery, tick: Tick, level?: number): PointError[] {
  const all = indices(query.experiment.points.length);
  if (query.trials <= 2 * PILOT.trials) return errorsAt(query, all, tick);
  const pilot = errorsAt({ ...query, trials: PILOT.trials }, all, tick);
  const high = pilot.filter(({ p95 }) => p95 >= PILOT.within * (level ?? pilot[0].p95));
  const places = (high.length > 0 && pilot[0].p95 > ROUNDING ? high : [pilot[0]]).map(({ at }) => at);
  return errorsAt(query, places, tick);
}

/** How many points are simulated to correct the approximate errors: first with the pilot's trials, then with all. */
const SAMPLED_POINTS = { rough: 10, fine: 6 };
/**
 * A point is skipped if its error is below this fraction of the level. That is four standard errors, since the relative
 * standard error of a 95 % quantile is at most about 1/√trials.
 */
const skipBelowFraction = (trials: number): number => 1 - 4 / Math.sqrt(trials);

/** Simulates a sample of the points, and returns their errors and the points that may still reach the level. */
function screenPoints(
  query: ErrorQuery,
  places: number[],
  count: number,
  { approximateErrors, level }: { approximateErrors: number[]; level: number },
  tick: Tick,
): { errors: PointError[]; candidates: number[] } {
  const sampled = thinned(places, count);
  const errors = errorsAt(query, sampled, tick);
  const excess = errors.toSorted((a, b) => a.at - b.at).map(({ at, p95 }) => p95 / approximateErrors[at]);
  const isBelowLevel = (at: number): boolean => {
    const { low, high } = bracket(sampled, at);
    return approximateErrors[at] * Math.max(1, excess[low], excess[high]) < skipBelowFraction(query.trials) * level;
  };
  return { errors, candidates: places.filter((at) => !isBelowLevel(at)) };
}

/**
 * Some points whose error exceeds `level` or, if none does, all that come near it. The highest comes first.
 *
 * `approximateErrors` has the sharp features of the error across the band, but may be off by a slowly varying factor. A
 * few simulated points correct that factor, which is cheaper for a kit than a pilot run at every point.
 */
export function errorsNear(query: ErrorQuery, level: number, approximateErrors: number[], tick: Tick): PointError[] {
  const { points, kit } = query.experiment;
  if (!kit || points.length < 4 * SAMPLED_POINTS.rough || query.trials < PILOT.trials)
    return highErrors(query, tick, level);
  const rough = screenPoints(
    { ...query, trials: PILOT.trials },
    indices(points.length),
    SAMPLED_POINTS.rough,
    { approximateErrors, level },
    tick,
  );
  const { errors, candidates } = screenPoints(
    query,
    rough.candidates,
    SAMPLED_POINTS.fine,
    { approximateErrors, level },
    tick,
  );
  if (errors[0]?.p95 > level) return errors;
  const untried = candidates.filter((at) => !errors.some((error) => error.at === at));
  return highestFirst([...errors, ...errorsAt(query, untried, tick)]);
}

/** The largest error in the band with every input at its mean, and where. */
export function worstBias(experiment: Experiment, id: EstimatorId): { bias: number; frequency: number } {
  return maxBy(
    nominalTrials(experiment).map(({ errors }, at) => {
      const bias = abs(errors[id] as Complex);
      return { bias: Number.isNaN(bias) ? Infinity : bias, frequency: experiment.points[at].frequency };
    }),
    ({ bias }) => bias,
  );
}
