/** Runs a study, writes its report, and shows the outcome in the form that the flags and the terminal call for. */

import { pacer } from "../base/pacer.js";
import { oneLine, printable } from "../base/text.js";
import type { Result } from "../catalogue/index.js";
import type { Progress, StudyOptions } from "../execution/task.js";
import { jsonPieces } from "../formats/json-writer.js";
import { executorOf } from "../node/execution/shared-threads.js";
import { openInBrowser } from "../node/report/open.js";
import type { WrittenReport } from "../node/report/write.js";
import { requireReportFolder, writeReport } from "../node/report/write.js";
import type { ProgressView } from "../ui/command-view.js";
import type { Flags } from "./flags.js";
import { showsProgress } from "./flags.js";
import { interruptibly } from "./interrupts.js";
import { prepareInk } from "./terminal.js";

export function warn(warnings: string[]): void {
  for (const warning of warnings) console.error(`Warning: ${oneLine(warning)}`);
}

export const keptWarnings = (kept: string[]): string[] =>
  kept.map((file) => `A file had been edited since zolab wrote it, so it was kept as ${file}.`);

export async function printJson(data: object): Promise<void> {
  const pause = pacer();
  for (const piece of jsonPieces(data)) {
    // After a failure this never goes on: the stream's error ends the process.
    await new Promise((resume) => process.stdout.write(piece, (error) => error || resume(undefined)));
    await pause();
  }
}

/** `usualFolder` is where the report goes without --out. A study that `resumes` keeps its finished units there meanwhile. */
export async function present(
  study: (options: StudyOptions) => Promise<Result>,
  usualFolder: string,
  flags: Flags,
  resumes = false,
): Promise<Result> {
  const folder = flags.out ?? (flags.json ? undefined : usualFolder);
  if (folder) requireReportFolder(folder);
  const interactive = showsProgress(flags);
  const colored = interactive && prepareInk();
  const began = performance.now();
  let view: ProgressView | undefined;
  const tell = (text: string): void => {
    view?.clear();
    console.error(printable(text));
  };
  const resuming = resumes
    ? await (await import("./resuming.js")).resumingOptions(folder ?? usualFolder, flags, tell)
    : undefined;
  const options = {
    executor: executorOf({ workers: flags.workers }),
    figures: flags.figures,
    ...resuming,
    ...(interactive ? { onProgress: (progress: Progress) => view?.update(progress) } : {}),
  };
  const work = async (): Promise<{ result: Result; report?: WrittenReport }> => {
    const result = await interruptibly(() => study(options));
    return { result, report: folder ? await writeReport(result, folder, options) : undefined };
  };

  // Ink loads while the workers are already busy. A failure of theirs is awaited below.
  const working = work();
  working.catch(() => {});
  const ink = interactive ? await import("../ui/command-view.js") : undefined;
  view = ink?.showProgress(process.stdout, began);
  const { result, report } = await working.finally(() => view?.close());

  if (flags.json) await printJson(result);
  else
    console.log(
      ink ? ink.summaryText(result, process.stdout, colored) : (await import("../ui/plain.js")).plainSummary(result),
    );
  await resuming?.executor.close();
  warn([...result.warnings, ...keptWarnings(report?.kept ?? []), ...(report?.warnings ?? [])]);
  if (report) (flags.json ? console.error : console.log)(`Report: ${oneLine(report.page)}`);
  if (flags.open && !(report && (await openInBrowser(report.page)))) {
    warn([
      report
        ? "No browser opened. Open the report yourself, or name a browser in BROWSER."
        : "--json writes no report to open. Add --out.",
    ]);
  }
  return result;
}
