import { angular } from "../lines/line.js";
import type { Arithmetic } from "../math/arithmetic.js";
import { complex } from "../math/complex.js";

/** Zo = γ/(G + jωC), with C and G per metre known from elsewhere. Marks & Williams (15), solved for Zo. */
export function capacitanceZo<T>(math: Arithmetic<T>, gamma: T, frequency: number, c: T, g: number): T {
  return math.div(gamma, math.add(complex(g), math.mul(complex(0, angular(frequency)), c)));
}
