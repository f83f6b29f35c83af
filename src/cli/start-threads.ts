/** A thread takes about as long to start as the program to load, so the two happen side by side. */

import { readFileSync, statSync } from "node:fs";
import { LIMITS } from "../base/limits.js";
import { executorOf, lendThisThread } from "../node/execution/shared-threads.js";
import { keepHeapLean, tuneCompiler } from "../node/execution/tuning.js";
import type { Flags } from "./flags.js";

/** With no more trials than this, a run is mostly done before a thread could help, and starting one would only slow it. */
const FEW_TRIALS = 10_000;

/** A guess from the bare text, before the schemas have loaded. Only speed depends on it. */
function seemsLong(source: string, flags: Flags & { trials?: string }): boolean {
  try {
    const stats = statSync(source);
    const text = stats.isFile() && stats.size <= LIMITS.settingsBytes ? readFileSync(source, "latin1") : "";
    const written = [...[text, ...(flags.set ?? [])].join("\n").matchAll(/\btrials"?\s*[:=]\s*([\d.e]+)/g)];
    return Number(flags.trials ?? written.at(-1)?.[1]) > FEW_TRIALS;
  } catch {
    return false;
  }
}

/** Resolves to what `load` does. */
export async function startThreadsWhile<T>(
  command: string,
  source: string,
  flags: Flags,
  load: () => Promise<T>,
): Promise<T> {
  keepHeapLean();
  if (command !== "run" || !flags.json || flags.out) {
    tuneCompiler();
    executorOf(flags);
    return load();
  }
  // `run --json` draws and shows nothing meanwhile, so its own thread is free to work. It tunes late, since Node's own
  // modules load more slowly after that.
  lendThisThread(flags, seemsLong(source, flags));
  return load().finally(tuneCompiler);
}
