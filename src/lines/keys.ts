/** Reads and changes the numeric settings of a line by their dotted keys, for `fit` and `kit.mismatch`. */

import type { Path } from "../schema/fields.js";
import { isComplex, isMapping } from "../schema/fields.js";
import { fieldAt } from "../schema/lookup.js";
import { parsePath, pathText, valueAt, withValue } from "../schema/paths.js";
import type { Dimension } from "../schema/units.js";
import type { LineSettings } from "./index.js";
import { lineSchema, modelOf } from "./index.js";

/** A complex value stands for its real part. */
function pathOf(line: LineSettings, key: string): Path {
  const path = parsePath(key);
  return isComplex(valueAt(line, path)) ? [...path, "re"] : path;
}

export function valueOfKey(line: LineSettings, key: string): number | undefined {
  const value = valueAt(line, pathOf(line, key));
  return typeof value === "number" ? value : undefined;
}

/** Undefined unless the model has such a key, and it is a real quantity. */
export function dimensionOfKey(line: LineSettings, key: string): Dimension | undefined {
  const { dimension, whole } = fieldAt(modelOf(line).schema, line, parsePath(key));
  const value = valueAt(line, parsePath(key));
  return whole || Array.isArray(value) ? undefined : dimension;
}

/** The numeric keys for which the line has a value, except `length`. */
export function numericKeysOf(line: LineSettings): string[] {
  const below = (node: unknown, path: Path): string[] =>
    isMapping(node) && !isComplex(node)
      ? Object.entries(node).flatMap(([key, value]) => below(value, [...path, key]))
      : [pathText(path)];
  return below(line, []).filter(
    (key) => key !== "length" && valueOfKey(line, key) !== undefined && dimensionOfKey(line, key),
  );
}

/** The line with other values, or undefined if its model refuses them. */
export function withKeys(line: LineSettings, values: Record<string, number>): LineSettings | undefined {
  const changed = Object.entries(values).reduce<unknown>(
    (soFar, [key, value]) => withValue(soFar, pathOf(line, key), value, ""),
    line,
  );
  return lineSchema.safeParse(changed).data;
}
