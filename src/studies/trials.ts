/** How many trials a study runs, and whether it may. */
import { bandsText, bandsWhere } from "../base/bands.js";
import { LIMITS } from "../base/limits.js";
import { indices } from "../base/lists.js";
import { counted, grouped, significant } from "../base/text.js";
import { BATCH, MOST_BATCHES, stabilityTask } from "../engine/adaptive.js";
import { costOf, type Experiment } from "../engine/experiment.js";
import { during, type StudyOptions } from "../engine/task.js";
import { overFrequencies } from "../engine/units.js";
import type { Path } from "../scenario/fields.js";
import type { Scenario } from "../scenario/schema.js";
import { refuseAt } from "../scenario/settings.js";

const FEW_TRIALS = 100;

/** The most trials that the scenario can come to. */
export const mostTrials = ({ trials }: Scenario): number => (trials === "auto" ? BATCH * MOST_BATCHES : trials);

/** `work` is trials times `costOf`, summed over the study. */
export function requireAffordable(settings: object, work: number, path: Path = ["trials"]): void {
  if (work > LIMITS.work) {
    refuseAt(
      settings,
      path,
      `makes ${significant(work, 2)} evaluations in all, over the limit of ${significant(LIMITS.work)}. Use fewer trials, frequencies or cells.`,
    );
  }
}

export function requireRandom(scenario: Scenario, experiments: Experiment[], command: string): void {
  if (experiments.every(({ sources }) => Object.keys(sources).length === 0)) {
    refuseAt(
      scenario,
      ["discontinuities"],
      `has nothing random in it, nor has the rest of the scenario, so ${command} has no scatter to study. Give a deviation a distribution, as in all: { distribution: normal, sigma: 0.01 }, or use "zolab run".`,
    );
  }
}

/** The scenario's own count or, for auto, the fewest batches that are stable to `fraction` of the numerical tolerance. */
export async function chooseTrials(
  scenario: Scenario,
  experiment: Experiment,
  fraction: number,
  options: StudyOptions,
): Promise<{ trials: number; warnings: string[] }> {
  requireAffordable(scenario, mostTrials(scenario) * costOf(experiment));
  if (scenario.trials !== "auto") {
    const tooFew = scenario.trials < FEW_TRIALS && Object.keys(experiment.sources).length > 0;
    return {
      trials: scenario.trials,
      warnings: tooFew ? [`Under ${FEW_TRIALS} trials are too few for 95 % quantiles, which come out too narrow.`] : [],
    };
  }
  const rounds = [5, 20, MOST_BATCHES];
  let stable: boolean[][] = [];
  for (const [round, batches] of rounds.entries()) {
    const stage = during(
      options,
      "Choosing the trial count",
      (rounds[round - 1] ?? 0) / MOST_BATCHES,
      batches / MOST_BATCHES,
    );
    stable = await overFrequencies(stabilityTask, { experiment, batches, digits: scenario.digits, fraction }, stage);
    const last = indices(batches).find((batch) => stable.every((point) => point[batch]));
    if (last !== undefined) return { trials: (last + 1) * BATCH, warnings: [] };
  }
  const unsettled = bandsText(bandsWhere(experiment.points, (_, at) => !stable[at][MOST_BATCHES - 1]));
  const trials = BATCH * MOST_BATCHES;
  return {
    trials,
    warnings: [
      `trials: auto reached its ceiling of ${grouped(trials)} before the statistics were stable to ${counted(scenario.digits, "digit")} at ${unsettled}.`,
    ],
  };
}
