/** What the readings themselves show of errors that most benches do not have. */

import type { Complex } from "../../math/complex.js";

/** The reflect's S12 and S21. */
export type Leak = Record<"s12" | "s21", Complex>;

/** In seconds, of port 2 beyond port 1. Each is 0 where the data do not show it. */
export interface PortDelays {
  /** What all the lines share, with its standard uncertainty. */
  skew: number;
  skewSigma: number;
  /** What each line has beyond that. */
  drifts: number[];
  /** Those drifts, and also any that a contact's C or L would explain about as well. */
  possibleDrifts: number[];
}

export interface BenchSigns extends PortDelays {
  /** The largest crosstalk through the reflect, if it shows any. */
  largestLeak?: number;
}
