import { mean } from "simple-statistics";
import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { isPresent, recordOf } from "../../base/lists.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { compile } from "../../experiment/compile.js";
import type { Experiment } from "../../experiment/experiment.js";
import { costOf, estimatorsOf } from "../../experiment/experiment.js";
import { overFrequencies } from "../../experiment/partition.js";
import type { Scenario } from "../../scenario/schema.js";
import { block, integer, quantity } from "../../schema/fields.js";
import { type Envelope, simulationEnvelope } from "../result.js";
import { chooseTrials, mostTrials, requireAffordable, requireRandom } from "../trials.js";
import { budgetTask, type SensitivityPoint } from "./budget.js";
import { findRequirement, MOST_STEPS, type Requirement } from "./requirement.js";

export const sensitivitySchema = block({
  target: quantity("fraction", { above: 0, most: 1 })
    .default(0.02)
    .describe("The error to stay under, at 95 %, across the band."),
  samples: integer(100, LIMITS.trials).default(50_000).describe("The base sample of the Sobol indices."),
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

export interface SensitivityResult extends Envelope<"sensitivity", Scenario> {
  /** The base sample of the Sobol indices. */
  samples: number;
  /** Of each Monte Carlo of the requirement. */
  trials: number;
  /** Tied inputs are one group, named after its first member. */
  inputs: { name: string; members: string[]; label: string }[];
  /** By falling total Sobol index. */
  ranking: ByEstimator<Rank[]>;
  target: number;
  requirements: Record<"conventional" | "comparison", Requirement>;
  points: SensitivityPoint[];
}

function labelOf({ sides }: Experiment, name: string, members: string[]): string {
  const element = [...sides.a.ladder, ...sides.b.ladder].find(({ source }) => source === name);
  return `${members.join(" = ")}${element ? ` ${element.kind}` : ""}`;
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
  requireRandom(scenario, [experiment], "sensitivity");
  const names = Object.keys(experiment.sources);
  const evaluations = names.length + 3;
  requireAffordable(scenario, samples * evaluations * costOf(experiment), ["sensitivity", "samples"]);
  requireAffordable(scenario, mostTrials(scenario) * 2 * MOST_STEPS * costOf(experiment));

  const points = await overFrequencies(
    budgetTask,
    { experiment, samples },
    during(options, "Sobol indices", 0, 0.7),
    evaluations / 2,
  );
  const { trials, warnings } = await chooseTrials(scenario, [experiment], 1, during(options, "", 0.7, 0.74));
  const conventional = await findRequirement(
    experiment,
    "conventional",
    target,
    trials,
    during(options, "", 0.74, 0.87),
  );
  const comparison = await findRequirement(experiment, "comparison", target, trials, during(options, "", 0.87, 1));
  options.onProgress?.({ stage: "Finding the requirement", fraction: 1 });
  return {
    ...simulationEnvelope("sensitivity", { ...scenario, sensitivity: { target, samples } }, compiled, warnings),
    samples,
    trials,
    inputs: Object.values(experiment.sources).map(({ name, members }) => ({
      name,
      members,
      label: labelOf(experiment, name, members),
    })),
    ranking: recordOf(estimatorsOf(experiment), (id) => rank(points, id, names)),
    target,
    requirements: { conventional, comparison },
    points,
  };
}
