import { InputError } from "../../base/errors.js";
import type { Executor, Task, TaskControls } from "../../execution/task.js";
import { PROGRESS_STEPS } from "./messages.js";
import { Threads } from "./threads.js";

const PROGRESS_EVERY_MS = 80;
/** Work of this cost, as a `Task` counts it, is done before a new thread could take a part of it. */
const TRIFLING_COST = 6e6;
/** About half a second, for which the calling thread does not hear Ctrl-C. */
const BRIEF_COST = 5e7;

/**
 * How many of the last inputs the calling thread runs. While it works it cannot hand inputs to the other threads, so it
 * takes one only if each of the rest has a thread to start on.
 */
function callersShare<I, O>(task: Task<I, O>, inputs: I[], workers: number): number {
  const costs = inputs.map((input) => task.cost?.(input) ?? Infinity);
  if (costs.reduce((sum, cost) => sum + cost, 0) <= TRIFLING_COST) return inputs.length;
  return inputs.length <= workers && costs[costs.length - 1] <= BRIEF_COST ? 1 : 0;
}

/**
 * What a program's own thread may take on, if it only waits for one study. `brief` is its share of brief work. `single` is
 * any task that has one input, which saves copying that and the output. The other threads then only draw.
 */
export type Lending = "brief" | "single";

/** Runs tasks on this computer's threads. Idle ones do not keep the process alive. */
export class ThreadExecutor implements Executor {
  private readonly threads: Threads;

  constructor(
    readonly workers: number,
    private readonly lending?: Lending,
  ) {
    this.threads = new Threads(workers, lending === "single");
    if (!lending) this.threads.start(workers, true);
    else if (lending === "brief") this.threads.start(workers - 1);
  }

  async run<I, O>(task: Task<I, O>, inputs: I[], controls: TaskControls<O>): Promise<O[]> {
    controls.signal?.throwIfAborted();
    const share =
      this.lending === "brief"
        ? callersShare(task, inputs, this.workers)
        : Number(this.lending === "single" && inputs.length === 1);
    const first = inputs.some((input) => task.isBulky?.(input)) ? 0 : inputs.length - share;
    const runHere = async (input: I): Promise<O> => task.run(input, () => {});
    const others = this.runOnThreads(task, inputs.slice(0, first), controls);
    return (await Promise.all([others, Promise.all(inputs.slice(first).map(runHere))])).flat() as O[];
  }

  private async runOnThreads<I, O>(
    task: Task<I, O>,
    inputs: I[],
    { signal, onProgress, onOutput }: TaskControls<O>,
  ): Promise<O[]> {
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
        // A unit that was stopped has no output.
        if (control[0] !== 0) return;
        if ("problems" in reply) throw new InputError(...reply.problems);
        if ("failure" in reply) throw reply.failure;
        outputs[slot - 1] = task.compact?.(reply.output as O) ?? (reply.output as O);
        onOutput?.(slot - 1, outputs[slot - 1]);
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
