import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isInputError, messageOf, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { quoted } from "../base/text.js";
import type { Result } from "../catalogue/index.js";
import { presenterOf, STUDIES, upToDate } from "../catalogue/index.js";
import { decodeText, encodingOf } from "../formats/text.js";
import { packerFor } from "../math/packed.js";
import { framed } from "../report/charts/frame.js";
import { refuseNewerVersion } from "../scenario/settings.js";
import { isMapping } from "../schema/fields.js";
import { headOf, readChecked } from "./disk.js";
import type { PointReading } from "./json-reader.js";
import { readLargeJson } from "./json-reader.js";

const NOT_JSON = "This is not valid JSON, or is cut off. Give the result.json of a report.";

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const lines = text
      .slice(
        0,
        Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? (/end of/.test(messageOf(error)) ? text.length : 0)),
      )
      .split("\n");
    return refuse(`${path}:${lines.length}:${lines[lines.length - 1].length + 1}`, NOT_JSON);
  }
}

/** Past this a file is read in pieces, which needs no string as long as the file, and its points are packed. */
const MOST_AT_ONCE = 16e6;

/** In bytes, roughly. */
const SMALLEST_POINT = 1000;

/** Whatever a JSON file holds, up to the size of a result. */
function readJson(path: string, keysIn?: PointReading["keysIn"]): unknown {
  return readChecked(path, LIMITS.resultBytes, "", (size) => {
    if (size <= MOST_AT_ONCE || encodingOf(headOf(path)) !== "utf-8")
      return parseJson(decodeText(readFileSync(path)), path);
    try {
      return readLargeJson(path, { pack: packerFor(size / SMALLEST_POINT), keysIn });
    } catch (error) {
      if (error instanceof SyntaxError) refuse(path, NOT_JSON);
      throw error;
    }
  });
}

export const resultPath = (source: string): string =>
  existsSync(source) && statSync(source).isDirectory() ? join(source, "result.json") : source;

/**
 * Reads a saved result, from its file or from the report folder that holds it. Only what `take` makes of it is kept. The
 * points that it is given may have only the keys that `keysIn` names.
 */
export function takeFromResult<T>(source: string, take: (result: Result) => T, keysIn?: PointReading["keysIn"]): T {
  const path = resultPath(source);
  const data = readJson(path, keysIn);
  if (!isMapping(data) || data.format !== "zolab-result")
    refuse(path, 'This is not a zolab result: its format is not "zolab-result". Give the result.json of a report.');
  refuseNewerVersion(data, "result", path);
  if (!STUDIES.some(({ name }) => name === data.command))
    refuse(path, `The command ${quoted(String(data.command))} has no report. Give the result of a study.`);
  try {
    const result = upToDate(data as unknown as Result);
    presenterOf(result).basis(result);
    if (!result.warnings.every((warning) => typeof warning === "string")) throw new TypeError("a warning is not text");
    return take(result);
  } catch (error) {
    if (isInputError(error)) throw error;
    return refuse(
      path,
      `This ${data.command} result is incomplete or was edited (${messageOf(error)}). Run the study again.`,
    );
  }
}

/**
 * Reads a result that `writeReport` or the command saved. The source is the path of its result.json, or of the report's
 * folder. If the file lacks anything that a report shows, this throws an `InputError`.
 */
export const readResult = (source: string): Result =>
  takeFromResult(source, (result) => {
    const presenter = presenterOf(result);
    for (const part of ["findings", "keyFigures", "notes", "tables"] as const) presenter[part](result);
    for (const figure of presenter.figures(result)) framed(figure, []);
    presenter.sections?.(result);
    for (const _ of presenter.rows(result));
    return result;
  });
