/** The entry of each worker thread. */
import { InputError } from "./base/errors.js";
import { pointsTask } from "./engine/points.js";
import type { Reply } from "./engine/pool.js";
import { errorsTask, sampleTask } from "./engine/simulate.js";
import { PROGRESS_STEPS, type Request, type Task } from "./engine/task.js";

/** Each task by its name. Those that `run` does not need are loaded when first asked for. */
const TASKS: Record<string, () => Promise<Task<never, unknown>>> = {
  points: async () => pointsTask,
  errors: async () => errorsTask,
  sample: async () => sampleTask,
  stability: async () => (await import("./engine/adaptive.js")).stabilityTask,
};

class Stopped extends Error {}

export default async function work({ name, input, control, slot }: Request): Promise<Reply> {
  const tick = (fraction: number): void => {
    if (Atomics.load(control, 0) !== 0) throw new Stopped();
    control[slot] = Math.max(control[slot], fraction * PROGRESS_STEPS);
  };
  try {
    tick(0);
    return { output: await (await TASKS[name]()).run(input as never, tick) };
  } catch (error) {
    if (error instanceof Stopped) return { output: undefined };
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
