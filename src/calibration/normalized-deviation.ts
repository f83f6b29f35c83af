import { absSquared, type Complex, exp, scale, total } from "../math/complex.js";
import { PHASE_MARGIN, sineOfDegrees } from "../network/line-section.js";

/** A determinant below this fraction of its leading term is rounding error, so the kit is singular. */
const SINGULAR_DETERMINANT = 1e-14;

/**
 * The square of Marks's normalized standard deviation: the trace of the covariance of the multiline fit. With
 * u_i = e^(−2γ·l_i), `energy` is Σ|u_i|² and `overlap` is |Σu_i|². Without loss it is 2N/(N² − |Σu_i|²).
 */
export function normalizedVariance(count: number, energy: number, overlap: number): number {
  const determinant = count * energy - overlap;
  return determinant > SINGULAR_DETERMINANT * count * energy ? (count + energy) / determinant : Infinity;
}

/** The normalized variance, computed from each line's round-trip factor u_i = e^(−2γ·l_i). */
export function varianceOf(roundTrips: Complex[]): number {
  const energy = roundTrips.reduce((sum, u) => sum + absSquared(u), 0);
  return normalizedVariance(roundTrips.length, energy, absSquared(total(roundTrips)));
}

/** How much a set of lines, thru included, magnifies noise. One lossless pair gives 1/|sin βΔl|. */
export function normalizedDeviation(gamma: Complex, lengths: number[]): number {
  return Math.sqrt(varianceOf(lengths.map((length) => exp(scale(gamma, -2 * length)))));
}

/**
 * The normalized standard deviation of one lossless pair of lines at the customary phase margin. A kit with a larger
 * one is flagged as weak.
 */
export const WEAK_DEVIATION = 1 / sineOfDegrees(PHASE_MARGIN);
