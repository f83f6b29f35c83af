/** Code shared by the line models that use the cross-section solver. */

import type * as z from "zod";
import type { Complex } from "../math/complex.js";
import { add, complex, mul, ONE, scale, sub, ZERO } from "../math/complex.js";
import { MODES } from "../network/modes.js";
import { frequencyValue, lengthValue, positiveLength } from "../schema/common.js";
import { block, NOT_NEGATIVE, POSITIVE, quantity, word } from "../schema/fields.js";
import type { LineConstantsAt } from "./line.js";
import { angular, fromImmittances } from "./line.js";
import type { Dielectric } from "./materials.js";
import { EPSILON_0, MU_0, permittivityAt, skinDepth } from "./materials.js";
import { roughnessFactor, roughnessSchema } from "./roughness.js";
import type { Box, Conductor, CrossSection, Layer } from "./solver/cross-section.js";
import { airCapacitanceOf, capacitanceOf, internalImpedanceOf } from "./solver/solve.js";

const permittivity = quantity("number", { least: 1, most: 1e5 });

export const metalKeys = {
  width: positiveLength.describe("The width of the signal strip, at its underside."),
  topWidth: positiveLength
    .optional()
    .describe("The width of the strip at its top, if etching has sloped its sides. Default: the same as width."),
  thickness: lengthValue
    .default(0)
    .describe(
      "The thickness of the strip and of the grounds. A file may give it as in 18 um or 0.5 oz. 0 means infinitely thin conductors without loss.",
    ),
  metalResistivity: quantity("resistivity", NOT_NEGATIVE)
    .default(2.44e-8)
    .describe("The resistivity of the strip and of the grounds. The default is that of gold, and 0 means no loss."),
  roughness: roughnessSchema.default(0).meta({
    description:
      "The roughness of the metal's surface: an RMS height for Hammerstad's model, or a block that describes the spheres of Huray's model.",
    examples: ["0.4 um"],
  }),
  planeWidth: positiveLength
    .optional()
    .describe(
      "The width of each ground plane below or above the strip. Left out, the planes are wide enough to act as infinite.",
    ),
};

export const pairKeys = {
  spacing: positiveLength.optional().meta({
    description: "Makes the line a coupled pair of equal strips, with this gap between their edges at the underside.",
    examples: ["200 um"],
  }),
  mode: word(...MODES)
    .optional()
    .describe(
      "Which mode of a coupled pair to use. Zo is twice the odd impedance for differential, and half the even impedance for common. Default: differential.",
    ),
};

export const dielectricKeys = {
  permittivity: permittivity.describe("The dielectric's relative permittivity (Dk)."),
  lossTangent: quantity("fraction", NOT_NEGATIVE).default(0).describe("The dielectric's loss tangent (Df)."),
  at: frequencyValue
    .optional()
    .describe(
      "The frequency at which permittivity and lossTangent hold. Both then vary with frequency as in a causal dielectric. Left out, both are constant.",
    ),
};

export const substrateKeys = {
  permittivity: dielectricKeys.permittivity,
  resistivity: quantity("resistivity", POSITIVE)
    .optional()
    .meta({
      description:
        "The resistivity of a substrate that conducts, such as silicon. Left out, the substrate is an insulator.",
      examples: ["10 ohm cm"],
    }),
  lossTangent: dielectricKeys.lossTangent,
  at: dielectricKeys.at,
};

export const coatingSchema = block({
  thickness: lengthValue.describe("The thickness of the coating, which is the same on the metal and on the substrate."),
  ...dielectricKeys,
})
  .optional()
  .meta({
    description: "A dielectric coating over the metal and the substrate, such as a solder mask.",
    examples: [{ thickness: "20 um", permittivity: 3.8, lossTangent: 0.025 }],
  });

export const insulatorSchema = block({
  thickness: lengthValue.describe("The thickness of the layer, which adds to the substrate's height."),
  permittivity: permittivity
    .default(3.9)
    .describe("The layer's relative permittivity. The default is that of silicon dioxide."),
})
  .optional()
  .meta({
    description: "A layer without loss between the metal and the substrate, such as an oxide or a depletion layer.",
    examples: [{ thickness: "0.5 um" }],
  });

