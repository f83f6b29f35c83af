import { keysOf, recordOf } from "../../base/lists.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import type { Named } from "../../experiment/simulate.js";
import { simulate } from "../../experiment/simulate.js";
import type { TrialContext } from "../../experiment/simulated-vna.js";
import { nominalContext } from "../../experiment/simulated-vna.js";
import { runTrial } from "../../experiment/trial.js";
import { effectivePermittivity } from "../../lines/line.js";
import { type Complex, ONE } from "../../math/complex.js";
import type { ComplexInterval } from "./result.js";

export type Extracted = EstimatorId | "gamma" | "ereff" | "series" | "shunt";

/** The 95 % interval of each quantity's departure from its noiseless value. Absent if over 1 % of its trials failed. */
export type Scatter = Named<Extracted, ComplexInterval>;

function extractedIn<T>(context: TrialContext<T>): Named<Extracted, T> {
  const { math, point } = context;
  const { errors, gamma } = runTrial(context);
  const zoOf = (error: T): T => math.mul(point.zo, math.add(ONE, error));
  const zo = zoOf(errors.comparison);
  return {
    ...recordOf(keysOf(errors), (id) => zoOf(errors[id] as T)),
    gamma,
    ereff: math.mul(math.mul(gamma, gamma), effectivePermittivity(ONE, point.frequency)),
    series: math.mul(gamma, zo), // (16)
    shunt: math.div(gamma, zo), // (15)
  };
}

export const scatterTask: Task<{ experiment: Experiment; trials: number }, Scatter[]> = {
  name: "scatter",
  run: ({ experiment, trials }, tick) =>
    simulate(experiment, extractedIn, trials, tick).map((summaries, at) => {
      const nominal = extractedIn(nominalContext(experiment, experiment.points[at]));
      const known = keysOf(summaries).filter((key) => (summaries[key]?.failed ?? trials) <= trials / 100);
      return recordOf(known, (key) => {
        const [interval, centre] = [summaries[key]?.interval as ComplexInterval, nominal[key] as Complex];
        return recordOf(["re", "im"], (part): [number, number] => [
          interval[part][0] - centre[part],
          interval[part][1] - centre[part],
        ]);
      });
    }),
};
