/** Fields that many blocks share. */

import type * as z from "zod";
import type { Context } from "./fields.js";
import { complain, complexQuantity, NOT_NEGATIVE, POSITIVE, quantity, word } from "./fields.js";
import type { Dimension } from "./units.js";

export const frequencyValue = quantity("frequency", { above: 0, most: 1e15 });
export const impedance = complexQuantity("resistance", POSITIVE);
export const lengthValue = quantity("length", NOT_NEGATIVE);
export const positiveLength = quantity("length", POSITIVE);
/** The size of a disturbance of a wave ratio, or a fraction of a value. */
export const spread = quantity("fraction", { least: 0, most: 1 });
export const spacing = word("linear", "log").default("linear");

/** The two ways to say how well a physical value is known. */
export function uncertaintyOf(dimension: Dimension): Record<"sigma" | "tolerance", z.ZodOptional<z.ZodType<number>>> {
  return {
    sigma: quantity(dimension, NOT_NEGATIVE)
      .optional()
      .describe("Normal, with this standard deviation in the value's unit."),
    tolerance: spread
      .optional()
      .meta({ description: "Uniform, within ± this fraction of the value.", examples: ["10 %"] }),
  };
}

/** Rejects `sigma` together with `tolerance`, unless one of them is 0. */
export function oneUncertainty({ sigma, tolerance }: { sigma?: number; tolerance?: number }, context: Context): void {
  if (sigma && tolerance) complain(context, "cannot be given together with sigma. Remove one of them.", "tolerance");
}
