/** Coplanar waveguide, with or without metal on the back. */

import type * as z from "zod";
import { metres, sentences } from "../base/text.js";
import { positiveLength } from "../schema/common.js";
import { block, complain, flag } from "../schema/fields.js";
import {
  coatingSchema,
  depthOf,
  insulatorSchema,
  layersOf,
  metalKeys,
  planeOf,
  sectionOf,
  solvedConstants,
  substrateKeys,
} from "./geometric.js";
import { checkGeometry, MAX_SIZE_RATIO, rangeWarnings, slabMode } from "./geometric-limits.js";
import { SPEED_OF_LIGHT } from "./line.js";
import { lineKeys, lineModel } from "./model.js";
import type { Conductor, CrossSection } from "./solver/cross-section.js";

const keys = block({
  ...lineKeys("cpw"),
  ...metalKeys,
  gap: positiveLength.describe("The width of each slot between the strip and the ground beside it."),
  groundWidth: positiveLength.default(250e-6).describe("The width of each of the two grounds beside the strip."),
  backMetal: flag()
    .default(false)
    .describe("Whether the substrate lies on a ground plane. If so, substrate.height is needed."),
  substrate: block({
    ...substrateKeys,
    height: positiveLength
      .optional()
      .describe("The thickness of the substrate. Left out, the substrate is infinitely thick."),
  }).describe("The dielectric under the strip and its grounds."),
  insulator: insulatorSchema,
  coating: coatingSchema,
});

const schema = keys.superRefine((line, context) => {
  const { gap, backMetal, planeWidth, substrate } = line;
  if (backMetal && !substrate.height) complain(context, "is missing. Back metal needs it.", "substrate", "height");
  if (!backMetal && planeWidth)
    complain(context, "is the width of the back metal. Add backMetal: true, or use groundWidth.", "planeWidth");
  checkGeometry(line, () => section(line), context, { gap, groundWidth: groundOf(line) });
});

/**
 * The ground width that is solved. A very large `groundWidth` is a way to ask for infinite grounds, so it is reduced to
 * the most that the solver can mesh.
 */
const groundOf = ({ width, gap, thickness, groundWidth }: z.output<typeof keys>): number =>
  Math.min(groundWidth, (MAX_SIZE_RATIO / 2) * Math.min(width, gap, thickness || Infinity));

function section(line: z.output<typeof keys>): CrossSection {
  const inner = line.width / 2 + line.gap;
  const ground: Conductor = { role: "ground", x: [inner, inner + groundOf(line)], y: [0, line.thickness] };
  const back = line.backMetal ? [planeOf(line, "below", depthOf(line), 2 * ground.x[1])] : [];
  return sectionOf(line, [ground, ...back], layersOf(line));
}

export const cpwLine = lineModel({
  name: "cpw",
  help: "Coplanar waveguide, from its cross-section.",
  schema,
  example: { width: "73 um", gap: "49 um", thickness: "1.5 um", substrate: { permittivity: 3.78 } },
  section,
  constants: (line) => solvedConstants(line, section(line)),
  warnings(line, frequencies) {
    const span = line.width + 2 * line.gap;
    const narrowed =
      groundOf(line) < line.groundWidth &&
      `line.groundWidth is ${metres(line.groundWidth)}, and is taken as ${metres(groundOf(line))}, the most that the field solver spans. A bare number is in metres.`;
    return sentences(narrowed).concat(
      rangeWarnings("cpw", line, frequencies, Math.min(span, depthOf(line)), [
        [
          SPEED_OF_LIGHT / (10 * span * Math.sqrt(line.substrate.permittivity)),
          "width + 2·gap exceeds a tenth of the wavelength in the substrate, so the line disperses",
        ],
        slabMode(line, line.backMetal),
      ]),
    );
  },
});
