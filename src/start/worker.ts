/** What each worker thread does. */

import { parentPort, workerData } from "node:worker_threads";
import { isInputError } from "../base/errors.js";
import type { Task } from "../execution/task.js";
import { stabilityTask } from "../experiment/adaptive.js";
import { pointsTask } from "../experiment/run-statistics.js";
import { errorsTask, sampleTask } from "../experiment/simulate.js";
import type { ThreadReply, ThreadRequest } from "../node/execution/messages.js";
import { PROGRESS_STEPS } from "../node/execution/messages.js";
import { fitKernelsToAddressSpace } from "../node/kernel-memory.js";

/** All that `run` needs. The studies' own tasks are loaded when one is first asked for. */
const EXPERIMENT_TASKS: Task[] = [pointsTask, errorsTask, sampleTask, stabilityTask];

async function taskNamed(name: string): Promise<Task> {
  const isIt = (task: Task): boolean => task.name === name;
  const found = EXPERIMENT_TASKS.find(isIt) ?? (await import("./study-tasks.js")).DECLARED_TASKS.find(isIt);
  if (!found) throw new Error(`No study declares the task ${name}.`);
  return found;
}

class Stopped extends Error {}

async function work({ name, input, control, slot }: ThreadRequest): Promise<ThreadReply> {
  const tick = (fraction: number): void => {
    if (Atomics.load(control, 0) !== 0) throw new Stopped();
    control[slot] = Math.max(control[slot], fraction * PROGRESS_STEPS);
  };
  try {
    tick(0);
    return { output: await (await taskNamed(name)).run(input as never, tick) };
  } catch (error) {
    if (error instanceof Stopped) return { output: undefined };
    if (isInputError(error)) return { problems: error.problems };
    return { failure: error };
  }
}

fitKernelsToAddressSpace();
if (workerData?.early) void import("./study-tasks.js");
parentPort?.on("message", async (request: ThreadRequest) => parentPort?.postMessage(await work(request)));
