/** Starting Ink, which reads the environment as it loads. */

import { refuse } from "../base/errors.js";
import { executorOf } from "../node/execution/shared-threads.js";
import { scenarioPath } from "../node/input-files.js";
import { openInBrowser } from "../node/report/open.js";
import type { Flags } from "./flags.js";
import { isTerminal } from "./flags.js";

/** Call before loading Ink. Returns whether to use colour. */
export function prepareInk(): boolean {
  const colored = !process.env.NO_COLOR && process.env.FORCE_COLOR !== "0";
  if (!colored) process.env.FORCE_COLOR = "0";
  // With CI set, Ink draws only its last frame, even on a real terminal. React is several times faster in production.
  Object.assign(process.env, { CI: "false", CONTINUOUS_INTEGRATION: "false", NODE_ENV: "production" });
  return colored;
}

export async function uiCommand(source: string | undefined, { workers }: Flags): Promise<void> {
  if (!isTerminal() || !process.stdin.isTTY)
    refuse("", 'The workbench needs a terminal. In a script, use "zolab run".');
  const file = source === undefined ? undefined : scenarioPath(source);
  const executor = executorOf({ workers });
  const colored = prepareInk();
  const { runWorkbench } = await import("../ui/workbench/app.js");
  process.exitCode = await runWorkbench({ folder: process.cwd(), executor, open: openInBrowser }, colored, file);
}