export type Geometric = z.output<z.ZodObject<typeof metalKeys & typeof pairKeys>> & {
  substrate: z.output<z.ZodObject<typeof substrateKeys>> & { height?: number };
  insulator?: z.output<typeof insulatorSchema>;
  coating?: z.output<typeof coatingSchema>;
  above?: Dielectric & { height: number };
};

/** The dielectric over the strip, if it is not the substrate's or air. */
export const coverOf = ({ coating, above }: Geometric): Dielectric | undefined => above ?? coating;

export const isDifferential = ({ spacing, mode }: Geometric): boolean => spacing !== undefined && mode !== "common";

/** From the outer edge of the strip, or of a pair, to the other. */
export const spanOf = ({ width, spacing }: Geometric): number => (spacing ? 2 * width + spacing : width);

/** How far each edge lies further in at the top of the metal than at its foot. */
export const undercutOf = ({ width, topWidth = width }: Geometric): number => (width - topWidth) / 2;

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

/** The mask is equally thick on the substrate, and on the top and the sides of each conductor there. Its corners are square. */
function coatingOn(line: Geometric, conductors: Conductor[], thickness: number): Box[] {
  const sideways = thickness * Math.hypot(1, undercutOf(line) / line.thickness || 0);
  return [
    { x: [0, Infinity], y: [0, thickness] },
    ...conductors
      .filter(({ role }) => role !== "plane")
      .map(({ x, y }): Box => ({ x: [Math.max(0, x[0] - sideways), x[1] + sideways], y: [0, y[1] + thickness] })),
  ];
}

/** The strip or the pair, with its etching and its coating. `returns` are the other conductors. */
export function sectionOf(line: Geometric, returns: Conductor[], layers: Layer[]): CrossSection {
  const strip: Conductor = { role: "strip", x: [(line.spacing ?? 0) / 2, spanOf(line) / 2], y: [0, line.thickness] };
  const conductors = [strip, ...returns];
  return {
    conductors,
    layers,
    isOdd: isDifferential(line),
    undercut: undercutOf(line),
    cover: line.coating?.thickness ? coatingOn(line, conductors, line.coating.thickness) : undefined,
  };
}

/**
 * The default ground plane is this many times as wide as the strip's width plus its distance. Above DC that is within
 * 0.1 % of an infinite plane.
 */
const PLANE_WIDTH_FACTOR = 30;

/** A ground plane at a distance below the strip, or above it. `covering` is a width that it must span by default. */
export function planeOf(line: Geometric, side: "below" | "above", distance: number, covering = 0): Conductor {
  const { thickness, planeWidth = covering + PLANE_WIDTH_FACTOR * (spanOf(line) + distance) } = line;
  const near = side === "below" ? -distance : thickness + distance;
  return {
    role: "plane",
    x: [0, planeWidth / 2],
    y: side === "below" ? [near - thickness, near] : [near, near + thickness],
  };
}

/** How dispersion changes a line: the factor on its outer inductance, and what it adds to ε_eff. */
export type DispersionFormula = (
  frequency: number,
  substrate: Complex,
  staticEreff: Complex,
) => { inductance: number; added: Complex };

export function solvedConstants(
  line: Geometric,
  section: CrossSection,
  dispersion?: DispersionFormula,
): LineConstantsAt {
  const { thickness, metalResistivity, roughness, substrate } = line;
  const cover = coverOf(line);
  const [inAir, capacitance] = [airCapacitanceOf(section), capacitanceOf(section, cover?.permittivity)];
  const internal = thickness > 0 && metalResistivity > 0 ? internalImpedanceOf(section) : undefined;
  return (frequency) => {
    const omega = angular(frequency);
    const dielectric = permittivityAt(substrate, frequency);
    const conduction = complex(0, 1 / ((substrate.resistivity ?? Infinity) * omega * EPSILON_0));
    const overStrip = cover ? permittivityAt(cover, frequency) : ONE;
    const whole = capacitance(sub(dielectric, conduction), overStrip);
    const insulating = (): Complex => (conduction.im === 0 ? whole : capacitance(dielectric, overStrip));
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
