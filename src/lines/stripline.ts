import type * as z from "zod";
import { positiveLength } from "../schema/common.js";
import { block, complain } from "../schema/fields.js";
import { metalKeys, planeOf, solvedConstants, stripOf, substrateKeys } from "./geometric.js";
import { checkGeometry, rangeWarnings } from "./geometric-limits.js";
import { SPEED_OF_LIGHT } from "./line.js";
import { lineKeys, lineModel } from "./model.js";
import type { CrossSection } from "./solver/cross-section.js";

const keys = block({
  ...lineKeys("stripline"),
  ...metalKeys,
  substrate: block({ ...substrateKeys, height: positiveLength.describe("The gap between the planes.") }),
});

const schema = keys.superRefine((line, context) => {
  if (line.thickness > MAX_THICKNESS_FRACTION * line.substrate.height)
    complain(
      context,
      "leaves the strip no room between the planes. It must be less than substrate.height.",
      "thickness",
    );
  else checkGeometry(line, () => section(line), context);
});

/** The thickest strip, as a fraction of the gap between the planes. A thicker one would touch them. */
const MAX_THICKNESS_FRACTION = 0.999;

function section(line: z.output<typeof keys>): CrossSection {
  const distance = (line.substrate.height - line.thickness) / 2;
  return {
    conductors: [stripOf(line), planeOf(line, "below", distance), planeOf(line, "above", distance)],
    layers: [{ y: [-Infinity, Infinity] }],
  };
}

/** A strip midway between two joined planes, all in one dielectric. */
export const striplineLine = lineModel({
  name: "stripline",
  help: "Stripline, from its cross-section.",
  schema,
  example: {
    width: "120 um",
    thickness: "15 um",
    metalResistivity: 1.72e-8,
    substrate: { height: "300 um", permittivity: 3.5 },
  },
  section,
  constants: (line) => solvedConstants(line, section(line)),
  warnings(line, frequencies) {
    const { height, permittivity } = line.substrate;
    const longest = Math.max(2 * height, 2 * line.width + (Math.PI * height) / 2);
    return rangeWarnings("stripline", line, frequencies, height / 2, [
      [SPEED_OF_LIGHT / (longest * Math.sqrt(permittivity)), "a substrate mode can propagate"],
    ]);
  },
});
