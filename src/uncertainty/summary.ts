/** What is quoted of an uncertain value: its standard uncertainty, its 95 % interval and its budget. */

import type { Interval } from "../engine/summary.js";
import type { Complex } from "../math/complex.js";
import { complex, ONE, PARTS } from "../math/complex.js";
import { NORMAL_95, NORMAL_95_IN_A_PLANE } from "../math/coverage.js";
import type { Uncertain } from "./uncertain.js";

/** The 95 % intervals of a real and an imaginary part. */
export type ComplexInterval = Record<"re" | "im", Interval>;

/** An interval reaches this many standard uncertainties to each side. */
export const COVERAGE_FACTOR = NORMAL_95;

/** Of the real part and of the imaginary part, of the value times an exact `factor`. JCGM 100, (10). */
export function standardUncertainty({ slopes }: Uncertain, factor = ONE): Complex {
  let re = 0;
  let im = 0;
  for (let at = 0; at < slopes.length; at += 2) {
    re += (factor.re * slopes[at] - factor.im * slopes[at + 1]) ** 2;
    im += (factor.re * slopes[at + 1] + factor.im * slopes[at]) ** 2;
  }
  return complex(Math.sqrt(re), Math.sqrt(im));
}

export const subtractInQuadrature = (whole: number, part: number): number =>
  Math.sqrt(Math.max(0, whole ** 2 - part ** 2));

/** The correlation coefficient of the real and the imaginary part. It is 0 if either is exact. */
export function correlationOfParts(quantity: Uncertain): number {
  const [{ slopes }, { re, im }] = [quantity, standardUncertainty(quantity)];
  let covariance = 0;
  for (let at = 0; at < slopes.length; at += 2) covariance += slopes[at] * slopes[at + 1];
  return covariance / (re * im) || 0;
}

/** Null if the value or its uncertainty is not finite. */
export function intervalOf(quantity: Uncertain): ComplexInterval | null {
  const [{ value }, { re, im }] = [quantity, standardUncertainty(quantity)];
  if (!Number.isFinite(value.re + value.im + re + im)) return null;
  return {
    re: [value.re - COVERAGE_FACTOR * re, value.re + COVERAGE_FACTOR * re],
    im: [value.im - COVERAGE_FACTOR * im, value.im + COVERAGE_FACTOR * im],
  };
}

/** The standard uncertainties behind an interval. Early results have lopsided ones, and then the far end counts. */
export function sigmasOf(value: Complex, interval: ComplexInterval): Complex {
  const [re, im] = PARTS.map((part) => Math.max(value[part] - interval[part][0], interval[part][1] - value[part]));
  return complex(re / COVERAGE_FACTOR, im / COVERAGE_FACTOR);
}

/**
 * The radius that holds 95 % of a complex error. It is exact for an error along one line and for one that is alike in
 * all directions, and up to 5 % too large between those.
 */
export function radius95(quantity: Uncertain): number {
  const [{ re, im }, correlation] = [standardUncertainty(quantity), correlationOfParts(quantity)];
  const [mean, split] = [(re ** 2 + im ** 2) / 2, Math.hypot((re ** 2 - im ** 2) / 2, correlation * re * im)];
  return Math.sqrt(NORMAL_95 ** 2 * (mean + split) + (NORMAL_95_IN_A_PLANE ** 2 - NORMAL_95 ** 2) * (mean - split));
}

/** Standard uncertainties by the name of their source. They add in quadrature to the whole. */
export type Budget<Name extends string = string> = Partial<Record<Name, Complex>>;

/** `names` has one entry for each source, and sources of one name are taken together. Those with no effect are left out. */
export function budgetOf<Name extends string>({ slopes }: Uncertain, names: readonly Name[]): Budget<Name> {
  const budget: Budget<Name> = {};
  let re = 0;
  let im = 0;
  for (let source = 0; 2 * source < slopes.length; source++) {
    re += slopes[2 * source] ** 2;
    im += slopes[2 * source + 1] ** 2;
    const name = names[source];
    if (names[source + 1] === name && 2 * source + 2 < slopes.length) continue;
    const before = budget[name] ?? complex(0);
    if (re + im > 0) budget[name] = complex(Math.sqrt(re + before.re ** 2), Math.sqrt(im + before.im ** 2));
    re = im = 0;
  }
  return budget;
}
