import { availableParallelism } from "node:os";
import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { Executor, StudyOptions } from "../../execution/task.js";
import { MOST_THREADS } from "../address-space.js";
import type { Lending } from "./thread-executor.js";
import { ThreadExecutor } from "./thread-executor.js";

/** Past this many threads a usual study gains little, and each costs memory. */
const MOST_BY_DEFAULT = 8;

function checkedCount(workers = Math.min(MOST_BY_DEFAULT, availableParallelism())): number {
  if (!Number.isInteger(workers) || workers < 1 || workers > LIMITS.workers)
    refuse("", `The number of workers must be a whole number from 1 to ${LIMITS.workers}.`);
  return Math.min(workers, MOST_THREADS);
}

/**
 * Makes a pool of threads of your own, by default one for each core, up to 8. Pass it to studies as the option `executor`,
 * and call its `close()` when they are done. Studies that are given no executor share threads that need no closing.
 */
export const createExecutor = ({ workers }: { workers?: number } = {}): Executor =>
  new ThreadExecutor(checkedCount(workers));

const shared = new Map<number, Executor>();

/** The caller's executor, or shared threads, which start now if they are not running. */
export function executorOf({ executor, workers }: StudyOptions): Executor {
  if (executor) return executor;
  const count = checkedCount(workers);
  if (!shared.has(count)) shared.set(count, new ThreadExecutor(count));
  return shared.get(count) as Executor;
}

/** Makes the shared threads those of a lending executor. */
export function lendThisThread({ workers }: StudyOptions, lending: Lending): void {
  const count = checkedCount(workers);
  shared.set(count, new ThreadExecutor(count, lending));
}
