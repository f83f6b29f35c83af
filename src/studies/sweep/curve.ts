import { recordOf } from "../../base/lists.js";
import type { ByEstimator } from "../../estimators/index.js";
import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { costOfRun, estimatorsOf } from "../../experiment/experiment.js";
import { errorsOf, simulate } from "../../experiment/simulate.js";
import { nominalTrials } from "../../experiment/trial.js";
import { type Rlgc, rlgcOf } from "../../lines/line.js";
import { add, isFiniteComplex, mul, ONE } from "../../math/complex.js";

export interface SweepPoint {
  frequency: number;
  /** The 95 % quantile of each estimator's error magnitude. */
  p95: ByEstimator<number | null>;
  /** The most trials that failed for any estimator. */
  failed: number;
  /** By the comparison estimate, with every input at its mean. */
  rlgc: Rlgc | null;
  /** ωL, likewise. */
  reactance: number | null;
}

export const curveTask: Task<{ experiment: Experiment; trials: number }, SweepPoint[]> = {
  name: "curve",
  cost: costOfRun,
  run({ experiment, trials }, tick) {
    const [ids, nominal] = [estimatorsOf(experiment), nominalTrials(experiment)];
    return simulate(experiment, errorsOf(ids), trials, tick).map((summaries, at) => {
      const point = experiment.points[at];
      const { errors, gamma } = nominal[at];
      const zo = mul(point.zo, add(ONE, errors.comparison));
      return {
        frequency: point.frequency,
        p95: recordOf(ids, (id) => summaries[id]?.p95 ?? null),
        failed: Math.max(...ids.map((id) => summaries[id]?.failed ?? 0)),
        rlgc: isFiniteComplex(zo) ? rlgcOf({ zo, gamma }, point.frequency) : null,
        reactance: isFiniteComplex(zo) ? mul(gamma, zo).im : null,
      };
    });
  },
};
