import type { Problem } from "../base/errors.js";
import type { Tick } from "./machine.js";

/** A unit of work for a worker thread: a pure function of plain data. src/worker.ts lists them all. */
export interface Task<Input, Output> {
  name: string;
  run(input: Input, tick: Tick): Output | Promise<Output>;
}

export interface Progress {
  /** What is being done, in words. */
  stage: string;
  /** Of the whole study, from 0 to 1. */
  fraction: number;
}

export interface StudyOptions {
  /** Threads to use. Default: one for each core, up to 8. No result depends on it. */
  workers?: number;
  /** Stops the study, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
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

/** The part of a task's progress between `from` and `to`. */
export const partOf =
  (tick: Tick, from: number, to: number): Tick =>
  (fraction) =>
    tick(from + (to - from) * fraction);

/** What goes to a worker. `control` is shared: slot 0 asks all units to stop, and `slot` takes this unit's progress. */
export interface Request {
  name: string;
  input: unknown;
  control: Int32Array;
  slot: number;
}

/** What comes back. Errors lose their class between threads, so a user's fault comes as data. */
export type Reply = { output: unknown } | { problems: Problem[] } | { failure: unknown };

export const PROGRESS_STEPS = 1000;
