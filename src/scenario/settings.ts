/** Text and overrides to checked settings, for scenarios and kit files alike. */
import { dirname, resolve } from "node:path";
import type * as z from "zod";
import { InputError, type Problem, refuse } from "../base/errors.js";
import { listed, nearest, oneLine, quoted } from "../base/text.js";
import { parseValue } from "./document.js";
import { allowedKeys, FORMAT_VERSION, isMapping, type Path } from "./fields.js";
import { parsePath, pathText, withValue } from "./paths.js";

export type Locate = (path: Path) => string;

/** One value to override, and where the user asked for it. */
export interface Override {
  path: Path;
  value: unknown;
  place: string;
}

const LOCATORS = new WeakMap<object, Locate>();

/** Where a value of checked settings came from. Settings built in code have no places. */
export const placeOf = (settings: object, path: Path): string => LOCATORS.get(settings)?.(path) ?? "";

/** Refuses settings for a fault that only a study can see. `text` finishes a sentence that starts with the path. */
export function refuseAt(settings: object, path: Path, text: string): never {
  return refuse(placeOf(settings, path), `${pathText(path)} ${text}`);
}

/** From `path=value`, where the value is YAML. */
export function parseOverride(assignment: string, place = `--set ${oneLine(assignment).slice(0, 80)}`): Override {
  const equals = assignment.indexOf("=");
  const [name, written] = [assignment.slice(0, equals), assignment.slice(equals + 1).trim()];
  if (equals < 1 || !written)
    refuse(place, "This needs the form path=value, as in line.length=5mm. The value null removes a key.");
  const path = parsePath(name);
  if (path.length > 12 || path.includes("__proto__"))
    refuse(place, `${quoted(name)} is not a known path. Check its spelling.`);
  const isText = ["title", "file"].includes(String(path.at(-1))) && written !== "null";
  return { path, place, value: isText ? written : parseValue(written, place) };
}

function problemsOf(issues: z.core.$ZodIssue[], locate: Locate): Problem[] {
  const meant = new Set<string>();
  const unknown = issues.flatMap((issue) =>
    (issue.code === "unrecognized_keys" ? issue.keys : []).map((key) => {
      const [above, guess] = [issue.path as Path, nearest(key, allowedKeys(issue))];
      const keys = allowedKeys(issue).filter((name) => name !== "$schema");
      const fix = guess
        ? `Did you mean ${pathText([...above, guess])}?`
        : `The keys here are ${listed(keys, "and", 30)}.`;
      if (guess) meant.add(pathText([...above, guess]));
      return {
        place: locate([...above, key]),
        text: `${oneLine(pathText([...above, key.slice(0, 60)]))} is not a known key. ${fix}`,
      };
    }),
  );
  // A misspelt key is also a missing one, which needs no second message.
  const others = issues.filter((issue) => issue.code !== "unrecognized_keys" && !meant.has(pathText(issue.path)));
  return [
    ...unknown,
    ...others.slice(0, 10).map(({ path, message }) => ({
      place: locate(path as Path),
      text: `${oneLine(pathText(path)) || "The input"} ${message}`,
    })),
  ].slice(0, 10);
}

export function refuseNewerVersion(data: unknown, kind: string, place: string): void {
  if (isMapping(data) && Number(data.version) > FORMAT_VERSION) {
    refuse(
      place,
      `This is a version ${Number(data.version)} ${kind}, and this zolab reads up to version ${FORMAT_VERSION}. Upgrade zolab.`,
    );
  }
}

/** Makes every `file` and `files` absolute, so that the settings hold wherever they are saved. */
function resolveFiles(node: unknown, folder: string): void {
  if (typeof node !== "object" || node === null) return;
  const block = node as Record<string, unknown>;
  const absolute = (file: string): string => resolve(folder, file.replaceAll("\\", "/"));
  if (typeof block.file === "string") block.file = absolute(block.file);
  if (Array.isArray(block.files)) block.files = block.files.map(absolute);
  for (const child of Object.values(block)) resolveFiles(child, folder);
}

export interface Origin {
  kind: "scenario" | "kit file";
  locate: Locate;
  /** The file that relative paths start from. */
  file: string;
}

export function checkSettings<T extends object>(
  schema: z.ZodType<T>,
  written: unknown,
  overrides: Override[],
  origin: Origin,
): T {
  if (!isMapping(written)) {
    refuse(
      origin.locate([]),
      `This is not a ${origin.kind}: it has no keys. "zolab init" writes a scenario to start from.`,
    );
  }
  const data = overrides.reduce<unknown>(
    (soFar, { path, value, place }) => withValue(soFar, path, value, place),
    written,
  );
  const locate: Locate = (path) =>
    overrides.findLast((override) =>
      override.path.every((key, depth) =>
        depth < path.length ? key === path[depth] : !Object.hasOwn(written, path[0] ?? "") && path.length > 0,
      ),
    )?.place ?? origin.locate(path);
  refuseNewerVersion(data, origin.kind, locate(["version"]));
  const result = schema.safeParse(data);
  if (!result.success) throw new InputError(...problemsOf(result.error.issues, locate));
  resolveFiles(result.data, dirname(origin.file));
  LOCATORS.set(result.data, locate);
  return result.data;
}
