/** A thread takes about as long to start as the program to load, so the two happen side by side. */

import { readFileSync, statSync } from "node:fs";
import { LIMITS } from "../base/limits.js";
import type { InputKind } from "../catalogue/study.js";
import { packLongSweeps } from "../math/packed.js";
import { DRAWING_THREADS } from "../node/execution/messages.js";
import { executorOf, lendThisThread } from "../node/execution/shared-threads.js";
import { keepHeapLean, tuneCompiler } from "../node/execution/tuning.js";
import type { Flags } from "./flags.js";
import { showsProgress } from "./flags.js";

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

const draws = ({ json, out }: Flags): boolean => !json || out !== undefined;

/** Resolves to what `load` does. A command whose `input` is a kit starts its threads once it knows the kit's size. */
export async function startThreadsWhile<T>(
  { name, input }: { name: string; input: InputKind },
  source: string,
  flags: Flags,
  load: () => Promise<T>,
): Promise<T> {
  keepHeapLean();
  packLongSweeps();
  if (name === "run" && !draws(flags)) {
    // `run --json` shows nothing meanwhile, so its own thread is free to work.
    lendThisThread(flags, (count) => ({ takes: "brief", startNow: seemsLong(source, flags) ? count - 1 : 0 }));
  } else if (input === "scenario") {
    tuneCompiler();
    executorOf(flags);
  } else if (input === "result") startThreadsToDraw(flags);
  return load();
}

/** For a command that has one task, or none, and then only draws. That task runs on this thread if it shows no progress. */
export function startThreadsToDraw(flags: Flags, most = DRAWING_THREADS): void {
  if (showsProgress(flags)) executorOf(flags);
  else
    lendThisThread(flags, (count) => ({
      takes: "single",
      startNow: draws(flags) ? Math.min(count, most) : 0,
      toDraw: true,
    }));
}
