/** Fields that many blocks share. */

import type * as z from "zod";
import type { Context } from "./fields.js";
import { complain, complexQuantity, NOT_NEGATIVE, POSITIVE, quantity, text, word } from "./fields.js";
import type { Dimension } from "./units.js";

export const frequencyValue = quantity("frequency", { above: 0, most: 1e15 });
export const impedance = complexQuantity("resistance", POSITIVE);
export const lengthValue = quantity("length", NOT_NEGATIVE);
export const positiveLength = quantity("length", POSITIVE);
/** The size of a disturbance of a wave ratio, or a fraction of a value. */
export const spread = quantity("fraction", { least: 0, most: 1 });
export const spacing = word("linear", "log")
  .default("linear")
  .describe("How the points are spread: linear gives equal steps, and log equal ratios.");

export const schemaAddress = text()
  .optional()
  .describe("The path of the JSON Schema that an editor should check this file against. zolab ignores it.");
export const title = text().optional().describe("The title of the report.");

/** The two ways to say how well a physical value is known. */
export function uncertaintyOf(dimension: Dimension): Record<"sigma" | "tolerance", z.ZodOptional<z.ZodType<number>>> {
  return {
    sigma: quantity(dimension, NOT_NEGATIVE)
      .optional()
      .describe(
        "The standard deviation of the value, which then has a normal distribution. Give sigma or tolerance, not both.",
      ),
    tolerance: spread.optional().meta({
      description:
        "The value is uniformly distributed within ± this fraction of itself. Give sigma or tolerance, not both.",
      examples: ["10 %"],
    }),
  };
}

/** Rejects `sigma` together with `tolerance`, unless one of them is 0. */
export function oneUncertainty({ sigma, tolerance }: { sigma?: number; tolerance?: number }, context: Context): void {
  if (sigma && tolerance) complain(context, "cannot be given together with sigma. Remove one of them.", "tolerance");
}
