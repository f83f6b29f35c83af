/**
 * The residuals of a multiline fit: how far the measured lines are from ideal lines of their stated lengths between two
 * fixed error boxes.
 */
import { SCALAR } from "../math/arithmetic.js";
import { add, type Complex, complex, div, exp, mul, ONE, scale, sqrt, sub, ZERO } from "../math/complex.js";
import { determinant, type Matrix, matrixOf } from "../math/matrix.js";
import { reduceToResidual } from "../math/projection.js";
import { cascadeThrough } from "../network/line-section.js";
import { type Side, type SParameters, scatteringOf } from "../network/two-port.js";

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
  const [a, b] = [scatteringOf(boxes.a), scatteringOf(boxes.b)];
  const [backA, backB, facing] = [mul(a.s12, a.s21), mul(b.s12, b.s21), mul(a.s22, b.s22)];
  const residuals: number[] = [];
  const slopes: number[][] = Array.from({ length: UNKNOWNS }, () => []);
  const put = (into: number[], s11: Complex, s12: Complex, s21: Complex, s22: Complex): number =>
    into.push(s11.re, s11.im, s12.re, s12.im, s21.re, s21.im, s22.re, s22.im);
  lengths.forEach((length, line) => {
    // The line between the boxes: with E = z/(1 − S22A·S22B·z²), S11 = S11A + S12A·S21A·S22B·z·E and S21 = S21A·S12B·E.
    const z = exp(scale(gamma, -length));
    const through = div(z, sub(ONE, mul(facing, mul(z, z))));
    const loop = mul(z, through);
    const echo11 = mul(mul(backA, b.s22), loop);
    const echo22 = mul(mul(backB, a.s22), loop);
    const s12 = mul(mul(b.s21, a.s12), through);
    const s21 = mul(mul(a.s21, b.s12), through);
    const reading = measured[line];
    put(
      residuals,
      sub(reading.s11, add(a.s11, echo11)),
      sub(reading.s12, s12),
      sub(reading.s21, s21),
      sub(reading.s22, add(b.s11, echo22)),
    );

    // The slopes along S11A, S11B, S22A, S22B, the logarithms of S21B and S12B, and γ.
    const viaA = mul(b.s22, loop);
    const viaB = mul(a.s22, loop);
    const echoed = scale(add(ONE, mul(facing, loop)), 2 * length);
    const direct = sub(echoed, complex(length));
    put(slopes[0], ONE, ZERO, ZERO, ZERO);
    put(slopes[1], ZERO, ZERO, ZERO, ONE);
    put(slopes[2], mul(echo11, viaA), mul(s12, viaA), mul(s21, viaA), add(mul(echo22, viaA), mul(backB, loop)));
    put(slopes[3], add(mul(echo11, viaB), mul(backA, loop)), mul(s12, viaB), mul(s21, viaB), mul(echo22, viaB));
    put(slopes[4], ZERO, s12, ZERO, echo22);
    put(slopes[5], ZERO, ZERO, s21, echo22);
    put(slopes[6], mul(echo11, echoed), mul(s12, direct), mul(s21, direct), mul(echo22, echoed));
  });
  reduceToResidual(residuals, slopes);
  return lengths.map((_, line) => residuals.slice(8 * line, 8 * line + 8).reduce((sum, part) => sum + part * part, 0));
}
