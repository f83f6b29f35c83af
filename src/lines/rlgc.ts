import { complex } from "../math/complex.js";
import { frequencyValue } from "../schema/common.js";
import { block, NOT_NEGATIVE, POSITIVE, quantity, together } from "../schema/fields.js";
import { angular, fromImmittances } from "./line.js";
import { permittivityAt } from "./materials.js";
import { lineKeys, lineModel } from "./model.js";

const schema = block({
  ...lineKeys("rlgc"),
  r: quantity("r", NOT_NEGATIVE).default(0).describe("The series resistance per metre, without the skin effect."),
  l: quantity("l", POSITIVE).describe(
    "The series inductance per metre, without the internal inductance that skin adds.",
  ),
  g: quantity("g", NOT_NEGATIVE)
    .default(0)
    .describe("The shunt conductance per metre, without the part that lossTangent adds."),
  c: quantity("c", POSITIVE).describe("The shunt capacitance per metre."),
  skin: quantity("r", NOT_NEGATIVE)
    .optional()
    .describe(
      "The skin-effect resistance per metre at the frequency skinAt. It grows as √f, and brings an equal internal reactance.",
    ),
  skinAt: frequencyValue.optional().describe("The frequency at which skin holds."),
  lossTangent: quantity("fraction", NOT_NEGATIVE)
    .default(0)
    .describe("The dielectric's loss tangent, which adds ω·c·lossTangent to the conductance."),
  lossTangentAt: frequencyValue
    .optional()
    .describe(
      "The frequency at which c and lossTangent hold. Both then vary with frequency as in a causal dielectric. Left out, both are constant.",
    ),
}).superRefine((line, context) => together(line, "skin", "skinAt", context));

/** R, L, G and C per metre. The skin resistance grows as √f and brings an equal internal reactance. */
export const rlgcLine = lineModel({
  name: "rlgc",
  help: "R, L, G and C per metre, with skin effect and dielectric loss.",
  schema,
  example: { r: "5 ohm/cm", l: "400 nH/m", c: "150 pF/m" },
  constants:
    ({ r, l, g, c, skin = 0, skinAt = 1, lossTangent, lossTangentAt }) =>
    (frequency) => {
      const omega = angular(frequency);
      const surface = skin * Math.sqrt(frequency / skinAt);
      const relative = permittivityAt({ permittivity: 1, lossTangent, at: lossTangentAt }, frequency);
      return fromImmittances(
        complex(r + surface, omega * l + surface),
        complex(g - omega * c * relative.im, omega * c * relative.re),
      );
    },
});
