import { SCALAR } from "../math/arithmetic.js";
import { add, div, mul, ONE, sub, ZERO } from "../math/complex.js";
import type { Matrix } from "../math/matrix.js";
import { inverse, matrixOf, product } from "../math/matrix.js";
import type { Side, SParameters } from "./two-port.js";

/** The device between two error boxes. It solves for the waves and uses no cascade matrix, so it also works when S21 = 0. */
export function deembed({ s11, s12, s21, s22 }: SParameters, boxes: Record<Side, SParameters>): SParameters {
  // Rows are sides, and columns are the port that is driven.
  const [driven, returned] = [
    { a: ONE, b: ZERO, c: ZERO, d: ONE },
    { a: s11, b: s12, c: s21, d: s22 },
  ];
  const boxAt = (key: keyof Matrix): SParameters => (key === "a" || key === "b" ? boxes.a : boxes.b);
  const leaving = matrixOf((key) => div(sub(returned[key], mul(boxAt(key).s11, driven[key])), boxAt(key).s12));
  const entering = matrixOf((key) => add(mul(boxAt(key).s21, driven[key]), mul(boxAt(key).s22, leaving[key])));
  const { a, b, c, d } = product(SCALAR, leaving, inverse(SCALAR, entering));
  return { s11: a, s12: b, s21: c, s22: d };
}
