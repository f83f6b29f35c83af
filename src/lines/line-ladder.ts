/** A line as a ladder of positive R, L and C, which is passive and causal by construction. */

import { SCALAR } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import { add, complex, div, exp, log, mul, ONE, scale, sqrt, square, ZERO } from "../math/complex.js";
import type { LineSection } from "../network/line-section.js";
import { lineSection, mismatch } from "../network/line-section.js";
import type { LineConstants } from "./line.js";
import { angular, fromImmittances } from "./line.js";

/**
 * One term of R + jωL or, with the roles of the elements exchanged, of G + jωC. For the former: a resistor, an
 * inductor, the two in parallel with their corner at `omega`, or those and a capacitor that resonates at `omega`.
 */
export type LadderTerm =
  | { kind: "constant" }
  | { kind: "reactive" }
  | { kind: "relaxing"; omega: number }
  | { kind: "resonant"; omega: number; q: number };

/** `size` is per metre: in ohms or siemens for a constant, and else the inductance or capacitance at DC. */
export type SizedTerm = LadderTerm & { size: number };

export interface LineLadder {
  series: SizedTerm[];
  shunt: SizedTerm[];
  length: number;
  /** T sections. Infinity is the smooth line. */
  sections: number;
}

/** A term of size 1. */
export function termAt(term: LadderTerm, frequency: number): Complex {
  const omega = angular(frequency);
  if (term.kind === "constant") return ONE;
  if (term.kind === "reactive") return complex(0, omega);
  const ratio = omega / term.omega;
  return div(complex(0, omega), term.kind === "relaxing" ? complex(1, ratio) : complex(1 - ratio ** 2, ratio / term.q));
}

/** A uniform line's S-parameters. */
export const sectionOf = ({ zo, gamma }: LineConstants, length: number, reference: number): LineSection =>
  lineSection(SCALAR, mismatch(zo, complex(reference)), exp(scale(gamma, -length)));

/** The image impedance and propagation constant of the ladder, with which it is a uniform line between its ends. */
export function ladderConstants({ series, shunt, length, sections }: LineLadder, frequency: number): LineConstants {
  const [z, y] = [series, shunt].map((terms) =>
    terms.reduce((total, term) => add(total, scale(termAt(term, frequency), term.size)), ZERO),
  );
  const smooth = fromImmittances(z, y);
  if (sections === Infinity) return smooth;
  // A T section has sinh(Θ/2) = γd/2.
  const half = scale(smooth.gamma, length / sections / 2);
  const root = sqrt(add(ONE, square(half)));
  return { zo: mul(smooth.zo, root), gamma: scale(log(add(half, root)), (2 * sections) / length) };
}
