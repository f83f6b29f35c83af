import { abs, scale } from "../math/complex.js";
import { kitSource } from "./source.js";

export const lengthSigma = kitSource({
  key: "lengthSigma",
  label: "line lengths",
  help: "The standard deviation of each line's real length about its stated length.",
  example: "2 um",
  dimension: "length",
  shape: "realNormal",
  scope: "measurement",
  step: 1e-8,
  wavesPerUnit: ({ gamma }) => abs(gamma),
  onPropagation: ({ math: { mul, exp }, point, draw }, factor, standard) =>
    mul(factor, exp(mul(scale(point.gamma, -1), draw(standard)))),
});
