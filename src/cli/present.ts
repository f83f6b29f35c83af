/** Runs a study, writes its report, and shows the outcome in the form that the flags and the terminal call for. */
import { oneLine } from "../base/text.js";
import type { Result } from "../catalogue/index.js";
import type { WrittenReport } from "../catalogue/write.js";
import { requireReportFolder, writeReport } from "../catalogue/write.js";
import type { Progress, StudyOptions } from "../execution/task.js";
import { openInBrowser } from "../report/open.js";
import { resultText } from "../report/result-text.js";
import type { ProgressView } from "../ui/command-view.js";
import type { Flags } from "./flags.js";
import { isTerminal, prepareInk } from "./terminal.js";

export function warn(warnings: string[]): void {
  for (const warning of warnings) console.error(`Warning: ${oneLine(warning)}`);
}

export const keptWarnings = (kept: string[]): string[] =>
  kept.map((file) => `A file had been edited since zolab wrote it, so it was kept as ${file}.`);

/** `usualFolder` is where the report goes without --out. */
export async function present(
  study: (options: StudyOptions) => Promise<Result>,
  usualFolder: string,
  flags: Flags,
): Promise<void> {
  const folder = flags.out ?? (flags.json ? undefined : usualFolder);
  if (folder) requireReportFolder(folder);
  const interactive = isTerminal() && !flags.json;
  const colored = interactive && prepareInk();
  const began = performance.now();
  let view: ProgressView | undefined;
  const options = {
    workers: flags.workers,
    figures: flags.figures,
    onProgress: interactive ? (progress: Progress) => view?.update(progress) : undefined,
  };
  const work = async (): Promise<{ result: Result; report?: WrittenReport }> => {
    const result = await study(options);
    return { result, report: folder ? await writeReport(result, folder, options) : undefined };
  };

  // Ink loads while the workers are already busy. A failure of theirs is awaited below.
  const working = work();
  working.catch(() => {});
  const ink = interactive ? await import("../ui/command-view.js") : undefined;
  view = ink?.showProgress(process.stdout, began);
  const { result, report } = await working.finally(() => view?.close());

  if (flags.json) process.stdout.write(resultText(result));
  else
    console.log(
      ink ? ink.summaryText(result, process.stdout, colored) : (await import("../ui/plain.js")).plainSummary(result),
    );
  warn([...result.warnings, ...keptWarnings(report?.kept ?? []), ...(report?.warnings ?? [])]);
  if (report) (flags.json ? console.error : console.log)(`Report: ${oneLine(report.page)}`);
  if (flags.open && !(report && (await openInBrowser(report.page)))) {
    warn([
      report
        ? "No browser opened. Open the report yourself, or name a browser in BROWSER."
        : "--json writes no report to open. Add --out.",
    ]);
  }
}
