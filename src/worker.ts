/** The entry of each worker thread. */
import { parentPort } from "node:worker_threads";
import { InputError } from "./base/errors.js";
import { pointsTask } from "./engine/points.js";
import { errorsTask, sampleTask } from "./engine/simulate.js";
import { PROGRESS_STEPS, type Reply, type Request, type Task } from "./engine/task.js";
import { warmUp } from "./engine/warm-up.js";

/** Each task by its name. Those that `run` does not need are loaded when first asked for. */
const TASKS: Record<string, () => Promise<Task<never, unknown>>> = {
  points: async () => pointsTask,
  errors: async () => errorsTask,
  sample: async () => sampleTask,
  stability: async () => (await import("./engine/adaptive.js")).stabilityTask,
  algebra: async () => (await import("./studies/validate/algebra.js")).algebraTask,
  verdicts: async () => (await import("./studies/validate/verdict.js")).verdictsTask,
  budget: async () => (await import("./studies/sensitivity/budget.js")).budgetTask,
  curve: async () => (await import("./studies/sweep/curve.js")).curveTask,
  multiline: async () => (await import("./studies/design/multiline-search.js")).multilineTask,
  conventional: async () => (await import("./studies/design/conventional-search.js")).conventionalTask,
  calibrate: async () => (await import("./studies/extract/calibrate.js")).calibrateTask,
  scatter: async () => (await import("./studies/extract/scatter.js")).scatterTask,
  render: async () => (await import("./report/render-task.js")).renderTask,
};

class Stopped extends Error {}

async function work({ name, input, control, slot }: Request): Promise<Reply> {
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
    return { failure: error };
  }
}

warmUp();
parentPort?.on("message", async (request: Request) => parentPort?.postMessage(await work(request)));
