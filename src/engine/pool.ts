import { availableParallelism } from "node:os";
import { InputError, messageOf, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { PROGRESS_STEPS, type StudyOptions, type Task } from "./task.js";
import { Threads } from "./threads.js";

const pools = new Map<number, Threads>();

export function workerCount({ workers = Math.min(8, availableParallelism()) }: StudyOptions): number {
  if (!Number.isInteger(workers) || workers < 1 || workers > LIMITS.workers) {
    refuse("", `The number of workers must be a whole number from 1 to ${LIMITS.workers}.`);
  }
  return workers;
}

/** Starts the threads if they are not running. Idle ones do not keep the process alive. */
export function poolFor(options: StudyOptions): Threads {
  const count = workerCount(options);
  if (!pools.has(count)) pools.set(count, new Threads(count));
  return pools.get(count) as Threads;
}

/** Runs one task on each input, and returns the outputs in the inputs' order. */
export async function runTasks<I, O>(task: Task<I, O>, inputs: I[], options: StudyOptions): Promise<O[]> {
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  const pool = poolFor(options);
  const control = new Int32Array(new SharedArrayBuffer(4 * (inputs.length + 1)));
  const report = (): void =>
    onProgress?.({
      stage: "",
      fraction: control.subarray(1).reduce((sum, steps) => sum + steps, 0) / (PROGRESS_STEPS * inputs.length || 1),
    });
  const outputs: O[] = [];
  let next = 0;
  // A few units are in flight at a time, so a stop leaves no queue behind.
  const feed = async (): Promise<void> => {
    while (next < inputs.length && control[0] === 0) {
      const slot = ++next;
      const reply = await pool
        .run({ name: task.name, input: inputs[slot - 1], control, slot })
        .catch((error: unknown) => {
          throw new Error(
            `A worker thread stopped before its work was done (${messageOf(error)}). If memory is short, try --workers 1.`,
          );
        });
      if ("problems" in reply) throw new InputError(...reply.problems);
      if ("failure" in reply) throw reply.failure;
      outputs[slot - 1] = reply.output as O;
      control[slot] = PROGRESS_STEPS;
    }
  };
  let onAbort = (): void => {};
  const interrupted = new Promise<never>((_, reject) => {
    onAbort = () => reject(signal?.reason);
    signal?.addEventListener("abort", onAbort);
  });
  const timer = onProgress && setInterval(report, 80);
  try {
    await Promise.race([Promise.all(Array.from({ length: 2 * workerCount(options) }, feed)), interrupted]);
    report();
    return outputs;
  } finally {
    Atomics.store(control, 0, 1);
    clearInterval(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}

export async function runTask<I, O>(task: Task<I, O>, input: I, options: StudyOptions): Promise<O> {
  return (await runTasks(task, [input], options))[0];
}
