/** Gives workers whole frequencies. A frequency's result does not depend on which others share its unit. */
import { indices } from "../base/lists.js";
import { type Experiment, variesWithFrequency } from "./experiment.js";
import { runTasks, workerCount } from "./pool.js";
import type { StudyOptions, Task } from "./task.js";

/** Every unit draws the transitions anew. Many frequencies spread that cost, and few keep a program in the cache. */
const MOST_POINTS = 200;

/** `weight` is how many evaluations of the model the task makes for each trial. */
export function splitExperiment(experiment: Experiment, workers: number, weight = 1): Experiment[] {
  const { points, kit } = experiment;
  const most = Math.max(
    1,
    Math.floor(MOST_POINTS / weight / (kit ? 3 * (kit.lengths.length + 2) : variesWithFrequency(experiment) ? 5 : 1)),
  );
  const count = Math.min(points.length, workers * Math.ceil(points.length / most / workers));
  const edge = (unit: number): number => Math.round((unit * points.length) / count);
  return indices(count).map((unit) => ({ ...experiment, points: points.slice(edge(unit), edge(unit + 1)) }));
}

/** Runs a task that returns one output for each point of its experiment. */
export async function overFrequencies<I extends { experiment: Experiment }, O>(
  task: Task<I, O[]>,
  input: I,
  options: StudyOptions,
  weight = 1,
): Promise<O[]> {
  const units = splitExperiment(input.experiment, workerCount(options), weight);
  return (
    await runTasks(
      task,
      units.map((experiment) => ({ ...input, experiment })),
      options,
    )
  ).flat();
}
