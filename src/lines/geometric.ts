/** Code shared by the line models that use the cross-section solver. */

import type * as z from "zod";
import type { Complex } from "../math/complex.js";
import { add, complex, mul, scale, sub, ZERO } from "../math/complex.js";
import { frequencyValue, lengthValue, positiveLength } from "../schema/common.js";
import { block, NOT_NEGATIVE, POSITIVE, quantity } from "../schema/fields.js";
import type { LineConstantsAt } from "./line.js";
import { angular, fromImmittances } from "./line.js";
import { EPSILON_0, MU_0, permittivityAt, skinDepth } from "./materials.js";
import { roughnessFactor, roughnessSchema } from "./roughness.js";
import type { Conductor, CrossSection, Layer } from "./solver/cross-section.js";
import { airCapacitanceOf, capacitanceOf, internalImpedanceOf } from "./solver/solve.js";

const permittivity = quantity("number", { least: 1, most: 1e5 });

export const metalKeys = {
  width: positiveLength.describe("Of the strip."),
  thickness: lengthValue.default(0).describe("Of all metal. 0 means thin perfect conductors."),
  metalResistivity: quantity("resistivity", NOT_NEGATIVE).default(2.44e-8).describe("Default: gold."),
  roughness: roughnessSchema
    .default(0)
    .meta({ description: "Of the metal: an RMS height, or Huray's spheres.", examples: ["0.4 um"] }),
  planeWidth: positiveLength.optional().describe("Of each ground plane. Default: wide."),
};

export const substrateKeys = {
  permittivity,
  resistivity: quantity("resistivity", POSITIVE)
    .optional()
    .meta({ description: "Of a conducting substrate.", examples: ["10 ohm cm"] }),
  lossTangent: quantity("fraction", NOT_NEGATIVE).default(0),
  at: frequencyValue.optional().describe("Where permittivity and lossTangent hold. With it the dielectric is causal."),
};

export const insulatorSchema = block({ thickness: lengthValue, permittivity: permittivity.default(3.9) })
  .optional()
  .meta({ description: "An oxide or depletion layer under the metal.", examples: [{ thickness: "0.5 um" }] });

export type Geometric = z.output<z.ZodObject<typeof metalKeys>> & {
  substrate: z.output<z.ZodObject<typeof substrateKeys>> & { height?: number };
  insulator?: z.output<typeof insulatorSchema>;
};

/** From the underside of the strip to that of the substrate. */
export const depthOf = ({ substrate, insulator }: Geometric): number =>
  (substrate.height ?? Infinity) + (insulator?.thickness ?? 0);

/** The insulator, if there is one, and the substrate under it. */
export function layersOf(line: Geometric): Layer[] {
  const { insulator } = line;
  if (!insulator?.thickness) return [{ y: [-depthOf(line), 0] }];
  return [
    { y: [-insulator.thickness, 0], permittivity: insulator.permittivity },
    { y: [-depthOf(line), -insulator.thickness] },
  ];
}

export const stripOf = ({ width, thickness }: Geometric): Conductor => ({
  role: "strip",
  x: [0, width / 2],
  y: [0, thickness],
});

/**
 * The default ground plane is this many times as wide as the strip's width plus its distance. Above DC that is within
 * 0.1 % of an infinite plane.
 */
const PLANE_WIDTH_FACTOR = 30;

/** A ground plane at a distance below the strip, or above it. `covering` is a width that it must span by default. */
export function planeOf(line: Geometric, side: "below" | "above", distance: number, covering = 0): Conductor {
  const { width, thickness, planeWidth = covering + PLANE_WIDTH_FACTOR * (width + distance) } = line;
  const near = side === "below" ? -distance : thickness + distance;
  return {
    role: "plane",
    x: [0, planeWidth / 2],
    y: side === "below" ? [near - thickness, near] : [near, near + thickness],
  };
}

/** How dispersion changes a line: the factor on its outer inductance, and what it adds to ε_eff. */
export type Dispersion = (
  frequency: number,
  substrate: Complex,
  staticEreff: Complex,
) => { inductance: number; added: Complex };

export function solvedConstants(line: Geometric, section: CrossSection, dispersion?: Dispersion): LineConstantsAt {
  const { thickness, metalResistivity, roughness, substrate } = line;
  const [inAir, capacitance] = [airCapacitanceOf(section), capacitanceOf(section)];
  const internal = thickness > 0 && metalResistivity > 0 ? internalImpedanceOf(section) : undefined;
  return (frequency) => {
    const omega = angular(frequency);
    const dielectric = permittivityAt(substrate, frequency);
    const conduction = complex(0, 1 / ((substrate.resistivity ?? Infinity) * omega * EPSILON_0));
    const whole = capacitance(sub(dielectric, conduction));
    const insulating = (): Complex => (conduction.im === 0 ? whole : capacitance(dielectric));
    const { inductance, added } = dispersion?.(frequency, dielectric, scale(insulating(), 1 / inAir)) ?? {
      inductance: 1,
      added: ZERO,
    };
    const shunt = add(whole, scale(added, inAir));
    const smooth = internal ? scale(internal(complex(0, (omega * MU_0) / metalResistivity)), metalResistivity) : ZERO;
    const metal = internal ? mul(smooth, roughnessFactor(roughness, skinDepth(metalResistivity, frequency))) : ZERO;
    return fromImmittances(
      complex(metal.re, metal.im + (omega * MU_0 * inductance) / inAir),
      scale(complex(-shunt.im, shunt.re), (omega * EPSILON_0) / inductance),
    );
  };
}
