/** How a study hands out its tasks. */

import { callingThread } from "./calling-thread.js";
import type { Executor, StudyOptions, Task } from "./task.js";

/** The given executor or, without one, the calling thread. */
export const executorIn = ({ executor }: StudyOptions): Executor => executor ?? callingThread;

export const workerCount = (options: StudyOptions): number => executorIn(options).workers;

export async function runTasks<I, O>(task: Task<I, O>, inputs: I[], options: StudyOptions): Promise<O[]> {
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  return executorIn(options).run(task, inputs, { signal, onProgress });
}

export async function runTask<I, O>(task: Task<I, O>, input: I, options: StudyOptions): Promise<O> {
  return (await runTasks(task, [input], options))[0];
}
