import { complex } from "../math/complex.js";
import { frequencyValue } from "../schema/common.js";
import { block, NOT_NEGATIVE, POSITIVE, quantity, together } from "../schema/fields.js";
import { angular, fromImmittances } from "./line.js";
import { permittivityAt } from "./materials.js";
import { lineKeys, lineModel } from "./model.js";

const schema = block({
  ...lineKeys("rlgc"),
  r: quantity("r", NOT_NEGATIVE).default(0),
  l: quantity("l", POSITIVE),
  g: quantity("g", NOT_NEGATIVE).default(0),
  c: quantity("c", POSITIVE),
  skin: quantity("r", NOT_NEGATIVE).optional().describe("Skin-effect resistance per metre at skinAt."),
  skinAt: frequencyValue.optional(),
  lossTangent: quantity("fraction", NOT_NEGATIVE).default(0),
  lossTangentAt: frequencyValue.optional().describe("Where c and lossTangent hold. With it the dielectric is causal."),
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
