import { complex } from "../math/complex.js";
import { frequencyValue, impedance } from "../schema/common.js";
import {
  block,
  complain,
  complexQuantity,
  excludes,
  NOT_NEGATIVE,
  POSITIVE,
  quantity,
  together,
  word,
} from "../schema/fields.js";
import { angular, SPEED_OF_LIGHT } from "./line.js";
import { lineKeys, lineModel, MODEL_HELP } from "./model.js";

const schema = block({
  ...lineKeys("ideal"),
  model: word("ideal").default("ideal").describe(MODEL_HELP),
  zo: impedance
    .optional()
    .describe(
      "The line's true characteristic impedance, which may be complex. It may be left out only to design a multiline kit.",
    ),
  ereff: quantity("number", POSITIVE)
    .optional()
    .describe("The effective relative permittivity, which sets the phase constant β = ω·√ereff/c."),
  loss: quantity("attenuation", NOT_NEGATIVE)
    .optional()
    .describe("The attenuation constant α. A bare number is in Np/m, and a file may give a unit, as in 0.3 dB/cm."),
  lossAt: frequencyValue
    .optional()
    .describe(
      "The frequency at which loss holds. The loss then grows as √f. Left out, the loss is the same at every frequency.",
    ),
  gamma: complexQuantity("propagation", NOT_NEGATIVE)
    .optional()
    .describe(
      "The propagation constant α + jβ at the frequency gammaAt, in place of ereff and loss. β is proportional to frequency, and α is constant.",
    ),
  gammaAt: frequencyValue.optional().describe("The frequency at which gamma holds."),
})
  .superRefine((line, context) => {
    together(line, "gamma", "gammaAt", context);
    excludes(line, "gamma", ["ereff", "loss", "lossAt"], context);
    if (line.gamma && line.gamma.im <= 0) complain(context, "must have β above 0, as in 3.5+324j.", "gamma");
    if (!line.gamma && line.ereff === undefined)
      complain(context, "is missing. Give ereff, or gamma and gammaAt.", "ereff");
  })
  .transform((line) => (line.gamma ? line : { ...line, loss: line.loss ?? 0 }));

/** Stands in for a Zo that was left out, where only γ is used. */
const ANY_ZO = complex(50);

/** A constant Zo, with β proportional to frequency. */
export const idealLine = lineModel({
  name: "ideal",
  help: "A constant Zo, with β proportional to frequency.",
  schema,
  example: { zo: "50 ohm", ereff: 5.2, loss: "1 dB/cm", lossAt: "10 GHz" },
  constants({ zo = ANY_ZO, ereff = Number.NaN, loss = 0, lossAt, gamma, gammaAt }) {
    if (gamma && gammaAt) return (frequency) => ({ zo, gamma: complex(gamma.re, (gamma.im * frequency) / gammaAt) });
    return (frequency) => ({
      zo,
      gamma: complex(
        lossAt ? loss * Math.sqrt(frequency / lossAt) : loss,
        (angular(frequency) * Math.sqrt(ereff)) / SPEED_OF_LIGHT,
      ),
    });
  },
});
