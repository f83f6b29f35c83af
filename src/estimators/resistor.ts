import type { Arithmetic } from "../math/arithmetic.js";
import { complex, ONE } from "../math/complex.js";

/** Zo from a small load's TRL-corrected reflection, taking its impedance to be its DC resistance. */
export function resistorZo<T>({ add, sub, mul, div }: Arithmetic<T>, reflection: T, resistance: number): T {
  return mul(complex(resistance), div(sub(ONE, reflection), add(ONE, reflection)));
}
