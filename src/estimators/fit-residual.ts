/** How far measured lines are from any lines of their stated lengths between two fixed error boxes. */
import { SCALAR } from "../math/arithmetic.js";
import { absSquared, type Complex, div, exp, mul, ONE, scale, sqrt, sub, ZERO } from "../math/complex.js";
import { determinant, type Matrix, matrixOf } from "../math/matrix.js";
import { leastSquaresResidual } from "../math/projection.js";
import { cascadeThrough, embed } from "../network/line-section.js";
import { S_KEYS, type Side, type SParameters, scatteringOf } from "../network/two-port.js";

/** The complex unknowns that the lines determine: three of each box, their joint transmission and γ, less the reflect's share. */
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
  const [a, b] = [scatteringOf(boxes.a), scatteringOf(boxes.b)];
  const misfit: Complex[] = [];
  const slopes: Complex[][] = Array.from({ length: UNKNOWNS }, () => []);
  lengths.forEach((length, line) => {
    const z = exp(scale(gamma, -length));
    const model = embed(SCALAR, a, { s11: ZERO, s21: z }, b);
    misfit.push(...S_KEYS.map((key) => sub(measured[line][key], model[key])));
    // With the loop E = z²/(1 − S22A·S22B·z²), S11 = S11A + S12A·S21A·S22B·E, and S22 likewise.
    const loop = div(mul(z, z), sub(ONE, mul(mul(a.s22, b.s22), mul(z, z))));
    const [echoA, echoB] = [mul(mul(a.s12, a.s21), loop), mul(mul(b.s12, b.s21), loop)];
    const [rest11, rest22] = [mul(echoA, b.s22), mul(echoB, a.s22)];
    const viaLoop = (factor: Complex): Complex[] =>
      [rest11, model.s12, model.s21, rest22].map((term) => mul(term, mul(factor, loop)));
    const plus = (terms: Complex[], more: Complex[]): Complex[] => terms.map((term, at) => SCALAR.add(term, more[at]));
    const columns = [
      [ONE, ZERO, ZERO, ZERO],
      [ZERO, ZERO, ZERO, ONE],
      plus([ZERO, ZERO, ZERO, echoB], viaLoop(b.s22)),
      plus([echoA, ZERO, ZERO, ZERO], viaLoop(a.s22)),
      [ZERO, model.s12, ZERO, rest22],
      [ZERO, ZERO, model.s21, rest22],
      plus([scale(rest11, 2), model.s12, model.s21, scale(rest22, 2)], viaLoop(scale(mul(a.s22, b.s22), 2))).map(
        (term) => scale(term, length),
      ),
    ];
    for (const [unknown, column] of columns.entries()) slopes[unknown].push(...column);
  });
  const residual = leastSquaresResidual(misfit, slopes);
  return lengths.map((_, line) => residual.slice(4 * line, 4 * line + 4).reduce((sum, z) => sum + absSquared(z), 0));
}
