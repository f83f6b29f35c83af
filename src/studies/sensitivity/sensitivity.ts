import { mean } from "simple-statistics";
import { isPresent, recordOf } from "../../base/lists.js";
import { compile } from "../../engine/compile.js";
import { costOf, type Experiment, estimatorsOf } from "../../engine/experiment.js";
import { during, type StudyOptions } from "../../engine/task.js";
import { overFrequencies } from "../../engine/units.js";
import type { ByEstimator, EstimatorId } from "../../estimators/ids.js";
import { checkScenario } from "../../scenario/load.js";
import type { Scenario } from "../../scenario/schema.js";
import { sensitivitySchema } from "../../scenario/study-schema.js";
import { type Envelope, simulationEnvelope } from "../result.js";
import { chooseTrials, mostTrials, requireAffordable, requireRandom } from "../trials.js";
import { budgetTask, type SensitivityPoint } from "./budget.js";
import { findRequirement, MOST_STEPS, type Requirement } from "./requirement.js";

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

/** Which inputs cause the error, and how good the transitions must be to meet a target. */
export async function sensitivity(input: Scenario, options: StudyOptions = {}): Promise<SensitivityResult> {
  const checked = checkScenario(input);
  const { target, samples } = checked.sensitivity ?? sensitivitySchema.parse({});
  const compiled = compile(checked);
  const { experiment } = compiled;
  requireRandom(checked, [experiment], "sensitivity");
  const names = Object.keys(experiment.sources);
  const evaluations = names.length + 3;
  requireAffordable(checked, samples * evaluations * costOf(experiment), ["sensitivity", "samples"]);
  requireAffordable(checked, mostTrials(checked) * 2 * MOST_STEPS * costOf(experiment));

  const points = await overFrequencies(
    budgetTask,
    { experiment, samples },
    during(options, "Sobol indices", 0, 0.7),
    evaluations / 2,
  );
  const { trials, warnings } = await chooseTrials(checked, experiment, 1, during(options, "", 0.7, 0.74));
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
    ...simulationEnvelope("sensitivity", { ...checked, sensitivity: { target, samples } }, compiled, warnings),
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
