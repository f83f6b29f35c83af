/** First-order errors about ε = 0: Marks & Williams (6) to (9), (13) and (14). */
import { recordOf } from "../base/lists.js";
import { add, type Complex, complex, div, mul, ONE, scale, square, sub, ZERO } from "../math/complex.js";
import type { LineSection } from "../network/line-section.js";
import { type Deviations, ELEMENTS, NO_DEVIATIONS, SIDES, type Transitions } from "../network/two-port.js";

/** The relative error of Zo for a unit of each of the eight ε. */
export type Coefficients = Transitions;

/** Which of two misprints in the printed formulas to reproduce. */
export interface Misprints {
  /** (6) divides by Zo·Zr where Zo² belongs. */
  divisor: boolean;
  /** The second term of (9) has ε12B where ε21A belongs. */
  term: boolean;
}

export const CORRECTED: Misprints = { divisor: false, term: false };
export const PRINTED: Misprints = { divisor: true, term: true };

/** (6) to (9), collected by ε. Not finite on a lossless line at a half-wave point, where D1 = 0. */
export function conventionalCoefficients(
  { s11, s21 }: LineSection,
  zo: Complex,
  reference: Complex,
  misprints: Misprints,
): Coefficients {
  const [reflected, transmitted] = [square(s11), square(s21)];
  const d1 = sub(square(sub(ONE, s11)), transmitted); // (7)
  const divisor = mul(mul(zo, misprints.divisor ? reference : zo), d1);
  const perD2 = div(add(square(reference), square(zo)), divisor);
  const perD3 = div(sub(square(reference), square(zo)), divisor);
  // Each ε's factor in D2 (8) and in D3 (9), put into (6).
  const term = (inD2: Complex, inD3: Complex): Complex => add(mul(perD2, inD2), mul(perD3, inD3));
  return {
    a: {
      e11: term(ONE, s11),
      e12: term(s11, reflected),
      e21: term(s11, sub(misprints.term ? ZERO : reflected, transmitted)),
      e22: term(reflected, mul(s11, sub(reflected, transmitted))),
    },
    b: {
      e11: ZERO,
      e12: term(ZERO, sub(misprints.term ? reflected : ZERO, transmitted)),
      e21: ZERO,
      e22: term(transmitted, ZERO),
    },
  };
}

/**
 * (13) and (14): ε11 − ε22, with the given weight on each side. The three transition models agree to first order.
 */
export function comparisonCoefficients(weightA: number, weightB: number): Coefficients {
  const side = (weight: number): Deviations => ({ ...NO_DEVIATIONS, e11: complex(weight), e22: complex(0 - weight) });
  return { a: side(weightA), b: side(weightB) };
}

/**
 * sum + coefficient·deviation. It skips zero deviations, because most are zero and this runs many times at each
 * frequency.
 */
const plusProduct = (sum: Complex, coefficient: Complex, deviation: Complex): Complex =>
  deviation === ZERO ? sum : add(sum, mul(coefficient, deviation));

const plusSide = (sum: Complex, c: Deviations, e: Deviations): Complex =>
  plusProduct(plusProduct(plusProduct(plusProduct(sum, c.e11, e.e11), c.e12, e.e12), c.e21, e.e21), c.e22, e.e22);

export function linearError(coefficients: Coefficients, deviations: Transitions): Complex {
  return plusSide(plusSide(ZERO, coefficients.a, deviations.a), coefficients.b, deviations.b);
}

export function scaledTransitions(transitions: Transitions, factor: number): Transitions {
  return recordOf(SIDES, (side) => recordOf(ELEMENTS, (key) => scale(transitions[side][key], factor)));
}
