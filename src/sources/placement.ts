import { abs, scale } from "../math/complex.js";
import { kitSource } from "./source.js";

export const placement = kitSource({
  key: "placement",
  label: "probe placement",
  help: "The standard deviation of the position along the line at which each probe lands, on every standard.",
  example: "2 um",
  dimension: "length",
  shape: "realNormal",
  scope: "measurement",
  step: 1e-8,
  wavesPerUnit: ({ gamma }) => Math.SQRT2 * abs(gamma),
  onPropagation: ({ math: { add, mul, exp }, point, draw }, factor, standard) =>
    mul(factor, exp(mul(scale(point.gamma, -1), add(draw(`${standard}.a`), draw(`${standard}.b`))))),
  onOnePort: ({ math: { mul, exp }, point, draw }, reflection, contact) =>
    mul(reflection, exp(mul(scale(point.gamma, -2), draw(contact)))),
});
