/** Chooses how many trials a study runs, and refuses a study that is over the limit on work. */

import { bandsText, bandsWhere } from "../base/bands.js";
import { LIMITS } from "../base/limits.js";
import { indices, largest } from "../base/lists.js";
import { counted, grouped, sentences, significant } from "../base/text.js";
import type { StudyOptions } from "../execution/task.js";
import { during } from "../execution/task.js";
import { BATCH, MAX_BATCHES, stabilityTask } from "../experiment/adaptive.js";
import type { Experiment } from "../experiment/experiment.js";
import { costOf } from "../experiment/experiment.js";
import { overExperiments } from "../experiment/partition.js";
import { MIN_TRIALS } from "../math/coverage.js";
import type { Scenario } from "../scenario/schema.js";
import { refuseAt } from "../scenario/settings.js";
import type { Path } from "../schema/fields.js";

/** The most trials that the scenario can come to. */
export const mostTrials = ({ trials }: Scenario): number => (trials === "auto" ? BATCH * MAX_BATCHES : trials);

/** `work` is trials times `costOf`, summed over the study. */
export function requireAffordable(
  settings: object,
  work: number,
  path: Path = ["trials"],
  { executor }: StudyOptions = {},
  otherWay = "",
): void {
  const limit = LIMITS.work * (executor?.computers ?? 1);
  if (work > limit) {
    refuseAt(
      settings,
      path,
      `makes ${significant(work, 2)} evaluations in all, over the limit of ${significant(limit)}. Use fewer trials, frequencies or cells${otherWay}.`,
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

/** Batches to try, in rounds. Each round starts afresh, so a few large steps waste less than many small ones. */
const ROUNDS = [5, 20, MAX_BATCHES];

/**
 * The count that the scenario gives or, for auto, the fewest batches that are stable to `fraction` of the numerical tolerance.
 * Of several experiments, the one that needs the most decides.
 */
export async function chooseTrials(
  scenario: Scenario,
  experiments: Experiment[],
  fraction: number,
  options: StudyOptions,
): Promise<{ trials: number; warnings: string[] }> {
  requireAffordable(scenario, mostTrials(scenario) * largest(experiments.map(costOf)), ["trials"], options);
  if (scenario.trials !== "auto") {
    const tooFew = scenario.trials < MIN_TRIALS && experiments.some(({ sources }) => Object.keys(sources).length > 0);
    return {
      trials: scenario.trials,
      warnings: sentences(
        tooFew && `Under ${MIN_TRIALS} trials are too few for 95 % quantiles, which come out too narrow.`,
      ),
    };
  }
  let [unsettled, needed, where] = [experiments, 1, ""];
  for (const [round, batches] of ROUNDS.entries()) {
    const stage = during(
      options,
      "Choosing the trial count",
      (ROUNDS[round - 1] ?? 0) / MAX_BATCHES,
      batches / MAX_BATCHES,
    );
    const stable = await overExperiments(
      stabilityTask,
      unsettled,
      { batches, digits: scenario.digits, fraction },
      stage,
    );
    const counts = stable.map(
      (points) => 1 + indices(batches).findIndex((batch) => points.every((point) => point[batch])),
    );
    const first = counts.indexOf(0);
    needed = Math.max(needed, largest(counts));
    if (first < 0) return { trials: needed * BATCH, warnings: [] };
    where = bandsText(bandsWhere(unsettled[first].points, (_, at) => !stable[first][at][batches - 1]));
    unsettled = unsettled.filter((_, at) => counts[at] === 0);
  }
  const trials = BATCH * MAX_BATCHES;
  const cells = experiments.length > 1 ? `in ${counted(unsettled.length, "cell")}, the first of them ` : "";
  return {
    trials,
    warnings: [
      `trials: auto reached its ceiling of ${grouped(trials)} before the statistics were stable to ${counted(scenario.digits, "digit")} ${cells}at ${where}.`,
    ],
  };
}
