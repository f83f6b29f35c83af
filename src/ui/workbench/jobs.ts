/** Runs a tab's study on the workers. It calls what the command line calls. */
import { setTimeout as pause } from "node:timers/promises";
import type { StudyOptions } from "../../engine/task.js";
import type { Result } from "../../report/presenters/index.js";
import { extract } from "../../studies/extract/extract.js";
import { STUDIES, type StudyName } from "../../studies/index.js";
import { preview } from "../../studies/run.js";
import { type Draft, isKit } from "./draft.js";

export type Tab = StudyName | "extract";

/** The first is so quick that the exact and linear curves come at once with it. */
const PREVIEW_TRIALS = [200, 2000];
/** Long enough that a held key does not start refinements, only to cancel them. */
const SETTLE_MS = 150;

/** Hands over each result as it comes, and whether it is the last. */
export async function compute(
  { settings }: Draft,
  tab: Tab,
  options: StudyOptions,
  deliver: (result: Result, complete: boolean) => void,
): Promise<void> {
  if (isKit(settings)) return deliver(await extract(settings, options), true);
  const previews =
    tab === "run" ? PREVIEW_TRIALS.filter((trials) => settings.trials === "auto" || trials < settings.trials) : [];
  for (const trials of previews) {
    deliver(await preview(settings, trials, { ...options, onProgress: undefined }), false);
    if (trials === previews[0]) await pause(SETTLE_MS, undefined, { signal: options.signal });
  }
  deliver(await STUDIES[tab as StudyName](settings, options), true);
}
