import type { Experiment } from "../../engine/experiment.js";
import type { Task } from "../../engine/task.js";
import { clearance } from "./exact.js";
import type { Formula } from "./formulas.js";
import { measureOrders, type Remainder } from "./order.js";
import { compareTerms, type Terms } from "./terms.js";

/** The checks of the formulas' algebra, which need no Monte Carlo. */
export const algebraTask: Task<Experiment, { formulas: Record<Formula, Remainder>; terms: Terms | null }> = {
  name: "algebra",
  run(experiment) {
    // Closer to a half-wave point than this, rounding swamps a numerical derivative.
    const regular = {
      ...experiment,
      points: experiment.points.filter((point) => clearance(point, experiment.length) > 1e-4),
    };
    return { formulas: measureOrders(regular), terms: compareTerms(regular) };
  },
};
