/** `kit.mismatch`: a sigma for any keys of the line, each in that key's own unit. */

import * as z from "zod";
import { recordOf } from "../base/lists.js";
import { listed, nearest } from "../base/text.js";
import type { LineSettings } from "../lines/index.js";
import { dimensionOfKey, numericKeysOf } from "../lines/keys.js";
import type { Context } from "../schema/fields.js";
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

// The line's model decides each unit, so `readMismatch` reads these values once the line is known.
const sigmas = z.record(
  z.string(),
  field<number>(
    { json: { type: ["number", "string", "object"] }, unitOf: (own) => ["line", ...parsePath(String(own[2]))] },
    (value) => value as number,
  ),
);

export const mismatchSchema = field<Record<string, number>>(
  {
    json: [sigmas],
    forms: () => [sigmas],
    shortForm: {
      writeOut: (written) => (isMapping(written) && Object.values(written).some(isMapping) ? flat(written) : undefined),
    },
  },
  (value, context) =>
    isMapping(value)
      ? sigmas.parse(flat(value))
      : complain(context, "must be a block of keys of line with their sigmas, such as { zo: 0.5 ohm }."),
);

/** The sigmas in SI units. */
export function readMismatch(
  written: Record<string, unknown>,
  line: LineSettings,
  context: Context,
): Record<string, number> {
  return recordOf(Object.keys(written), (key) => {
    const fail = (text: string): never => complain(context, text, "kit", "mismatch", key);
    if (key === "length") return fail("is not a property of the cross-section. Use kit.lengthSigma.");
    const known = numericKeysOf(line);
    const dimension = dimensionOfKey(line, key);
    if (!dimension) {
      const guess = nearest(key, known);
      const others = known.length > 0 ? `Its numbers are ${listed(known, "and", 20)}.` : "It has none that can differ.";
      return fail(`is not a number of this ${line.model} line. ${guess ? `Did you mean ${guess}?` : others}`);
    }
    const sigma = quantity(dimension, NOT_NEGATIVE).safeParse(written[key]);
    return sigma.data ?? fail(sigma.error?.issues[0].message ?? "");
  });
}
