import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { messageOf, refuse } from "../../base/errors.js";
import { listed } from "../../base/text.js";
import type { Result } from "../../catalogue/index.js";
import { presenterOf, studiesOf, upToDate } from "../../catalogue/index.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { jsonPieces } from "../../formats/json-writer.js";
import type { FigureSize } from "../../report/figure-sizes.js";
import { FIGURE_SIZES } from "../../report/figure-sizes.js";
import { executorOf } from "../execution/shared-threads.js";
import { requireWritable, writeFolder } from "./folder.js";
import type { Rendered } from "./render.js";

/** `reports/<name>-<command>`, from the input's file name with nothing in it that could lead elsewhere. */
export function defaultFolder(input: string, command: string): string {
  // Kit files are mostly called kit.yaml, so their folder tells them apart.
  const stem = basename(input, extname(input));
  const name =
    stem === "kit" && studiesOf("kit").some(({ name }) => name === command) && dirname(resolve(input)) !== process.cwd()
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
export function requireReportFolder(folder: string): void {
  requireWritable(folder, ["index.html", "result.json", "result.csv", "figures/.any"]);
}

export interface ReportOptions extends StudyOptions {
  /** The size of the figure files. `page` and `column` are for print, and add PDF. Default: `screen`. */
  figures?: FigureSize;
}

/** What `writeReport` resolves to: where the report is, and what to know about its files. */
export interface WrittenReport {
  /** The path of index.html. */
  page: string;
  /** Files of an earlier report that had been edited, and were kept under these new names. */
  kept: string[];
  /** What could not be drawn. The result and the rest of the report are written all the same. */
  warnings: string[];
}

/** If no report can be made, the result is still saved, so that no work is lost. */
async function rendered(result: Result, folder: string, options: ReportOptions): Promise<Rendered> {
  try {
    const { render } = await import("./render.js");
    return await render(
      result,
      presenterOf(result),
      options.figures ?? "screen",
      during({ ...options, executor: executorOf(options) }, "Drawing the report", 0, 1),
    );
  } catch (error) {
    options.signal?.throwIfAborted();
    await writeFolder(
      folder,
      { "result.json": jsonPieces(result) },
      (name) => ["index.html", "result.csv"].includes(name) || outdatedTest(result, folder)(name),
    );
    throw new Error(
      `The report could not be drawn: ${messageOf(error).replace(/\.$/, "")}. The result is saved as ${join(folder, "result.json")}, and "zolab report" can try again.`,
    );
  }
}

/** Old figures and exports would pass for this report's. Another study's exports stay, since this one may have read them. */
function outdatedTest(result: Result, folder: string): (name: string) => boolean {
  const isInput = inputTest(result, folder);
  return (name) =>
    name.startsWith("figures/") || (Boolean(presenterOf(result).supersedes?.(name, result)) && !isInput(name));
}

/** Tells whether a file of the folder is one that the result was made from. */
function inputTest(result: Result, folder: string): (name: string) => boolean {
  const inputs = new Set(presenterOf(result).reads?.(result).map(realPath));
  return (name) => inputs.has(realPath(resolve(folder, name)));
}

const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : path);

/** Writes a result's page, data and figures into a folder. An earlier report there is replaced whole, or not at all. */
export async function writeReport(result: Result, folder: string, options: ReportOptions = {}): Promise<WrittenReport> {
  const current = upToDate(result);
  if (options.figures && !FIGURE_SIZES.includes(options.figures))
    refuse("", `The figures' size must be ${listed([...FIGURE_SIZES], "or")}.`);
  requireReportFolder(folder);
  const { files, warnings } = await rendered(current, folder, options);
  options.signal?.throwIfAborted();
  const input = Object.keys(files).find(inputTest(current, folder));
  if (input)
    refuse(
      "",
      `The report would replace ${join(folder, input)}, which it was made from. Give another folder with --out.`,
    );
  const kept = await writeFolder(folder, files, outdatedTest(current, folder), options.signal);
  return { page: join(folder, "index.html"), kept, warnings };
}
