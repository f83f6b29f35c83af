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

export interface Question {
  experiment: Experiment;
  id: EstimatorId;
  trials: number;
}

const highestFirst = (errors: PointError[]): PointError[] =>
  errors.sort((a, b) => Number(a.p95 < b.p95) - Number(a.p95 > b.p95));

/** At the given places, the highest first. A point's draws do not depend on the others, so these are `run`'s numbers. */
export function errorsAt({ experiment, id, trials }: Question, places: number[], tick: Tick): PointError[] {
  const some = { ...experiment, points: places.map((at) => experiment.points[at]) };
  return highestFirst(
    (places.length > 0 ? splitExperiment(some, 1) : [])
      .flatMap((unit) => simulate(unit, errorsOf([id]), trials, tick))
      .map((summaries, index) => ({ at: places[index], p95: summaries[id]?.p95 ?? Infinity })),
  );
}

/** A 95 % quantile of this many trials is good to 3 %, so one that is 15 % lower is five standard errors off. */
const PILOT = { trials: 1000, within: 0.85 };

/** Every point that may reach `level` or, without one, be the highest. The highest comes first. */
export function highErrors(question: Question, tick: Tick, level?: number): PointError[] {
  const all = indices(question.experiment.points.length);
  if (question.trials <= 2 * PILOT.trials) return errorsAt(question, all, tick);
  const pilot = errorsAt({ ...question, trials: PILOT.trials }, all, tick);
  const high = pilot.filter(({ p95 }) => p95 >= PILOT.within * (level ?? pilot[0].p95));
  const places = (high.length > 0 && pilot[0].p95 > ROUNDING ? high : [pilot[0]]).map(({ at }) => at);
  return errorsAt(question, places, tick);
}

/** How many points are tried, to see how far an outline can be believed. */
const SOUNDINGS = { rough: 10, fine: 6 };
/** A 95 % quantile's relative standard error is at most about 1/√trials, and a point is passed over at four of those. */
const clearanceOf = (trials: number): number => 1 - 4 / Math.sqrt(trials);

/** Tries some of the places, and gives those that may still reach the level. */
function sound(
  question: Question,
  places: number[],
  count: number,
  { outline, level }: { outline: number[]; level: number },
  tick: Tick,
): { errors: PointError[]; suspects: number[] } {
  const sounded = thinned(places, count);
  const errors = errorsAt(question, sounded, tick);
  const excess = errors.toSorted((a, b) => a.at - b.at).map(({ at, p95 }) => p95 / outline[at]);
  const isClear = (at: number): boolean => {
    const { low, high } = bracket(sounded, at);
    return outline[at] * Math.max(1, excess[low], excess[high]) < clearanceOf(question.trials) * level;
  };
  return { errors, suspects: places.filter((at) => !isClear(at)) };
}

/**
 * Some points that exceed `level` or, if none does, all that come near it. The highest comes first. `outline` is roughly
 * the error at each point. It has the band's sharp features, and soundings correct its slow errors, which spares a kit
 * a pilot at every point.
 */
export function errorsNear(question: Question, level: number, outline: number[], tick: Tick): PointError[] {
  const { points, kit } = question.experiment;
  if (!kit || points.length < 4 * SOUNDINGS.rough || question.trials < PILOT.trials)
    return highErrors(question, tick, level);
  const rough = sound(
    { ...question, trials: PILOT.trials },
    indices(points.length),
    SOUNDINGS.rough,
    { outline, level },
    tick,
  );
  const { errors, suspects } = sound(question, rough.suspects, SOUNDINGS.fine, { outline, level }, tick);
  if (errors[0]?.p95 > level) return errors;
  const untried = suspects.filter((at) => !errors.some((error) => error.at === at));
  return highestFirst([...errors, ...errorsAt(question, untried, tick)]);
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
