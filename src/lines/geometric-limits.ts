/** Which geometries the solver refuses, and at which frequencies its models stop holding. */

import { median } from "simple-statistics";
import { largest, maxBy, minBy } from "../base/lists.js";
import { hertz, metres, sentences, withUnit } from "../base/text.js";
import type { Context } from "../schema/fields.js";
import { complain } from "../schema/fields.js";
import type { Geometric } from "./geometric.js";
import { depthOf, spanOf, undercutOf } from "./geometric.js";
import { SPEED_OF_LIGHT } from "./line.js";
import { MU_0, permittivityAt, RELAXATIONS } from "./materials.js";
import { roughnessSize } from "./roughness.js";
import type { CrossSection } from "./solver/cross-section.js";
import { isTooLarge } from "./solver/mesh.js";

/**
 * The largest ratio between any two dimensions of a line. It limits the size of the mesh and the solver's rounding
 * error.
 */
export const MAX_SIZE_RATIO = 1e6;
/**
 * An insulator may be thinner than that ratio allows by this further factor, because the mesh needs no cells as small
 * as its thickness.
 */
const INSULATOR_EXTRA_RATIO = 100;
/** Metal that is thicker than this many times its width is almost certainly a mistake in the units. */
const MAX_THICKNESS_RATIO = 20;

/** The same for a coating. */
const MAX_COATING_RATIO = 200;
/** An etched side may lean this far for its height. The sheared mesh loses accuracy on a flatter one. */
const MAX_LEAN = 2;

/** A key, and what is wrong with it. */
type GeometryFault = [key: string, text: string];

/** Two values that cannot both be right. */
function conflictIn(line: Geometric, more: Record<string, number>): GeometryFault | undefined {
  const { width, topWidth = width, thickness, spacing, mode, planeWidth, roughness } = line;
  const narrowest = minBy([["width", width] as const, ["gap", more.gap ?? Infinity] as const], ([, size]) => size);
  if (mode && !spacing) return ["mode", "is for a pair, and spacing is missing. Add the spacing, or remove the mode."];
  if (thickness > MAX_THICKNESS_RATIO * narrowest[1])
    return [
      "thickness",
      `is over ${MAX_THICKNESS_RATIO} times the width${more.gap ? " or the gap" : ""}: it is ${metres(thickness)}, and ${narrowest[0]} is ${metres(narrowest[1])}. Check its unit.`,
    ];
  if (topWidth > width)
    return [
      "topWidth",
      `is ${metres(topWidth)}, more than the width of ${metres(width)}. An etched strip is narrower at its top, and width is at its foot.`,
    ];
  if (undercutOf(line) > MAX_LEAN * thickness)
    return [
      "topWidth",
      `is ${metres(topWidth)}, too far under the width of ${metres(width)} for a thickness of ${metres(thickness)}. They may differ by up to ${2 * MAX_LEAN} thicknesses.`,
    ];
  if (2 * undercutOf(line) >= (more.groundWidth ?? Infinity))
    return [
      "topWidth",
      `is ${metres(topWidth)}, and as much etching would leave no top on a groundWidth of ${metres(more.groundWidth)}. Check both.`,
    ];
  if (line.coating && line.coating.thickness > MAX_COATING_RATIO * width)
    return [
      "coating.thickness",
      `is ${metres(line.coating.thickness)}, too far above the width of ${metres(width)}. Check its unit.`,
    ];
  if (spacing && planeWidth && planeWidth < spanOf(line))
    return [
      "planeWidth",
      `is ${metres(planeWidth)}, less than the ${metres(spanOf(line))} of two widths and the spacing. Widen it, or leave it out.`,
    ];
  if (thickness > 0 && roughnessSize(roughness) > thickness)
    return [
      typeof roughness === "number" ? "roughness" : "roughness.radius",
      `is more than the metal's thickness: ${metres(roughnessSize(roughness))} against ${metres(thickness)}. Check its unit.`,
    ];
  return undefined;
}

