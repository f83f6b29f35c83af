import type * as z from "zod";
import { metres } from "../base/text.js";
import { positiveLength } from "../schema/common.js";
import { block, complain } from "../schema/fields.js";
import {
  dielectricKeys,
  metalKeys,
  pairKeys,
  planeOf,
  sectionOf,
  solvedConstants,
  substrateKeys,
} from "./geometric.js";
import { checkGeometry, rangeWarnings } from "./geometric-limits.js";
import { SPEED_OF_LIGHT } from "./line.js";
import { lineKeys, lineModel } from "./model.js";
import type { CrossSection } from "./solver/cross-section.js";

const keys = block({
  ...lineKeys("stripline"),
  ...metalKeys,
  ...pairKeys,
  substrate: block({
    ...substrateKeys,
    height: positiveLength.describe(
      "The distance between the two ground planes, with the strip midway. If the line has the key above, it is the distance from the strip's underside to the lower plane.",
    ),
  }).describe(
    "The dielectric between the two ground planes. If the line has the key above, it is only the dielectric under the strip.",
  ),
  above: block({
    height: positiveLength.describe(
      "The distance from the strip's underside to the upper ground plane, which includes the strip's thickness.",
    ),
    ...dielectricKeys,
  })
    .optional()
    .describe(
      "The dielectric over and beside the strip. Give it if the strip is not midway between the planes, or lies between two materials.",
    ),
});

type Stripline = z.output<typeof keys>;

/** The thickest strip, as a fraction of the dielectric that holds it. A thicker one would touch a plane. */
const MAX_THICKNESS_FRACTION = 0.999;

const schema = keys.superRefine((line, context) => {
  const [holder, { height }] = line.above ? ["above", line.above] : ["substrate", line.substrate];
  if (line.thickness > MAX_THICKNESS_FRACTION * height)
    complain(
      context,
      `leaves the strip no room between the planes: it is ${metres(line.thickness)}, and ${holder}.height is ${metres(height)}. It must be less than that.`,
      "thickness",
    );
  else checkGeometry(line, () => section(line), context);
});

function section(line: Stripline): CrossSection {
  const { thickness, substrate, above } = line;
  if (!above) {
    const distance = (substrate.height - thickness) / 2;
    const planes = [planeOf(line, "below", distance), planeOf(line, "above", distance)];
    return sectionOf(line, planes, [{ y: [-Infinity, Infinity] }]);
  }
  const [below, over] = [planeOf(line, "below", substrate.height), planeOf(line, "above", above.height - thickness)];
  const planes = [below, over].map((plane) => ({ ...plane, x: below.x[1] > over.x[1] ? below.x : over.x }));
  return { ...sectionOf(line, planes, [{ y: [-Infinity, 0] }]), cover: [{ x: [0, Infinity], y: [0, Infinity] }] };
}

/** A strip between two joined planes: midway in one dielectric, or anywhere on the boundary of two. */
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
    const { substrate, above } = line;
    const height = substrate.height + (above?.height ?? 0);
    const permittivity = Math.max(substrate.permittivity, above?.permittivity ?? 1);
    const longest = Math.max(2 * height, 2 * line.width + (Math.PI * height) / 2);
    return rangeWarnings("stripline", line, frequencies, above ? substrate.height : height / 2, [
      [SPEED_OF_LIGHT / (longest * Math.sqrt(permittivity)), "a substrate mode can propagate"],
    ]);
  },
});
