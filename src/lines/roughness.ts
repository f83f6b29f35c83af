/** Rough metal: its key in a line, and the causal factor by which it multiplies the metal's internal impedance. */

import type * as z from "zod";
import type { Complex } from "../math/complex.js";
import { add, complex, div, J, log, mul, ONE, scale, sqrt, square, sub } from "../math/complex.js";
import { lengthValue } from "../schema/common.js";
import { block, complain, either, isMapping, quantity, word } from "../schema/fields.js";

const huray = block({
  model: word("huray")
    .default("huray")
    .describe("Names Huray's model, which treats the rough surface as small spheres on flat metal."),
  radius: lengthValue.describe("The radius of the spheres."),
  surfaceRatio: quantity("number", { least: 0, most: 100 }).describe(
    "The surface area of the spheres, divided by the area of the flat metal under them.",
  ),
});

export const roughnessSchema = either({ rms: lengthValue, huray }, (value, context) => {
  if (!isMapping(value)) return "rms";
  return /^hammerstad/i.test(String(value.model))
    ? complain(context, "takes Hammerstad's model as a plain RMS height. Write it like roughness: 0.4 um.")
    : "huray";
});

/** An RMS height for Hammerstad's model, or the spheres of Huray's. */
export type Roughness = z.output<typeof roughnessSchema>;

/** The RMS height or the spheres' radius. */
export const roughnessSize = (roughness: Roughness): number =>
  typeof roughness === "number" ? roughness : roughness.radius;

/** atan u = (j/2)·[ln(1 − ju) − ln(1 + ju)], on the principal branch for Re u > 0. */
const arctangent = (u: Complex): Complex =>
  mul(complex(0, 0.5), sub(log(sub(ONE, mul(J, u))), log(add(ONE, mul(J, u)))));

/**
 * The complex factor K at a skin depth. It adds inductance as well as loss, and Re[K·(1 + j)] is each model's classical
 * real factor on the skin resistance.
 */
export function roughnessFactor(roughness: Roughness, skinDepth: number): Complex {
  if (typeof roughness === "number") {
    // K = 1 + [ln(1 + 2u/(1 + u²)) + 2·atan u]/π, with u = √(1.4j)·Δ/δ.
    const u = scale(sqrt(complex(0, 1.4)), roughness / skinDepth);
    const logarithm = log(add(ONE, div(scale(u, 2), add(ONE, square(u)))));
    return add(ONE, scale(add(logarithm, scale(arctangent(u), 2)), 1 / Math.PI));
  }
  // K = 1 + 1.5·S·u/(1 + u), with u = √(2j)·r/δ.
  const u = scale(complex(1, 1), roughness.radius / skinDepth);
  return add(ONE, scale(div(u, add(ONE, u)), 1.5 * roughness.surfaceRatio));
}
