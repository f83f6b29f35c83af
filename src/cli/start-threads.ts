/** A thread takes about as long to start as the program to load, so the two happen side by side. */

import { readFileSync, statSync } from "node:fs";
import { LIMITS } from "../base/limits.js";
import { executorOf, lendThisThread } from "../execution/executors.js";
import { keepHeapLean, tuneCompiler } from "../execution/tuning.js";
import type { Flags } from "./flags.js";

/** With no more trials than this, a run is mostly done before a thread could help, and starting one would only slow it. */
const FEW_TRIALS = 10_000;

/** A guess from the bare text, before the schemas have loaded. Only speed depends on it. */
function seemsLong(source: string, flags: Flags & { trials?: string }): boolean {
  try {
    const stats = statSync(source);
    const text = stats.isFile() && stats.size <= LIMITS.settingsBytes ? readFileSync(source, "latin1") : "";
    const written = [text, ...(flags.set ?? [])].join("\n").match(/(?<=\btrials"?\s*[:=]\s*)[\d.e]+/g);
    return Number(flags.trials ?? written?.at(-1)) > FEW_TRIALS;
  } catch {
    return false;
  }
}

/** `run --json` draws nothing and shows nothing meanwhile, so its own thread is free to work. */
export function startThreads(command: string, source: string, flags: Flags): void {
  tuneCompiler();
  keepHeapLean();
  if (command === "run" && flags.json && !flags.out) lendThisThread(flags, seemsLong(source, flags));
  else executorOf(flags);
}
