import { mean } from "simple-statistics";
import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { isPresent, recordOf } from "../../base/lists.js";
import { grouped } from "../../base/text.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { compile } from "../../experiment/compile.js";
import { costOf, estimatorsOf, hasFixedSource } from "../../experiment/experiment.js";
import { overFrequencies } from "../../experiment/partition.js";
import type { Scenario } from "../../scenario/schema.js";
import { refuseAt } from "../../scenario/settings.js";
import { block, integer, quantity } from "../../schema/fields.js";
import { type Envelope, simulationEnvelope } from "../result.js";
import { chooseTrials, mostTrials, requireAffordable, requireRandom } from "../trials.js";
import { budgetTask, type SensitivityPoint } from "./budget.js";
import { MAX_SEARCH_STEPS } from "./factor-search.js";
import type { SensitivityInput } from "./inputs.js";
import { inputsOf } from "./inputs.js";
import type { Judgement, TargetVerdict } from "./verdict.js";
import { judgeTarget } from "./verdict.js";

export const sensitivitySchema = block({
  target: quantity("fraction", { above: 0, most: 1 })
    .default(0.02)
    .describe("The relative error of Zo that 95 % of the trials must stay under, at every frequency."),
  samples: integer(100, LIMITS.trials)
    .default(50_000)
    .describe(
      "The size of the base sample for the Sobol indices, which give each input's share of the variance. A larger sample makes them more precise.",
    ),
});

declare module "../../scenario/schema.js" {
  interface StudyBlocks {
    sensitivity?: z.output<typeof sensitivitySchema>;
  }
}

/** Means over the band. */
export interface Rank {
  input: string;
  share: number | null;
  sobolFirst: number | null;
  sobolTotal: number | null;
}

export interface SensitivityResult extends Envelope<"sensitivity", Scenario>, Judgement {
  /** The Sobol indices are as precise as a base sample of this size makes them. */
  samples: number;
  /** Of each Monte Carlo for the target. */
  trials: number;
  inputs: SensitivityInput[];
  /** By falling total Sobol index. */
  ranking: ByEstimator<Rank[]>;
  target: number;
  /** The largest size of each input that meets the target, in that input's SI unit. Null if none does, or any does. */
  tolerances: ByEstimator<Record<string, number | null>>;
  points: SensitivityPoint[];
}

function tolerancesOf({ inputs }: TargetVerdict): Record<string, number | null> {
  return recordOf(Object.keys(inputs), (name) => (inputs[name].outcome === "found" ? inputs[name].size : null));
}

function rank(points: SensitivityPoint[], id: EstimatorId, names: string[]): Rank[] {
  return names
    .map((input) => ({
      input,
      ...recordOf(["share", "sobolFirst", "sobolTotal"], (key) => {
        const values = points.map(({ estimators }) => estimators[id]?.inputs[input][key]).filter(isPresent);
        return values.length > 0 ? mean(values) : null;
      }),
    }))
    .sort((a, b) => (b.sobolTotal ?? 0) - (a.sobolTotal ?? 0));
}

export async function sensitivity(scenario: Scenario, options: StudyOptions): Promise<SensitivityResult> {
  const { target, samples } = scenario.sensitivity ?? sensitivitySchema.parse({});
  const compiled = compile(scenario);
  const { experiment } = compiled;
  if (!hasFixedSource(experiment)) requireRandom(scenario, [experiment], "sensitivity");
  const names = Object.keys(experiment.sources);
  const entries = experiment.points.length * estimatorsOf(experiment).length * names.length;
  if (entries > LIMITS.budgetEntries)
    refuseAt(
      scenario,
      ["frequency"],
      `makes ${grouped(entries)} budget entries, one for each estimate and input at each frequency, over the limit of ${grouped(LIMITS.budgetEntries)}. Use fewer frequencies.`,
    );
  const evaluations = names.length + 3;
  requireAffordable(scenario, samples * evaluations * costOf(experiment), ["sensitivity", "samples"]);
  requireAffordable(scenario, mostTrials(scenario) * 2 * MAX_SEARCH_STEPS * costOf(experiment));

  const { trials, warnings } = await chooseTrials(scenario, [experiment], 1, during(options, "", 0, 0.04));
  const points = await overFrequencies(
    budgetTask,
    { experiment, samples, trials },
    during(options, "Sobol indices", 0.04, 0.7),
    experiment.kit ? 1 : evaluations / 2,
  );
  const judgement = await judgeTarget({ experiment, trials, target }, points, during(options, "", 0.7, 1));
  options.onProgress?.({ stage: "Finding the tolerances", fraction: 1 });
  const ids = estimatorsOf(experiment);
  return {
    ...simulationEnvelope("sensitivity", { ...scenario, sensitivity: { target, samples } }, compiled, warnings),
    samples,
    trials,
    inputs: inputsOf(experiment).map(({ input }) => input),
    ranking: recordOf(ids, (id) => rank(points, id, names)),
    target,
    tolerances: recordOf(ids, (id) => tolerancesOf(judgement.verdicts[id] as TargetVerdict)),
    ...judgement,
    points,
  };
}
