/** What passes between the main thread and a worker. */
import type { Problem } from "../../base/errors.js";

/** `control` is shared: slot 0 asks all units to stop, and `slot` takes this unit's progress. */
export interface ThreadRequest {
  name: string;
  input: unknown;
  control: Int32Array;
  slot: number;
}

/** Errors lose their class between threads, so a user's fault comes back as data. */
export type ThreadReply = { output: unknown } | { problems: Problem[] } | { failure: unknown };

export const PROGRESS_STEPS = 1000;

/** Each thread that draws must load Vega, which costs more than a third one would save. */
export const DRAWING_THREADS = 2;
