import type { Tick } from "../engine/tick.js";

/** A unit of work: a pure function of plain data, which reads no file. Any thread or computer may run it. */
export interface Task<Input = never, Output = unknown> {
  /** By which another thread finds it. */
  name: string;
  /** Roughly, in evaluations of the conventional estimate. A task that does not say is taken to be long. */
  cost?(input: Input): number;
  /** Whether copies of the input and the output would take so much memory that the calling thread had better run it. */
  isBulky?(input: Input): boolean;
  /** Gives an output from another thread the same value in less memory. */
  compact?(output: Output): Output;
  run(input: Input, tick: Tick): Output | Promise<Output>;
}

/** How far a study has come. A study passes it to the option `onProgress`. */
export interface Progress {
  /** What is being done, in words. */
  stage: string;
  /** Of the whole study, from 0 to 1. */
  fraction: number;
}

export interface RunControls {
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Is called from time to time, with how far the work has come. */
  onProgress?: (progress: Progress) => void;
}

export interface TaskControls<Output> extends RunControls {
  /** Told each output as soon as it is there. An executor need not do so. */
  onOutput?: (index: number, output: Output) => void;
}

/** Where a study's work runs. `createExecutor` makes one with threads, and you may write your own. No result depends on it. */
export interface Executor {
  /** How many tasks it runs at once. */
  readonly workers: number;
  /** How many computers it can spread a study over, each with the usual limit on work. Default: 1. */
  readonly computers?: number;
  /** Runs one task on each input, and resolves to the outputs in the inputs' order. */
  run<I, O>(task: Task<I, O>, inputs: I[], controls: TaskControls<O>): Promise<O[]>;
  /** Ends its work and frees what it holds. */
  close(): Promise<void>;
}

/** How a study runs: on which threads, with what report of its progress, and with what signal to stop it. */
export interface StudyOptions extends RunControls {
  /** Threads to use, if there is no `executor`. Default: one for each core, up to 8. No result depends on it. */
  workers?: number;
  /** The caller's own, which the caller also closes. Default: threads that all studies share or, in zolab/core, the calling thread. */
  executor?: Executor;
}

/** Options for one part of a study, whose progress fills the stretch between `from` and `to`. */
export function during(options: StudyOptions, stage: string, from: number, to: number): StudyOptions {
  const { onProgress } = options;
  return onProgress
    ? {
        ...options,
        onProgress: (inner) =>
          onProgress({ stage: inner.stage || stage, fraction: from + (to - from) * inner.fraction }),
      }
    : options;
}
