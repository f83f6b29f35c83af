import { type Complex, complex, div, mul, scale, sqrt, square } from "../math/complex.js";

export const SPEED_OF_LIGHT = 299_792_458;

/** A line at one frequency. */
export interface LineConstants<T = Complex> {
  zo: T;
  gamma: T;
}

export type LineConstantsAt = (frequency: number) => LineConstants;

/** Per metre. */
export interface Rlgc<T = number> {
  r: T;
  l: T;
  g: T;
  c: T;
}

export const RLGC_KEYS = ["r", "l", "g", "c"] as const;

export const angular = (frequency: number): number => 2 * Math.PI * frequency;

/** From R + jωL and G + jωC. Taking the roots one by one keeps a lossless line off the branch cut. */
export function fromImmittances(series: Complex, shunt: Complex): LineConstants {
  const gamma = mul(sqrt(series), sqrt(shunt));
  return { zo: sqrt(div(series, shunt)), gamma: series.re === 0 && shunt.re === 0 ? complex(0, gamma.im) : gamma };
}

/** Marks & Williams (15) and (16). */
export function rlgcOf({ zo, gamma }: LineConstants, frequency: number): Rlgc {
  const [series, shunt] = [mul(gamma, zo), div(gamma, zo)];
  return { r: series.re, l: series.im / angular(frequency), g: shunt.re, c: shunt.im / angular(frequency) };
}

/** ε_eff = −(γc/ω)². */
export function effectivePermittivity(gamma: Complex, frequency: number): Complex {
  return scale(square(gamma), -((SPEED_OF_LIGHT / angular(frequency)) ** 2));
}

/** The frequencies within a band at which βl is a multiple of π. */
export function halfWaveFrequencies(beta: (frequency: number) => number, length: number, band: number[]): number[] {
  const halfWaves = (frequency: number): number => (beta(frequency) * length) / Math.PI;
  const found: number[] = [];
  // A half-wave point on an end of the band counts, to within rounding.
  let next = Math.max(1, Math.ceil(halfWaves(band[0]) - 1e-9));
  band.forEach((frequency, index) => {
    for (const reached = halfWaves(frequency) + 1e-9; next <= reached && found.length < 10_000; next++) {
      let [low, high] = [band[Math.max(0, index - 1)], frequency];
      while (high - low > 1e-14 * high) {
        const middle = (low + high) / 2;
        if (halfWaves(middle) < next) low = middle;
        else high = middle;
      }
      found.push(high);
    }
  });
  return found;
}
