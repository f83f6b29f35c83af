/** One estimator's 95 % error across the band, with full trials only where it may be high. */

import { indices, maxBy } from "../../base/lists.js";
import { ROUNDING } from "../../engine/summary.js";
import type { Tick } from "../../engine/tick.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { Experiment } from "../../experiment/experiment.js";
import { splitExperiment } from "../../experiment/partition.js";
import { errorsOf, simulate } from "../../experiment/simulate.js";
import { nominalContext } from "../../experiment/simulated-vna.js";
import { runTrial } from "../../experiment/trial.js";
import type { Complex } from "../../math/complex.js";
import { abs } from "../../math/complex.js";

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

/** At the given places, the highest first. A point's draws do not depend on the others, so these are `run`'s numbers. */
export function errorsAt({ experiment, id, trials }: Question, places: number[], tick: Tick): PointError[] {
  const some = { ...experiment, points: places.map((at) => experiment.points[at]) };
  return (places.length > 0 ? splitExperiment(some, 1) : [])
    .flatMap((unit) => simulate(unit, errorsOf([id]), trials, tick))
    .map((summaries, index) => ({ at: places[index], p95: summaries[id]?.p95 ?? Infinity }))
    .sort((a, b) => Number(a.p95 < b.p95) - Number(a.p95 > b.p95));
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

/** The largest error in the band with every input at its mean, and where. */
export function worstBias(experiment: Experiment, id: EstimatorId): { bias: number; frequency: number } {
  return maxBy(
    experiment.points.map((point) => {
      const bias = abs(runTrial(nominalContext(experiment, point)).errors[id] as Complex);
      return { bias: Number.isNaN(bias) ? Infinity : bias, frequency: point.frequency };
    }),
    ({ bias }) => bias,
  );
}
