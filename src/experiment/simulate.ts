/** The Monte Carlo of an experiment, as statistics of named quantities at each of its frequencies. */

import { keysOf, recordOf } from "../base/lists.js";
import { evaluate, summarizeBatches } from "../engine/machine.js";
import type { Value } from "../engine/program.js";
import { Program } from "../engine/program.js";
import type { Summary } from "../engine/summary.js";
import type { Tick } from "../engine/tick.js";
import type { ByEstimator, EstimatorId } from "../estimators/index.js";
import type { Task } from "../execution/task.js";
import type { Complex } from "../math/complex.js";
import { randomContexts } from "./column-context.js";
import type { Experiment } from "./experiment.js";
import { costOfRun } from "./experiment.js";
import type { TrialContext } from "./simulated-vna.js";
import { runTrial } from "./trial.js";

export type Named<K extends string, V> = Partial<Record<K, V>>;

/**
 * Flattens the named values of all points into one list. `regroup` restores the structure for any list of results in
 * the same order.
 */
export function flatten<K extends string, V>(
  points: Named<K, V>[],
): { values: V[]; regroup<R>(results: R[]): Named<K, R>[] } {
  return {
    values: points.flatMap((named) => Object.values(named) as V[]),
    regroup(results) {
      let next = 0;
      return points.map((named) => recordOf(keysOf(named), () => results[next++]));
    },
  };
}

export type Observe<K extends string> = (context: TrialContext<Value>) => Named<K, Value>;

export const errorsOf =
  (ids: EstimatorId[]): Observe<EstimatorId> =>
  (context) => {
    const { errors } = runTrial(context);
    return recordOf(ids, (id) => errors[id] as Value);
  };

function record<K extends string>(
  experiment: Experiment,
  observe: Observe<K>,
): { program: Program } & ReturnType<typeof flatten<K, Value>> {
  const program = new Program();
  return { program, ...flatten(randomContexts(program, experiment).map(observe)) };
}

/** By batch, then by point. */
export function simulateBatches<K extends string>(
  experiment: Experiment,
  observe: Observe<K>,
  trials: number,
  batches: number,
  tick: Tick,
): Named<K, Summary>[][] {
  const { program, values, regroup } = record(experiment, observe);
  return summarizeBatches(program, values, trials, batches, tick).map(regroup);
}

export function simulate<K extends string>(
  experiment: Experiment,
  observe: Observe<K>,
  trials: number,
  tick: Tick,
): Named<K, Summary>[] {
  return simulateBatches(experiment, observe, trials, 1, tick)[0];
}

/** The first trials themselves. */
export function sample<K extends string>(
  experiment: Experiment,
  observe: Observe<K>,
  trials: number,
): Named<K, Complex[]>[] {
  const { program, values, regroup } = record(experiment, observe);
  return regroup(evaluate(program, values, trials));
}

export interface ErrorRequest {
  experiment: Experiment;
  ids: EstimatorId[];
  trials: number;
}

export const errorsTask: Task<ErrorRequest, ByEstimator<Summary>[]> = {
  name: "errors",
  run: ({ experiment, ids, trials }, tick) => simulate(experiment, errorsOf(ids), trials, tick),
};

export const sampleTask: Task<ErrorRequest, ByEstimator<Complex[]>[]> = {
  name: "sample",
  cost: costOfRun,
  run: ({ experiment, ids, trials }) => sample(experiment, errorsOf(ids), trials),
};
