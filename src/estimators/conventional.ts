import type { Arithmetic } from "../math/arithmetic.js";
import { type Complex, ONE, square } from "../math/complex.js";
import type { LineSection } from "../network/line-section.js";

/** Zo from one line's S-parameters, neglecting its transitions. Marks & Williams (5), the root with Re Zo ≥ 0. */
export function conventionalZo<T>(math: Arithmetic<T>, { s11, s21 }: LineSection<T>, reference: Complex): T {
  const { add, sub, mul, div, sqrt } = math;
  const [plus, minus, transmitted] = [add(ONE, s11), sub(ONE, s11), mul(s21, s21)];
  const ratio = div(sub(mul(plus, plus), transmitted), sub(mul(minus, minus), transmitted));
  return sqrt(mul(square(reference), ratio));
}
