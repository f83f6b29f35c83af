import { angular } from "../lines/line.js";
import { complex } from "../math/complex.js";
import { estimatorWithPrior } from "./estimator.js";

/** Zo = γ/(G + jωC), with C and G per metre known from elsewhere. Marks & Williams (15), solved for Zo. */
export const capacitance = estimatorWithPrior({
  id: "capacitance",
  label: "Capacitance",
  color: "#e69f00",
  needs: ["gamma"],
  prior: {
    dimension: "c",
    help: "The line's capacitance per metre, if you know it from elsewhere. It adds the estimate Zo = γ/(G + jωC).",
    extras: { conductance: "g" },
    keyHelp: {
      value: "C, the capacitance per metre that the estimate assumes at every frequency.",
      conductance: "G, the conductance per metre that the estimate assumes at every frequency.",
    },
  },
  estimate: ({ add, mul, div }, { gamma, frequency }, { value, conductance }) =>
    div(gamma, add(complex(conductance), mul(complex(0, angular(frequency)), value))),
});
