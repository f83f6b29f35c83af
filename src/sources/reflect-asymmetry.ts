import { complex } from "../math/complex.js";
import { kitSource } from "./source.js";

export const reflectAsymmetry = kitSource({
  key: "reflectAsymmetry",
  label: "reflect asymmetry",
  help: "The standard deviation of the difference between the reflect standard's reflection coefficients at the two ports.",
  example: 0.01,
  dimension: "fraction",
  shape: "normal",
  scope: "kit",
  onReflect: ({ math: { add, sub, mul }, draw }, reflection, side) =>
    (side === "a" ? add : sub)(reflection, mul(complex(0.5), draw())),
});
