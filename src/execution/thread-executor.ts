import { InputError } from "../base/errors.js";
import { PROGRESS_STEPS } from "./messages.js";
import type { Executor, RunControls, Task } from "./task.js";
import { Threads } from "./threads.js";

const PROGRESS_EVERY_MS = 80;

/** Runs tasks on this computer's threads. Idle ones do not keep the process alive. */
export class ThreadExecutor implements Executor {
  private readonly threads: Threads;

  constructor(readonly workers: number) {
    this.threads = new Threads(workers);
  }

  async run<I, O>(task: Task<I, O>, inputs: I[], { signal, onProgress }: RunControls): Promise<O[]> {
    signal?.throwIfAborted();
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
        const reply = await this.threads.run({ name: task.name, input: inputs[slot - 1], control, slot });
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
    const timer = onProgress && setInterval(report, PROGRESS_EVERY_MS);
    try {
      await Promise.race([Promise.all(Array.from({ length: 2 * this.workers }, feed)), interrupted]);
      report();
      return outputs;
    } finally {
      Atomics.store(control, 0, 1);
      clearInterval(timer);
      signal?.removeEventListener("abort", onAbort);
    }
  }

  close(): Promise<void> {
    return this.threads.close();
  }
}
