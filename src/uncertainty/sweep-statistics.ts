/** The statistics of what a fit leaves over, along a sweep. */

import { inner } from "../math/dense.js";

/** Beyond this many sigmas a Gaussian window's weight is negligible. */
const WINDOW_REACH = 4;

/** A weighted mean about each point, in a Gaussian window whose sigma is `share` of all the points. */
export function smoothed(values: number[], share: number, weights?: number[]): number[] {
  const sigma = share * values.length;
  const reach = Math.min(values.length, Math.ceil(WINDOW_REACH * sigma));
  const window = Array.from({ length: reach + 1 }, (_, distance) => Math.exp(-0.5 * (distance / sigma) ** 2));
  return values.map((_, centre) => {
    let total = 0;
    let totalWeight = 0;
    for (let at = Math.max(0, centre - reach); at <= Math.min(values.length - 1, centre + reach); at++) {
      const weight = window[Math.abs(at - centre)] * (weights?.[at] ?? 1);
      total += weight * values[at];
      totalWeight += weight;
    }
    return total / totalWeight;
  });
}

/** White noise gives an autocorrelation of more than this many standard errors once in 500 lags. */
const BEYOND_CHANCE = 2.5;

/**
 * How many neighbouring points count as one: the integral of the autocorrelation's magnitude, as far as that stands
 * above chance. Each point is a complex vector, with real and imaginary parts in turn, scaled to a common variance.
 */
export function correlationSpan(points: Float64Array[]): number {
  const energy = points.reduce((total, point) => total + inner(point, point), 0);
  if (!(energy > 0)) return 1;
  const chance = BEYOND_CHANCE / Math.sqrt((points.length * points[0].length) / 2);
  let span = 1;
  for (let lag = 1; lag < points.length >> 1; lag++) {
    let re = 0;
    let im = 0;
    for (let at = lag; at < points.length; at++) {
      const a = points[at];
      const b = points[at - lag];
      for (let part = 0; part < a.length; part += 2) {
        re += a[part] * b[part] + a[part + 1] * b[part + 1];
        im += a[part] * b[part + 1] - a[part + 1] * b[part];
      }
    }
    const correlation = Math.hypot(re, im) / energy;
    if (correlation <= chance) break;
    span += 2 * correlation;
  }
  return span;
}
