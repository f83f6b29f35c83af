import { abs, absSquared, type Complex, complex, isFiniteComplex, ZERO } from "../math/complex.js";

export type Interval = [number, number];

/** The covariance of the real and imaginary parts of a complex quantity. */
export interface Covariance {
  reRe: number;
  imIm: number;
  reIm: number;
}

export interface Moments extends Covariance {
  /** The trials with a finite value. */
  count: number;
  mean: Complex;
}

/** Statistics of a complex error. Each is null if no trial gave a finite value. */
export interface Summary {
  mean: Complex | null;
  /** The standard deviations of the real and the imaginary part. Null with fewer than two trials. */
  std: Complex | null;
  /** The correlation of the two parts. Null if either is constant. */
  correlation: number | null;
  rms: number | null;
  /** From the 2.5 % to the 97.5 % quantile. */
  interval: { re: Interval; im: Interval } | null;
  /** Quantiles of the magnitude. */
  p50: number | null;
  p95: number | null;
  /** Trials with no finite value. They are in none of the statistics above. */
  failed: number;
}

export const stdOf = ({ reRe, imIm }: Covariance): Complex => complex(Math.sqrt(reRe), Math.sqrt(imIm));

export function constantMoments(value: Complex, trials: number): Moments {
  return isFiniteComplex(value)
    ? { count: trials, mean: value, reRe: 0, imIm: 0, reIm: 0 }
    : { count: 0, mean: ZERO, reRe: 0, imIm: 0, reIm: 0 };
}

export const constantQuantiles = (z: Complex): number[] => [z.re, z.re, z.im, z.im, abs(z), abs(z)];

/** `quantiles` are the ends of the two intervals, then p50 and p95. */
export function summaryOf(moments: Moments, quantiles: number[], trials: number): Summary {
  const { count, mean, reRe, imIm, reIm } = moments;
  const failed = trials - count;
  if (count === 0)
    return { mean: null, std: null, correlation: null, rms: null, interval: null, p50: null, p95: null, failed };
  const std = stdOf(moments);
  return {
    mean,
    std: count > 1 ? std : null,
    correlation: std.re * std.im > 0 ? Math.max(-1, Math.min(1, reIm / (std.re * std.im))) : null,
    rms: Math.sqrt(absSquared(mean) + ((reRe + imIm) * (count - 1)) / count),
    interval: { re: [quantiles[0], quantiles[1]], im: [quantiles[2], quantiles[3]] },
    p50: quantiles[4],
    p95: quantiles[5],
    failed,
  };
}

/** A relative error below this is floating-point rounding. */
export const ROUNDING = 1e-12;
