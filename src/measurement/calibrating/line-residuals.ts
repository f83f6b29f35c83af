/**
 * The residuals of a multiline fit: how far the measured lines are from ideal lines of their stated lengths between two
 * fixed error boxes.
 */
import { SCALAR } from "../../math/arithmetic.js";
import { type Complex, div, mul, scale, sqrt } from "../../math/complex.js";
import { inner } from "../../math/dense.js";
import { determinant, type Matrix, matrixOf } from "../../math/matrix.js";
import { cascadeThrough } from "../../network/line-section.js";
import type { Side, SParameters } from "../../network/two-port.js";
import { jacobianOf, misfitColumnOf, standardsOf } from "./jacobian.js";
import { READING } from "./junctions.js";

/**
 * The number of complex unknowns that the lines determine: three for each error box, their joint transmission and γ,
 * minus the one that only the reflect can determine.
 */
const UNKNOWNS = 7;

/** The real degrees of freedom of the residual. */
export const residualFreedom = (lines: number): number => 2 * (4 * lines - UNKNOWNS);

/**
 * Gives the boxes their missing factors: A is made reciprocal, with the sign that puts its S21 nearest to `near`,
 * and B then completes the measured thru.
 */
export function scaleBoxes(
  boxes: Record<Side, Matrix>,
  thru: Matrix,
  thruGammaLength: Complex,
  near: Complex,
): Record<Side, Matrix> {
  const root = sqrt(determinant(SCALAR, boxes.a));
  const divisor = mul(div(boxes.a.d, root), near).re < 0 ? scale(root, -1) : root;
  const a = matrixOf((key) => div(boxes.a[key], divisor));
  const excess = div(cascadeThrough(a, thruGammaLength, boxes.b).d, thru.d);
  return { a, b: matrixOf((key) => mul(boxes.b[key], excess)) };
}

/**
 * Each line's sum of squared S-parameter residuals. One Gauss-Newton step from the closed-form solution makes them
 * those of least squares, so that their expected total is `residualFreedom` times the noise's sigma squared.
 */
export function lineResiduals(
  measured: SParameters[],
  lengths: number[],
  gamma: Complex,
  boxes: Record<Side, Matrix>,
): number[] {
  const model = { boxes, gamma };
  const standards = standardsOf(model, { measured, lengths });
  const residual = misfitColumnOf(
    measured,
    standards.map((standard) => standard?.s),
  );
  jacobianOf(model, lengths, standards).reduceToResidual(residual);
  return lengths.map((_, line) => {
    const ofLine = residual.subarray(READING * line, READING * (line + 1));
    return inner(ofLine, ofLine);
  });
}
