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
      x: range.optional().describe("The lower and the upper end of the horizontal axis. A bare number is in SI units."),
      y: range.optional().describe("The lower and the upper end of the vertical axis. A bare number is in SI units."),
      curves: list(text(), 1, 100)
        .optional()
        .describe("The curves to draw, by the names that the chart gives them. Left out, all are drawn."),
    }),
    { error: "must be a block of figures by their file names, such as zo-real: { y: [45 ohm, 55 ohm] }." },
  )
  .optional()
  .describe(
    "Sets the axes and the curves of the report's charts. Each key is a chart's file name without its extension, such as estimators-real.",
  );

export type FigureSettings = NonNullable<z.output<typeof figuresSchema>>;
