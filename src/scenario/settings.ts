/** Text and overrides to checked settings, for scenarios and kit files alike. */

import type * as z from "zod";
import { InputError, type Problem, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { isPresent } from "../base/lists.js";
import { listed, nearest, oneLine, quoted } from "../base/text.js";
import type { FileSystem } from "../formats/file-system.js";
import type { Path, ValueInfo } from "../schema/fields.js";
import { allowedKeys, FORMAT_VERSION, isMapping } from "../schema/fields.js";
import { fieldAt, keepingNeighbours } from "../schema/lookup.js";
import type { Change } from "../schema/paths.js";
import { parsePath, pathText, withValue } from "../schema/paths.js";
import { withLossUnit } from "./coupon-schema.js";
import { parseValue } from "./document.js";
import type { Kit } from "./kit-schema.js";
import { sweepsOf, withAssumedConductance } from "./kit-schema.js";
import { resolveFiles, withSweepFiles } from "./sweep-files.js";

export type Locate = (path: Path) => string;

/** A change whose value may still be text from a command line, to be read as its field asks. */
export type Override = Change | { path: Path; written: string; place: string };

interface SettingsCheck extends Omit<Origin, "file"> {
  schema: z.ZodType;
}

/** How each set of checked settings was checked. */
const CHECKED = new WeakMap<object, SettingsCheck>();

/** Where a value of checked settings came from. Settings built in code have no places. */
export const placeOf = (settings: object, path: Path): string => CHECKED.get(settings)?.locate(path) ?? "";

function checkOf(settings: object): SettingsCheck {
  const check = CHECKED.get(settings);
  if (!check) throw new TypeError("These settings have not been checked.");
  return check;
}

/** The schema that checked settings follow. */
export const schemaOf = (settings: object): z.ZodType => checkOf(settings).schema;

/** Where the files that checked settings name are to be read from. */
export const fileSystemOf = (settings: object): FileSystem => checkOf(settings).fileSystem;

/** The unit and the choices of a value of checked settings. */
export const fieldOf = (settings: object, path: Path): ValueInfo => fieldAt(schemaOf(settings), settings, path);

/** The origin of settings that are given as an object, and may have been loaded from a file before. */
export const inCode = (kind: Origin["kind"], data: object, fileSystem: FileSystem): Origin => ({
  kind,
  fileSystem,
  locate: (path) => placeOf(data, path),
  file: ".",
});

/** Each sweep of a checked kit as a checked kit of its own, whose values know their places. */
export function checkedSweepsOf(kit: Kit): Kit[] {
  const sweeps = sweepsOf(kit);
  const check = checkOf(kit);
  for (const [at, sweep] of kit.sweeps ? sweeps.entries() : [])
    CHECKED.set(sweep, { ...check, locate: (path) => check.locate(["sweeps", at, ...path]) });
  return sweeps;
}

/** A checked copy of checked settings, with some values changed. */
export function revised<T extends object>(settings: T, overrides: Override[]): T {
  const { schema, kind, fileSystem } = checkOf(settings);
  return checkSettings(schema as z.ZodType<T>, settings, overrides, inCode(kind, settings, fileSystem));
}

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
  if (path.length > LIMITS.nesting || path.includes("__proto__"))
    refuse(place, `${quoted(name)} is not a known path. Check its spelling.`);
  return { path, place, written };
}

/** A title or a file name is taken as it is typed. Other text may come in YAML's quotes. */
const isQuotedName = (path: Path, written: string): boolean =>
  path.at(-1) !== "title" && path.at(-1) !== "file" && /^(".*"|'.*')$/.test(written);

/** The change that an override asks for. */
export function changeOf(schema: z.ZodType, data: unknown, override: Override): Change {
  if (!("written" in override)) return override;
  const { path, written, place } = override;
  const asText = fieldAt(schema, data, path).isText && written !== "null" && !isQuotedName(path, written);
  return { path, place, value: asText ? written : parseValue(written, place) };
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

export interface Origin {
  kind: "scenario" | "kit file";
  locate: Locate;
  /** The file that relative paths start from. */
  file: string;
  fileSystem: FileSystem;
}

const keysIn = (schema: z.ZodType): string[] => Object.keys((schema as z.ZodObject).shape ?? {});

export function checkSettings<T extends object>(
  schema: z.ZodType<T>,
  written: unknown,
  overrides: Override[],
  origin: Origin,
): T {
  if (!isMapping(written)) {
    refuse(
      origin.locate([]),
      `${isPresent(written) ? `This is not a ${origin.kind}: it has no keys` : `This ${origin.kind} is empty`}. ${origin.kind === "scenario" ? '"zolab init" writes one to start from' : '"zolab init --kit <folder>" drafts one from the Touchstone files of a folder'}.`,
    );
  }
  const whole = { data: written, locate: origin.locate };
  const opened =
    origin.kind === "kit file" ? withSweepFiles(whole, origin.fileSystem, origin.file, keysIn(schema)) : whole;
  const data = overrides.reduce<unknown>((soFar, override) => {
    const { path, value, place } = keepingNeighbours(schema, soFar, changeOf(schema, soFar, override));
    return withValue(soFar, path, value, place);
  }, opened.data);
  const locate: Locate = (path) =>
    overrides.findLast((override) =>
      override.path.every((key, depth) =>
        depth < path.length ? key === path[depth] : !Object.hasOwn(written, path[0] ?? "") && path.length > 0,
      ),
    )?.place ?? opened.locate(path);
  refuseNewerVersion(data, origin.kind, locate(["version"]));
  const result = schema.safeParse(origin.kind === "kit file" ? withLossUnit(withAssumedConductance(data)) : data);
  if (!result.success) throw new InputError(...problemsOf(result.error.issues, locate));
  resolveFiles(result.data, origin.fileSystem, origin.file);
  CHECKED.set(result.data, { schema, kind: origin.kind, locate, fileSystem: origin.fileSystem });
  return result.data;
}
