import { complex, ONE } from "../math/complex.js";
import { estimator } from "./estimator.js";

/** Zo from a small load's TRL-corrected reflection, taking its impedance to be its DC resistance. */
export const resistor = estimator({
  id: "resistor",
  label: "Resistor",
  color: "#cc79a7",
  needs: ["load"],
  estimate: ({ add, sub, mul, div }, { load: { reflection, resistance } }) =>
    mul(complex(resistance), div(sub(ONE, reflection), add(ONE, reflection))),
});