/** `more` are the dimensions specific to one model, by their dotted keys. */
export function checkGeometry(
  line: Geometric,
  section: () => CrossSection,
  context: Context,
  more: Record<string, number> = {},
): void {
  if (context.issues.length > 0) return;
  const { width, thickness, planeWidth, spacing, substrate, insulator, coating, above } = line;
  const fail = (key: string, text: string): never => complain(context, text, ...key.split("."));
  const given = {
    width,
    thickness,
    planeWidth,
    spacing,
    ...more,
    "substrate.height": substrate.height,
    "above.height": above?.height,
    "coating.thickness": coating?.thickness,
  };
  const sizes = Object.entries(given).flatMap(([key, size]) => (size ? [{ key, size }] : []));
  const [least, most] = [minBy(sizes, ({ size }) => size), maxBy(sizes, ({ size }) => size)];
  const tooFar = (outlier: typeof least, other: typeof least): never =>
    fail(
      outlier.key,
      `is ${metres(outlier.size)}, too far from the ${metres(other.size)} of ${other.key} for the field solver. Check the units: a bare number is in metres.`,
    );
  const layer = { key: "insulator.thickness", size: insulator?.thickness || width };
  // An insulator has limits of its own. Without one the width stands in for it, and passes them.
  const conflict = conflictIn(line, more);
  if (conflict) fail(...conflict);
  else if (most.size <= MAX_SIZE_RATIO * least.size && layer.size * INSULATOR_EXTRA_RATIO * MAX_SIZE_RATIO < most.size)
    tooFar(layer, most);
  else if (layer.size > MAX_SIZE_RATIO * least.size && layer.size > most.size) tooFar(layer, least);
  else if (most.size > MAX_SIZE_RATIO * least.size || isTooLarge(section())) {
    const middle = median(sizes.map(({ size }) => Math.log(size)));
    if (Math.log(most.size) - middle > middle - Math.log(least.size)) tooFar(most, least);
    else tooFar(least, most);
  }
  for (const [key, dielectric] of Object.entries({ substrate, coating, above }))
    if (dielectric?.at !== undefined && permittivityAt(dielectric, 1e3 * RELAXATIONS.to).re < 0.5)
      fail(
        `${key}.lossTangent`,
        `is too high for a causal dielectric of this permittivity at ${hertz(dielectric.at)}. Check both, or remove ${key}.at${key === "substrate" ? ", or give the loss as a resistivity" : ""}.`,
      );
}

/** A frequency above which a model no longer holds, and why. */
export type Limit = [frequency: number, cause: string];

/** The lowest of a substrate's modes that has a cutoff: a quarter wave across it on a ground plane, and else a half. */
export const slabMode = (line: Geometric, grounded: boolean): Limit => [
  SPEED_OF_LIGHT / ((grounded ? 4 : 2) * depthOf(line) * Math.sqrt(line.substrate.permittivity - 1)),
  "a substrate mode can propagate",
];

/** `fieldDepth` is how far the magnetic field goes into the substrate. */
export function rangeWarnings(
  name: string,
  line: Geometric,
  frequencies: number[],
  fieldDepth: number,
  limits: Limit[],
): string[] {
  const { resistivity = Infinity } = line.substrate;
  const eddies: Limit = [
    resistivity / (Math.PI * MU_0 * fieldDepth ** 2),
    `the substrate's skin depth is under ${withUnit(fieldDepth, "m")}, so it carries current and changes R and L`,
  ];
  const perfect = line.thickness === 0 && roughnessSize(line.roughness) > 0;
  return sentences(
    ...[eddies, ...limits].map(
      ([above, cause]) =>
        above > 0 &&
        largest(frequencies) > above &&
        `The ${name} model is outside its range above ${withUnit(above, "Hz")}: ${cause}.`,
    ),
    perfect &&
      "The line's roughness does nothing, since a thickness of 0 means perfect conductors. Give the thickness.",
  );
}
