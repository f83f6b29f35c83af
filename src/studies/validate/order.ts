/** The order of each formula's remainder, measured by shrinking the deviations. */
import { linearRegression, median, rootMeanSquare } from "simple-statistics";
import { indices, recordOf, thinned } from "../../base/lists.js";
import type { Value } from "../../engine/program.js";
import { type Coefficients, linearError, scaledTransitions } from "../../estimators/linear.js";
import type { Experiment, ExperimentPoint } from "../../experiment/experiment.js";
import { formulasAt } from "../../experiment/propagate.js";
import { inputName } from "../../experiment/random-sources.js";
import { sample } from "../../experiment/simulate.js";
import { drawTransitions } from "../../experiment/simulated-vna.js";
import { abs, type Complex, complex, sub } from "../../math/complex.js";
import { randomStream } from "../../math/random.js";
import { ELEMENTS, SIDES, type Transitions } from "../../network/two-port.js";
import { largestDeviation } from "../deviation-size.js";
import { clearance, exactErrors } from "./exact.js";
import { FORMULA_IDS, FORMULAS, type Formula } from "./formulas.js";

export interface Remainder {
  /** Null if the formula is exact for these transitions, so that no remainder can be measured. */
  order: number | null;
  /** `size` is the largest |ε|, and `remainder` the RMS of exact minus linear, as the median over frequency. */
  remainders: { size: number; remainder: number }[];
}

/** Enough directions of ε that no single one hides a term. */
const DRAWS = 16;
/** What rounding leaves in an exact error, away from half-wave points. */
const ROUNDING_OF_ERROR = 3e-14;

/** Directions of ε at each point, drawn from the scenario to keep its shared draws and means, or at random if it has none. */
function directions(experiment: Experiment): Transitions[][] {
  const draws = sample<string>(
    experiment,
    (context) => {
      const drawn = drawTransitions(context);
      return Object.fromEntries(
        SIDES.flatMap((side) => ELEMENTS.map((key): [string, Value] => [inputName(side, key), drawn[side][key]])),
      );
    },
    DRAWS,
  );
  const random = randomStream(experiment.seed, "directions");
  const each = (value: (name: string) => Complex): Transitions =>
    recordOf(SIDES, (side) => recordOf(ELEMENTS, (key) => value(inputName(side, key))));
  return draws.map((named) =>
    indices(DRAWS).map((trial) => {
      const scenarioDraw = each((name) => (named[name] as Complex[])[trial]);
      const chosen =
        largestDeviation(scenarioDraw) > 0 ? scenarioDraw : each(() => complex(random() - 0.5, random() - 0.5));
      return scaledTransitions(chosen, 1 / largestDeviation(chosen));
    }),
  );
}

function remainderAt(
  experiment: Experiment,
  point: ExperimentPoint,
  units: Transitions[],
  size: number,
): Record<Formula, number> {
  const formulas = formulasAt(point, experiment.length);
  const cases = units
    .map((unit) => scaledTransitions(unit, size))
    .map((transitions) => ({ transitions, exact: exactErrors(experiment, point, transitions) }));
  return recordOf(FORMULA_IDS, (id) =>
    rootMeanSquare(
      cases.map(({ transitions, exact }) =>
        abs(sub(exact[FORMULAS[id]] as Complex, linearError(formulas[id] as Coefficients, transitions))),
      ),
    ),
  );
}

/** `experiment` has only points at which the formulas are not singular. */
export function measureOrders(experiment: Experiment): Record<Formula, Remainder> {
  if (experiment.points.length === 0) return recordOf(FORMULA_IDS, () => ({ order: null, remainders: [] }));
  const points = thinned(experiment.points, 21);
  const units = directions({ ...experiment, points });
  const sizeScale = Math.min(1, 3 * median(points.map((point) => clearance(point, experiment.length))));
  const rows = indices(11).map((step) => {
    const size = sizeScale * 10 ** (-1 - step / 2);
    return { size, byPoint: points.map((point, at) => remainderAt(experiment, point, units[at], size)) };
  });
  return recordOf(FORMULA_IDS, (id) => {
    const remainders = rows.map(({ size, byPoint }) => ({
      size,
      remainder: median(byPoint.map((values) => values[id])),
    }));
    // The smallest sizes show the limit best, as long as the remainder stands clear of rounding.
    const usable = remainders.filter(({ remainder }) => remainder > ROUNDING_OF_ERROR / sizeScale).slice(-4);
    const order =
      usable.length < 2
        ? null
        : linearRegression(usable.map(({ size, remainder }) => [Math.log(size), Math.log(remainder)])).m;
    return { order, remainders };
  });
}
