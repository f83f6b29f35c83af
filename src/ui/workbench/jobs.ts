/** Runs a tab's study on the workers. It calls what the command line calls. */

import { setTimeout as pause } from "node:timers/promises";
import { type Draft, isKit } from "../../catalogue/editing/draft.js";
import type { Result, StudyName } from "../../catalogue/index.js";
import { studyNamed } from "../../catalogue/index.js";
import type { StudyOptions } from "../../execution/task.js";
import { preview } from "../../studies/run.js";

export type Tab = StudyName;

/** The trial counts of the previews. The first is small enough for the curves to appear at once. */
const PREVIEW_TRIALS = [200, 2000];
/**
 * The pause after the first preview. While a key is held down, it avoids starting refinements that the next edit would
 * cancel.
 */
const REFINE_DELAY_MS = 150;

/** Hands over each result as it comes, and whether it is the last. */
export async function compute(
  { settings }: Draft,
  tab: Tab,
  options: StudyOptions,
  deliver: (result: Result, complete: boolean) => void,
): Promise<void> {
  const { run } = studyNamed(tab);
  if (isKit(settings)) return deliver(await run(settings, options), true);
  const previews =
    tab === "run" ? PREVIEW_TRIALS.filter((trials) => settings.trials === "auto" || trials < settings.trials) : [];
  for (const trials of previews) {
    deliver(await preview(settings, trials, { ...options, onProgress: undefined }), false);
    if (trials === previews[0]) await pause(REFINE_DELAY_MS, undefined, { signal: options.signal });
  }
  deliver(await run(settings, options), true);
}
