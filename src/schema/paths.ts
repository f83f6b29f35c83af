/** Dotted paths into plain data, as `--set` and `sweep` write them. */
import { refuse } from "../base/errors.js";
import type { Path } from "../schema/fields.js";
import { isMapping, KNOWN_KEYS } from "../schema/fields.js";

export const canonicalKey = (key: string): string => KNOWN_KEYS.get(key.trim().toLowerCase()) ?? key;

/** Each key of these blocks is itself a path, into a line. */
const KEYED_BY_PATH = ["kit.mismatch", "fit.sigma", "fit.tolerance"];

export function parsePath(text: string): Path {
  const parts = text
    .trim()
    .replace(/\[(\d+)\]/g, ".$1")
    .split(".")
    .map((part) => (/^\d+$/.test(part) ? Number(part) : canonicalKey(part)));
  if (parts.length > 3 && KEYED_BY_PATH.includes(pathText(parts.slice(0, 2))))
    return [...parts.slice(0, 2), pathText(parts.slice(2))];
  if (parts[0] !== "sweep" || parts.length < 3) return parts;
  // A key of `sweep` is itself a path. In sweep.frequency.stop, the stop belongs to that path.
  const ofRange =
    ["start", "stop", "points", "spacing"].includes(String(parts.at(-1))) &&
    !(parts[1] === "frequency" && parts.length === 3);
  return ofRange ? ["sweep", parts.slice(1, -1).join("."), ...parts.slice(-1)] : ["sweep", parts.slice(1).join(".")];
}

export const pathText = (path: readonly PropertyKey[]): string => path.map(String).join(".");

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (node, key) =>
      typeof node === "object" && node !== null && Object.hasOwn(node, key) ? Reflect.get(node, key) : undefined,
    data,
  );
}

/** A copy of the data with one value set or, for null, removed. `place` is where the user asked for it. */
export function withValue(data: unknown, path: Path, value: unknown, place: string, depth = 0): unknown {
  if (depth === path.length) return value;
  const [key, above] = [path[depth], pathText(path.slice(0, depth))];
  const removes = value === null && depth === path.length - 1;
  if (Array.isArray(data)) {
    if (typeof key !== "number" || key > data.length) {
      refuse(place, `${above} is a list of ${data.length}. Set all of it, or one entry by its index from 0.`);
    }
    return data.toSpliced(key, 1, ...(removes ? [] : [withValue(data[key], path, value, place, depth + 1)]));
  }
  if (data !== undefined && data !== null && !isMapping(data)) {
    refuse(place, `${above} is a single value here, with no ${key} in it. Set ${above} as a whole.`);
  }
  const block = (data ?? {}) as Record<string, unknown>;
  if (removes) return Object.fromEntries(Object.entries(block).filter(([name]) => name !== String(key)));
  return { ...block, [key]: withValue(valueAt(block, [key]), path, value, place, depth + 1) };
}

/** One value to set, and where the user asked for it. */
export interface Change {
  path: Path;
  value: unknown;
  place: string;
}
