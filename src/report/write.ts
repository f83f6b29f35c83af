import { basename, dirname, extname, join, resolve } from "node:path";
import { indices } from "../base/lists.js";
import { runTasks, workerCount } from "../engine/pool.js";
import { during, type StudyOptions } from "../engine/task.js";
import { requireWritable, writeFolder } from "./folder.js";
import type { Result } from "./presenters/index.js";
import { renderTask } from "./render-task.js";

/** `reports/<name>-<command>`, from the input's file name with nothing in it that could lead elsewhere. */
export function defaultFolder(input: string, command: string): string {
  // Kit files are mostly called kit.yaml, so their folder tells them apart.
  const stem = basename(input, extname(input));
  const name =
    stem === "kit" && command === "extract" && dirname(resolve(input)) !== process.cwd()
      ? `${basename(dirname(resolve(input)))}-kit`
      : stem;
  return join(
    "reports",
    `${
      name
        .replace(/[^\p{L}\p{M}\p{N} _.-]/gu, "_")
        .replace(/^[. ]+/, "")
        .slice(0, 80) || "scenario"
    }-${command}`,
  );
}

/** Refuses early what `writeReport` would refuse after the work. */
export const requireReportFolder = (folder: string): void =>
  requireWritable(folder, ["index.html", "result.json", "result.csv", "figures/.any"]);

export interface WrittenReport {
  /** The path of index.html. */
  page: string;
  /** Files of an earlier report that had been edited, and were kept under these new names. */
  kept: string[];
}

/** Writes a result's page, data and figures into a folder. An earlier report there is replaced whole, or not at all. */
export async function writeReport(result: Result, folder: string, options: StudyOptions = {}): Promise<WrittenReport> {
  requireReportFolder(folder);
  // Each share gets its own copy of the result, which for a very large one costs more than it saves.
  const size =
    "cases" in result
      ? result.cases.length * result.cases[0].points.length
      : "points" in result
        ? result.points.length
        : 0;
  const shares = size > 20_000 ? 1 : Math.min(2, workerCount(options));
  const parts = await runTasks(
    renderTask,
    indices(shares).map((share) => ({ result, share, shares })),
    during(options, "Drawing the report", 0, 1),
  );
  options.signal?.throwIfAborted();
  // Old figures would pass for this report's, and so would an extraction's old exports. Other commands may have read those.
  const outdated = result.command === "extract" ? /^(figures\/|error-box-|rlgc\.csv$|scenario\.yaml$)/ : /^figures\//;
  return { page: join(folder, "index.html"), kept: writeFolder(folder, Object.assign({}, ...parts), outdated) };
}
