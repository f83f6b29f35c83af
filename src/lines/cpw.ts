/** Quasi-static coplanar waveguide on a thick substrate. docs/line-models.md gives the formulas and their range. */

import type * as z from "zod";
import { largest } from "../base/lists.js";
import { add, type Complex, complex, div, exp, mul, ONE, scale, sqrt, sub, ZERO } from "../math/complex.js";
import { lengthValue, positiveLength } from "../schema/common.js";
import { block, complain, NOT_NEGATIVE, POSITIVE, quantity } from "../schema/fields.js";
import type { LineConstantsAt } from "./line.js";
import { angular, fromImmittances, SPEED_OF_LIGHT } from "./line.js";
import { lineKeys, lineModel } from "./model.js";

const MU_0 = 1.25663706212e-6;
const EPSILON_0 = 1 / (MU_0 * SPEED_OF_LIGHT ** 2);

const permittivity = quantity("number", { least: 1 });

const schema = block({
  ...lineKeys("cpw"),
  width: positiveLength.describe("Of the centre conductor."),
  gap: positiveLength,
  thickness: lengthValue.default(0).describe("Of the metal. 0 means thin perfect conductors."),
  groundWidth: positiveLength.default(250e-6).describe("Of each ground. It sets their DC resistance."),
  metalResistivity: quantity("resistivity", NOT_NEGATIVE).default(2.44e-8).describe("Default: gold."),
  substrate: block({
    permittivity,
    resistivity: quantity("resistivity", POSITIVE).optional().describe("Leave it out for an insulator."),
    lossTangent: quantity("fraction", NOT_NEGATIVE).default(0),
  }),
  insulator: block({ thickness: lengthValue, permittivity: permittivity.default(3.9) })
    .optional()
    .describe("An oxide or depletion layer under the metal."),
}).superRefine((line, context) => {
  if (line.thickness > Math.min(line.width, line.gap)) {
    complain(
      context,
      "exceeds the width or the gap, where the model fails. Check its unit, or use a table from a field solver.",
      "thickness",
    );
  }
});

type CpwLine = z.output<typeof schema>;

/** The complete elliptic integral K(k), by the arithmetic-geometric mean. */
function ellipticK(modulus: number): number {
  let [a, b] = [1, Math.sqrt(1 - modulus ** 2)];
  for (let step = 0; step < 12; step++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return Math.PI / (2 * a);
}

const modulusOf = ({ width, gap }: CpwLine): number => width / (width + 2 * gap);

/** R over the surface resistance once the skin is thin, for strip and grounds together (Owyang and Wu; Ghione). */
function crowding(line: CpwLine): number {
  const k = modulusOf(line);
  const edge = (span: number): number =>
    (Math.PI + Math.log((4 * Math.PI * span * (1 - k)) / (line.thickness * (1 + k)))) / span;
  return (edge(line.width) + edge(line.width + 2 * line.gap)) / (4 * (1 - k ** 2) * ellipticK(k) ** 2);
}

/** R_dc·x·coth x, the impedance of a slab, with x chosen so that it tends to (1 + j)·Rs times the crowding. */
function conductorImpedance(line: CpwLine, omega: number): Complex {
  const { width, thickness, groundWidth, metalResistivity } = line;
  if (thickness === 0 || metalResistivity === 0) return ZERO;
  const dcResistance = (metalResistivity / thickness) * (1 / width + 1 / (2 * groundWidth));
  const skin = scale(sqrt(complex(0, omega * MU_0 * metalResistivity)), crowding(line));
  const decay = exp(scale(skin, -2 / dcResistance));
  return mul(skin, div(add(ONE, decay), sub(ONE, decay)));
}

/** The lower half-space, in series with the parallel-plate capacitance of any layer under strip and grounds. */
function substrateAdmittance(
  { width, groundWidth, substrate, insulator }: CpwLine,
  shape: number,
  omega: number,
): Complex {
  const susceptivity = omega * EPSILON_0 * substrate.permittivity;
  const conductivity = 1 / (substrate.resistivity ?? Infinity) + susceptivity * substrate.lossTangent;
  const bulk = scale(complex(conductivity, susceptivity), shape);
  if (!insulator || insulator.thickness === 0) return bulk;
  const plates = (EPSILON_0 * insulator.permittivity) / insulator.thickness / (1 / width + 1 / (2 * groundWidth));
  const layer = complex(0, omega * plates);
  return div(mul(bulk, layer), add(bulk, layer));
}

function constants(line: CpwLine): LineConstantsAt {
  const k = modulusOf(line);
  // Conformal mapping: each half-space has the capacitance ε·2K(k)/K(k′). The slots' walls add two plate capacitors.
  const shape = (2 * ellipticK(k)) / ellipticK(Math.sqrt(1 - k ** 2));
  const inAir = shape + (2 * line.thickness) / line.gap;
  const externalInductance = MU_0 / (inAir + shape);
  return (frequency) => {
    const omega = angular(frequency);
    return fromImmittances(
      add(conductorImpedance(line, omega), complex(0, omega * externalInductance)),
      add(substrateAdmittance(line, shape, omega), complex(0, omega * EPSILON_0 * inAir)),
    );
  };
}

function warnings({ width, gap, thickness, substrate, insulator }: CpwLine, frequencies: number[]): string[] {
  const highest = largest(frequencies);
  const span = width + 2 * gap;
  const wavelength = SPEED_OF_LIGHT / (highest * Math.sqrt(substrate.permittivity));
  const substrateSkinDepth = Math.sqrt((2 * (substrate.resistivity ?? Infinity)) / (angular(highest) * MU_0));
  const limits: [boolean, string][] = [
    [span > wavelength / 10, "width + 2·gap exceeds a tenth of the wavelength in the substrate, so the line disperses"],
    [span > substrateSkinDepth, "the substrate's skin depth is less than width + 2·gap, so it carries current"],
    [thickness > Math.min(width, gap) / 5, "the metal is thicker than a fifth of the width or the gap"],
    [
      (insulator?.thickness ?? 0) > Math.min(width, gap) / 10,
      "the insulator is thicker than a tenth of the width or the gap",
    ],
  ];
  return limits.filter(([beyond]) => beyond).map(([, cause]) => `The cpw model is outside its range: ${cause}.`);
}

export const cpwLine = lineModel({
  name: "cpw",
  schema,
  example: { width: "73 um", gap: "49 um", thickness: "1.5 um", substrate: { permittivity: 3.78 } },
  constants,
  warnings,
});
