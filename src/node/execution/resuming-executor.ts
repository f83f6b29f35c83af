import { rmSync } from "node:fs";
import { join } from "node:path";
import { causeOf, isInputError, refuse } from "../../base/errors.js";
import { indices } from "../../base/lists.js";
import { counted, grouped } from "../../base/text.js";
import type { Executor, RunControls, Task } from "../../execution/task.js";
import { makeFolder } from "../files.js";
import { nameOfWork, UnitStore } from "./unit-store.js";

/** Work whose finished units are kept. */
export interface KeptWork<I, O> {
  task: Task<I, O>;
  inputs: I[];
  store: UnitStore<O>;
  controls: RunControls;
  /** For a sentence that the user should see at once. */
  tell(text: string): void;
}

/** Other computers, which put the outputs that the store lacks into its folder. */
export interface Cluster {
  readonly computers: number;
  finish<I, O>(work: KeptWork<I, O>): Promise<void>;
}

export const unitsLeft = <I, O>({ inputs, store }: KeptWork<I, O>): number[] =>
  indices(inputs.length).filter((unit) => !store.outputs.has(unit));

/** Work of less cost takes a second or so, and is as soon done again. */
const WORTH_KEEPING = 1e8;

/** Keeps each finished unit of costly work in a folder, and takes it from there when the same work is asked for again. */
export class ResumingExecutor implements Executor {
  readonly workers: number;
  readonly computers?: number;
  private isKeeping = true;
  private readonly tidyUps: (() => void)[] = [];

  constructor(
    private readonly local: Executor,
    private readonly home: string,
    private readonly tell: (text: string) => void,
    private readonly cluster?: Cluster,
  ) {
    this.workers = local.workers;
    this.computers = cluster?.computers;
  }

  async run<I, O>(task: Task<I, O>, inputs: I[], controls: RunControls): Promise<O[]> {
    const cost = inputs.reduce((sum, input) => sum + (task.cost?.(input) ?? 0), 0);
    if (cost === 0 || (cost < WORTH_KEEPING && !this.cluster)) return this.local.run(task, inputs, controls);
    const store = new UnitStore<O>(join(this.home, `.zolab-units-${await nameOfWork(task, inputs, controls.signal)}`));
    try {
      const unmake = makeFolder(store.folder);
      this.tidyUps.push(() => {
        rmSync(store.folder, { recursive: true, force: true, maxRetries: 3 });
        unmake();
      });
      await store.refresh(controls.signal);
    } catch (error) {
      controls.signal?.throwIfAborted();
      if (this.cluster)
        refuse("--slurm", `Cannot write to ${this.home}: ${causeOf(error)}. Give --out a folder that the nodes share.`);
      this.warnUnkept(error);
      return this.local.run(task, inputs, controls);
    }
    if (store.outputs.size > 0)
      this.tell(
        `Going on from an earlier run, which finished ${grouped(store.outputs.size)} of ${counted(inputs.length, "unit")}.`,
      );
    const work = { task, inputs, store, controls, tell: this.tell };
    const onAbort = (): void => {
      if (this.isKeeping) this.tell("The finished units are kept, and the same command goes on from there.");
    };
    controls.signal?.addEventListener("abort", onAbort);
    try {
      if (unitsLeft(work).length > 0) await (this.cluster ? this.cluster.finish(work) : this.finishHere(work));
    } catch (error) {
      // Input that was refused before any work leaves nothing behind.
      if (isInputError(error) && store.outputs.size === 0) this.tidyUps.pop()?.();
      throw error;
    } finally {
      controls.signal?.removeEventListener("abort", onAbort);
    }
    return inputs.map((_, unit) => store.outputs.get(unit) as O);
  }

  /** Removes what was kept. Call it once the result is safe. */
  async close(): Promise<void> {
    for (const tidyUp of this.tidyUps.splice(0).reverse()) tidyUp();
  }

  private async finishHere<I, O>(work: KeptWork<I, O>): Promise<void> {
    const [{ task, inputs, store, controls }, units] = [work, unitsLeft(work)];
    const onOutput = (at: number, output: O): void => {
      try {
        if (this.isKeeping) store.save(units[at], output);
      } catch (error) {
        this.warnUnkept(error);
      }
    };
    const outputs = await this.local.run(
      task,
      units.map((unit) => inputs[unit]),
      { ...controls, onOutput },
    );
    for (const [at, unit] of units.entries()) store.outputs.set(unit, outputs[at]);
  }

  private warnUnkept(error: unknown): void {
    this.isKeeping = false;
    this.tell(
      `Warning: Finished units cannot be kept in ${this.home}: ${causeOf(error)}. An interruption would lose them.`,
    );
  }
}
