import * as z from "zod";
import { keysOf } from "../base/lists.js";
import { block, complain, field, list, NUMBER_OR_TEXT, text } from "../schema/fields.js";
import { DIMENSIONS, parseQuantity } from "../schema/units.js";

/** An axis may be of any quantity, so the unit says which. */
const axisValue = field({ json: NUMBER_OR_TEXT }, (value, context) => {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  const read = keysOf(DIMENSIONS)
    .map((dimension) => parseQuantity(String(value), dimension))
    .find((one) => typeof one !== "string");
  return read?.re ?? complain(context, "must be a number, with or without a unit. A bare one is in SI.");
});

const range = list(axisValue, 2, 2).superRefine(([from, to], context) => {
  if (from >= to) complain(context, "must rise, as in [1 GHz, 20 GHz].");
});

export const figuresSchema = z
  .record(
    z.string(),
    block({
      x: range.optional(),
      y: range.optional(),
      curves: list(text(), 1, 100).optional().describe("As the legend names them."),
    }),
    { error: "must be a block of figures by their file names, such as zo-real: { y: [45 ohm, 55 ohm] }." },
  )
  .optional()
  .describe("The ranges and curves of the report's charts, by their file names.");

export type FigureSettings = NonNullable<z.output<typeof figuresSchema>>;
