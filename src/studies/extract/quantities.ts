/** Everything that gets a band, worked out in one way for a measurement, a simulated trial and a jackknife. */

import { keysOf, recordOf } from "../../base/lists.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import type { Named } from "../../experiment/simulate.js";
import { effectivePermittivity } from "../../lines/line.js";
import type { Arithmetic } from "../../math/arithmetic.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { ONE } from "../../math/complex.js";
import type { ExtractPoint } from "./result.js";

/** `series` is R + jωL, and `shunt` is G + jωC. */
export type Quantity = EstimatorId | "gamma" | "ereff" | "series" | "shunt";

/** R, L, G and C come from the estimate `leading`. */
export function quantitiesOf<T>(
  math: Arithmetic<T>,
  frequency: number,
  gamma: T,
  estimates: ByEstimator<T>,
  leading: EstimatorId | null,
): Named<Quantity, T> {
  const zo = leading && estimates[leading];
  return {
    ...estimates,
    gamma,
    ereff: math.mul(math.mul(gamma, gamma), effectivePermittivity(ONE, frequency)),
    // (16) and (15).
    ...(zo ? { series: math.mul(gamma, zo), shunt: math.div(gamma, zo) } : {}),
  };
}

/** The same of a finished point. */
export function quantitiesAt(point: ExtractPoint, leading: EstimatorId | null): Named<Quantity, Complex> {
  const known = keysOf(point.estimators).filter((id) => point.estimators[id]?.zo);
  const estimates = recordOf(known, (id) => point.estimators[id]?.zo as Complex);
  return point.gamma ? quantitiesOf(SCALAR, point.frequency, point.gamma, estimates, leading) : {};
}
