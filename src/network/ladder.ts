import type { Arithmetic } from "../math/arithmetic.js";
import { type Complex, complex, div as divide, ONE, mul as times, ZERO } from "../math/complex.js";
import type { SParameters } from "./two-port.js";

/** Each kind of element, and what its value is. */
export const LADDER_ELEMENTS = {
  shuntC: "capacitance",
  shuntG: "conductance",
  seriesL: "inductance",
  seriesR: "resistance",
} as const;
export type LadderKind = keyof typeof LADDER_ELEMENTS;
export const LADDER_KINDS = Object.keys(LADDER_ELEMENTS) as LadderKind[];

export interface LadderElement<T> {
  kind: LadderKind;
  value: T;
}

/** The S-parameters of lumped elements, listed from the instrument to the line, by their normalized ABCD matrix. */
export function ladderScattering<T>(
  { of, add, sub, mul, div }: Arithmetic<T>,
  elements: LadderElement<T>[],
  omega: number,
  reference: Complex,
): SParameters<T> {
  let [a, b, c, d] = [of(ONE), of(ZERO), of(ZERO), of(ONE)];
  for (const { kind, value } of elements) {
    const rate = kind === "shuntC" || kind === "seriesL" ? complex(0, omega) : ONE;
    if (kind === "shuntC" || kind === "shuntG") {
      const admittance = mul(value, times(rate, reference));
      [a, c] = [add(a, mul(b, admittance)), add(c, mul(d, admittance))];
    } else {
      const impedance = mul(value, divide(rate, reference));
      [b, d] = [add(b, mul(a, impedance)), add(d, mul(c, impedance))];
    }
  }
  const [top, bottom] = [add(a, b), add(c, d)];
  const s21 = div(complex(2), add(top, bottom));
  return { s11: sub(mul(top, s21), ONE), s12: s21, s21, s22: sub(mul(add(b, d), s21), ONE) };
}
