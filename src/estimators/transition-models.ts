import type { Arithmetic } from "../math/arithmetic.js";
import { complex } from "../math/complex.js";
import type { Matrix } from "../math/matrix.js";
import { determinant } from "../math/matrix.js";

export const TRANSITION_MODELS = ["symmetric", "shunt-series", "series-shunt"] as const;
export type TransitionModel = (typeof TRANSITION_MODELS)[number];

const FOUR = complex(4);

/**
 * The calibration comparison estimate: the ratio of the impedances on the two sides of an error box, which need be
 * known only up to a factor. For AQ that is Zo/Zr. For A alone it is the estimate over the true Zo.
 */
export function impedanceRatio<T>(math: Arithmetic<T>, box: Matrix<T>, model: TransitionModel): T {
  const { add, sub, mul, div } = math;
  const [along, across] = [add(box.a, box.d), add(box.b, box.c)];
  const [sum, difference] = [add(along, across), sub(along, across)];
  switch (model) {
    case "symmetric":
      return div(sum, difference);
    case "shunt-series":
      return div(mul(sum, sum), mul(FOUR, determinant(math, box)));
    case "series-shunt":
      return div(mul(FOUR, determinant(math, box)), mul(difference, difference));
  }
}
