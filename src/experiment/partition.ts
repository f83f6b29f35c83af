/**
 * Splits an experiment by frequency into units of work. A frequency's result does not depend on which others share its
 * unit.
 */

import { indices } from "../base/lists.js";
import { runTasks, workerCount } from "../execution/executors.js";
import type { StudyOptions, Task } from "../execution/task.js";
import { costPerPoint, type Experiment, transitionsVaryWithFrequency } from "./experiment.js";

/**
 * The most frequencies in a unit. Every unit draws the transitions again, so more frequencies spread that cost, while
 * fewer keep the program in the processor's cache.
 */
const MAX_POINTS_PER_UNIT = 200;

/** The corresponding limit for a kit, as the cost of one trial of a unit. */
const MAX_KIT_COST_PER_UNIT = 660;
/** Transitions that change with frequency take this many times the columns for each. */
const VARYING_TRANSITIONS_COST = 5;

/** `weight` is how many evaluations of the model the task makes for each trial. */
export function splitExperiment(experiment: Experiment, workers: number, weight = 1): Experiment[] {
  const { points, kit } = experiment;
  const fitting = kit
    ? MAX_KIT_COST_PER_UNIT / costPerPoint(kit.lengths.length)
    : MAX_POINTS_PER_UNIT / (transitionsVaryWithFrequency(experiment) ? VARYING_TRANSITIONS_COST : 1);
  const most = Math.max(1, Math.floor(fitting / weight));
  const count = Math.min(points.length, workers * Math.ceil(points.length / most / workers));
  const edge = (unit: number): number => Math.round((unit * points.length) / count);
  return indices(count).map((unit) => ({ ...experiment, points: points.slice(edge(unit), edge(unit + 1)) }));
}

/** Runs a task that returns one output for each point of its experiment, on several experiments. By experiment, then by point. */
export async function overExperiments<I extends { experiment: Experiment }, O>(
  task: Task<I, O[]>,
  experiments: Experiment[],
  rest: Omit<I, "experiment">,
  options: StudyOptions,
  weight = 1,
): Promise<O[][]> {
  const units = experiments.map((whole) => splitExperiment(whole, workerCount(options), weight));
  const outputs = await runTasks(
    task,
    units.flat().map((experiment) => ({ ...rest, experiment }) as I),
    options,
  );
  let next = 0;
  return units.map((parts) => parts.flatMap(() => outputs[next++]));
}

/** As `overExperiments`, for a single experiment. */
export async function overFrequencies<I extends { experiment: Experiment }, O>(
  task: Task<I, O[]>,
  input: I,
  options: StudyOptions,
  weight = 1,
): Promise<O[]> {
  return (await overExperiments(task, [input.experiment], input, options, weight))[0];
}
