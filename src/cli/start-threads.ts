/** A thread takes about as long to start as the program to load, so the two happen side by side. */

import type { InputKind } from "../catalogue/study.js";
import { packLongSweeps } from "../math/packed.js";
import { executorOf, lendThisThread } from "../node/execution/shared-threads.js";
import { keepHeapLean, tuneCompiler } from "../node/execution/tuning.js";
import type { Flags } from "./flags.js";
import { showsProgress } from "./flags.js";

/**
 * Sets up memory and threads before the command's own code loads. A command that takes a kit chooses its threads later,
 * once it knows the kit's size.
 */
export function startThreads({ name, input }: { name: string; input: InputKind }, flags: Flags): void {
  keepHeapLean();
  packLongSweeps();
  // `run --json` shows nothing meanwhile, so its own thread is free to work.
  if (name === "run" && flags.json && flags.out === undefined) lendThisThread(flags, "brief");
  else if (input === "scenario") {
    tuneCompiler();
    executorOf(flags);
  } else if (input === "result") chooseThreadsForOneTask(flags);
}

/** For a command that has one task, or none, and then only draws. That task runs on this thread if it shows no progress. */
export function chooseThreadsForOneTask(flags: Flags): void {
  if (showsProgress(flags)) executorOf(flags);
  else lendThisThread(flags, "single");
}
