/** A size for any keys of a line, each in that key's own unit, as `kit.mismatch` has. */

import * as z from "zod";
import { recordOf } from "../base/lists.js";
import { listed, nearest } from "../base/text.js";
import type { LineSettings } from "../lines/index.js";
import { dimensionOfKey, numericKeysOf, valueOfKey } from "../lines/keys.js";
import type { Context, Path } from "../schema/fields.js";
import { complain, field, isMapping, NOT_NEGATIVE, quantity } from "../schema/fields.js";
import { parsePath, pathText } from "../schema/paths.js";

/** From dotted or nested keys. */
function flattened(written: Record<string, unknown>, above = ""): [string, unknown][] {
  return Object.entries(written).flatMap(([key, value]): [string, unknown][] => {
    const path = above + pathText(parsePath(key));
    return isMapping(value) ? flattened(value, `${path}.`) : [[path, value]];
  });
}

const flat = (written: Record<string, unknown>): Record<string, unknown> => Object.fromEntries(flattened(written));

/** The line's model decides each unit, so `readPerKey` reads the values once the line at `linePath` is known. */
export function perKeySchema(...linePath: Path): z.ZodType<Record<string, number>> {
  const unitOf = (own: Path): Path => [...linePath, ...parsePath(String(own.at(-1)))];
  const sizes = z.record(
    z.string(),
    field({ json: { type: ["number", "string", "object"] }, unitOf }, (value) => value as number),
  );
  const writeOut = (written: unknown): object | undefined =>
    isMapping(written) && Object.values(written).some(isMapping) ? flat(written) : undefined;
  return field({ json: [sizes], forms: () => [sizes], shortForm: { writeOut } }, (value, context) =>
    isMapping(value)
      ? sizes.parse(flat(value))
      : complain(context, "must be a block of keys of line with their sizes, such as { zo: 0.5 ohm }."),
  );
}

/** Why a key cannot vary, to finish a sentence that starts with it. */
export function faultOfKey(line: LineSettings, key: string): string | undefined {
  if (key === "length") return "is not a property of the cross-section. Use lengthSigma for errors of the lengths.";
  if (dimensionOfKey(line, key))
    return valueOfKey(line, key) === undefined ? `has nothing to vary about. Give line.${key} a value.` : undefined;
  const known = numericKeysOf(line);
  const guess = nearest(key, known) ?? known.find((one) => one.endsWith(`.${key}`));
  const others = known.length > 0 ? `Its numbers are ${listed(known, "and", 20)}.` : "It has none that can vary.";
  return `is not a number of this ${line.model} line. ${guess ? `Did you mean ${guess}?` : others}`;
}

/** The sizes in SI units. A percentage is of the key's value, unless the key is itself a fraction. */
export function readPerKey(
  written: Record<string, unknown>,
  line: LineSettings,
  context: Context,
  ...path: Path
): Record<string, number> {
  return recordOf(Object.keys(written), (key) => {
    const fail = (text: string): never => complain(context, text, ...path, key);
    const [fault, dimension] = [faultOfKey(line, key), dimensionOfKey(line, key)];
    // A design may leave Zo to the reference.
    if (!dimension || (fault && key !== "zo")) return fail(fault ?? "");
    const isRelative = dimension !== "fraction" && /%\s*$/.test(String(written[key]));
    const { data, error } = quantity(isRelative ? "fraction" : dimension, NOT_NEGATIVE).safeParse(written[key]);
    if (data === undefined) return fail(error.issues[0].message);
    return isRelative ? data * Math.abs(valueOfKey(line, key) ?? fail(fault ?? "")) : data;
  });
}
