import { pacer } from "../base/pacer.js";
import type { Executor, Task, TaskControls } from "./task.js";

/** Progress is reported in steps of at least this fraction, since a task may tick thousands of times a second. */
const PROGRESS_STEP = 0.01;

/** Runs tasks one after another where it is called. The event loop gets a turn between tasks about ten times a second, and none during a task. */
export const callingThread: Executor = {
  workers: 1,
  async run<I, O>(task: Task<I, O>, inputs: I[], { signal, onProgress }: TaskControls<O>): Promise<O[]> {
    const pause = pacer(signal);
    const outputs: O[] = [];
    let reported = 0;
    const tick = (fractionOfTask: number): void => {
      signal?.throwIfAborted();
      const fraction = (outputs.length + fractionOfTask) / inputs.length;
      if (fraction < reported + PROGRESS_STEP) return;
      reported = fraction;
      onProgress?.({ stage: "", fraction });
    };
    for (const input of inputs) {
      await pause();
      tick(0);
      outputs.push(await task.run(input, tick));
    }
    onProgress?.({ stage: "", fraction: 1 });
    return outputs;
  },
  close: async () => {},
};
