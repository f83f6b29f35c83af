import { conventionalZo } from "../network/line-section.js";
import { estimator } from "./estimator.js";
import { CORRECTED, conventionalCoefficients } from "./linear.js";

/** One line's S-parameters, with its transitions neglected. Marks & Williams (5) to (9). */
export const conventional = estimator({
  id: "conventional",
  label: "Conventional",
  color: "#d55e00",
  needs: ["line", "reference"],
  estimate: (math, { line, reference }) => conventionalZo(math, line, reference),
  coefficients: (section, zo, reference) => conventionalCoefficients(section, zo, reference, CORRECTED),
});
