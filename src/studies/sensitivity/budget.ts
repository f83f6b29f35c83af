/** Each source's part in each estimator's scatter, to first order and exactly. */

import { recordOf } from "../../base/lists.js";
import type { Interval, Summary } from "../../engine/summary.js";
import { partOf } from "../../engine/tick.js";
import type { ByEstimator } from "../../estimators/index.js";
import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { estimatorsOf } from "../../experiment/experiment.js";
import { linearizeAtMeans } from "../../experiment/propagate.js";
import { errorsOf, simulate } from "../../experiment/simulate.js";
import { nominalTrials } from "../../experiment/trial.js";
import type { Complex } from "../../math/complex.js";
import { abs, finiteOrNull } from "../../math/complex.js";
import { indicesAt } from "./indices.js";

/** A value is null where the formula is singular or the estimate does not vary. */
export interface InputSensitivity {
  /** The relative error for one SI unit of the input. Null for a source that is many numbers, such as noise. */
  coefficient: Complex | null;
  /** The input's fraction of the first-order variance. */
  share: number | null;
  sobolFirst: number | null;
  sobolTotal: number | null;
  /** The 95 % intervals of the two indices. */
  sobolFirstInterval: Interval | null;
  sobolTotalInterval: Interval | null;
}

export interface VarianceBudget {
  /** The first-order variance of the real part plus that of the imaginary part. */
  variance: number | null;
  inputs: Record<string, InputSensitivity>;
  /** The relative error with every input at its mean. */
  bias: Complex | null;
  /** By Monte Carlo: the RMS about the mean error, and the 95 % error. */
  scatter: number | null;
  p95: number | null;
}

export interface SensitivityPoint {
  frequency: number;
  /** The base sample that the Sobol indices took here. */
  samples: number;
  estimators: ByEstimator<VarianceBudget>;
}

/** A variance below this is the rounding error of finite differences, and is not divided among the inputs. */
const ROUNDING_VARIANCE = 1e-22;

export const budgetTask: Task<{ experiment: Experiment; samples: number; trials: number }, SensitivityPoint[]> = {
  name: "budget",
  run({ experiment, samples, trials }, tick) {
    const [ids, names] = [estimatorsOf(experiment), Object.keys(experiment.sources)];
    const linear = linearizeAtMeans(experiment);
    const sobol = names.length > 0 ? indicesAt(experiment, linear, samples, partOf(tick, 0, 0.8)) : [];
    const summaries = simulate(experiment, errorsOf(ids), trials, partOf(tick, 0.8, 1));
    const nominal = nominalTrials(experiment).map(({ errors }) => errors);
    return experiment.points.map(({ frequency }, at) => ({
      frequency,
      samples: sobol[at]?.samples ?? 0,
      estimators: recordOf(ids, (id, column) => {
        const budget = linear[at][id];
        const variance = budget ? budget.reRe + budget.imIm : null;
        const inputs = recordOf(names, (_, input): InputSensitivity => {
          const [part, { first, total }] = [budget?.contributions[input], sobol[at].indices[column][input]];
          return {
            coefficient: part?.coefficient ?? null,
            share: part && variance && variance > ROUNDING_VARIANCE ? (part.reRe + part.imIm) / variance : null,
            sobolFirst: first?.value ?? null,
            sobolTotal: total?.value ?? null,
            sobolFirstInterval: first?.interval ?? null,
            sobolTotalInterval: total?.interval ?? null,
          };
        });
        const { std, p95 } = summaries[at][id] as Summary;
        return { variance, inputs, bias: finiteOrNull(nominal[at][id] as Complex), scatter: std && abs(std), p95 };
      }),
    }));
  },
};
