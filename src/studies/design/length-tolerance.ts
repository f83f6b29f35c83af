import { maxBy } from "../../base/lists.js";
import { normalizedVariance } from "../../estimators/normalized-deviation.js";
import { absSquared, arg, type Complex, exp, scale, total, wrap } from "../../math/complex.js";

const varianceOf = (roundTrips: Complex[]): number =>
  normalizedVariance(
    roundTrips.length,
    roundTrips.reduce((sum, u) => sum + absSquared(u), 0),
    absSquared(total(roundTrips)),
  );

/**
 * The largest normalized variance when each length may be off by ±tolerance.
 *
 * The worst case turns every u = e^(−2γl) as far as it can towards one common direction. Which way each turns changes
 * only where that direction passes a u or its opposite, so the 2N sectors between those are tried, and the best refined.
 * With loss a length also changes |u|, so each line is then tried at both of its limits.
 */
export function worstOverLengths(gamma: Complex, lengths: number[], tolerance: number): number {
  const roundTrip = (length: number): Complex => exp(scale(gamma, -2 * length));
  const phases = lengths.map((length) => wrap(-2 * gamma.im * length));
  const limits = lengths.map((length) => [roundTrip(length - tolerance), roundTrip(length + tolerance)]);
  const turnedTowards = (direction: number): Complex[] =>
    phases.map((phase, line) => {
      const error = wrap(phase - direction) / (2 * gamma.im);
      return Math.abs(error) < tolerance ? roundTrip(lengths[line] + error) : limits[line][error < 0 ? 0 : 1];
    });
  const edges = phases.flatMap((phase) => [phase, wrap(phase + Math.PI)]).sort((a, b) => a - b);
  const directions = edges.map((edge, at) => (edge + (edges[at + 1] ?? edges[0] + 2 * Math.PI)) / 2);
  let worst = maxBy(directions.map(turnedTowards), varianceOf);
  for (let pass = 0; pass < 3; pass++) worst = maxBy([worst, turnedTowards(arg(total(worst)))], varianceOf);
  for (let pass = 0; pass < 2 && gamma.re !== 0; pass++) {
    limits.forEach((ends, line) => {
      worst = maxBy([worst, ...ends.map((end) => worst.with(line, end))], varianceOf);
    });
  }
  return varianceOf(worst);
}
