import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { clearance } from "./exact.js";
import type { Formula } from "./formulas.js";
import { measureOrders, type Remainder } from "./order.js";
import { compareTerms, type FormulaTerms } from "./terms.js";

/** Closer to a half-wave point than this, rounding swamps a numerical derivative. */
const MIN_HALF_WAVE_CLEARANCE = 1e-4;

/** The checks of the formulas' algebra, which need no Monte Carlo. */
export const algebraTask: Task<Experiment, { formulas: Record<Formula, Remainder>; terms: FormulaTerms | null }> = {
  name: "algebra",
  run(experiment) {
    const regular = {
      ...experiment,
      points: experiment.points.filter((point) => clearance(point, experiment.length) > MIN_HALF_WAVE_CLEARANCE),
    };
    return { formulas: measureOrders(regular), terms: compareTerms(regular) };
  },
};
