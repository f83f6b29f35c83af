/** The multiline figure of merit, tabulated so that a search can judge a set in a few operations. */

import { mean } from "simple-statistics";
import { indices } from "../../base/lists.js";
import { normalizedVariance } from "../../calibration/normalized-deviation.js";
import { type Complex, exp, scale } from "../../math/complex.js";
import { worstOverLengths } from "./length-tolerance.js";

/**
 * A set is better only if its value is under the best times this factor, so that rounding error cannot count as a gain.
 */
export const IMPROVEMENT_FACTOR = 1 - 1e-12;

/** Sets whose worst values are within this factor are equal, and their means decide. */
export const TIE_FACTOR = 1 + 1e-10;

/** `chosen` are rows of the table, which lists the fixed lengths first and then the candidates. */
export interface CandidateSet {
  chosen: number[];
  variance: number;
}

/** The sums Σu and Σ|u|² of a part of a set, for each column. */
export interface Sums {
  re: Float64Array;
  im: Float64Array;
  energy: Float64Array;
}

/**
 * Holds u = e^(−2γl) for each length and each column, a column being one γ at which a set is judged. Columns that
 * rule a set out move to the front of `order`, since they are likely to rule out the next one too.
 */
export class MeritTable {
  readonly columns: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly order: Int32Array;
  /** Counts column operations, as a bound on work that is the same on every machine. */
  work = 0;

  constructor(
    readonly gammas: Complex[],
    readonly lengths: number[],
    readonly lengthTolerance: number,
  ) {
    this.columns = gammas.length;
    this.re = new Float64Array(lengths.length * this.columns);
    this.im = new Float64Array(lengths.length * this.columns);
    this.order = Int32Array.from(gammas, (_, column) => column);
    lengths.forEach((length, line) => {
      gammas.forEach((gamma, column) => {
        const at = line * this.columns + column;
        ({ re: this.re[at], im: this.im[at] } = exp(scale(gamma, -2 * length)));
      });
    });
  }

  emptySums(): Sums {
    return {
      re: new Float64Array(this.columns),
      im: new Float64Array(this.columns),
      energy: new Float64Array(this.columns),
    };
  }

  addLine(from: Sums, line: number, to: Sums): void {
    const { re, im, columns } = this;
    for (let column = 0, at = line * columns; column < columns; column++, at++) {
      to.re[column] = from.re[column] + re[at];
      to.im[column] = from.im[column] + im[at];
      to.energy[column] = from.energy[column] + re[at] * re[at] + im[at] * im[at];
    }
    this.work += columns;
  }

  sumsOf(lines: number[]): Sums {
    const sums = this.emptySums();
    for (const line of lines) this.addLine(sums, line, sums);
    return sums;
  }

  /** Moves the column at `place` in `order` towards the front, after it has ruled a set out. */
  promote(place: number): void {
    const { order } = this;
    const column = order[place];
    for (let at = place; at > place >> 2; at--) order[at] = order[at - 1];
    order[place >> 2] = column;
    this.work += place + 1;
  }

  /** The largest variance of `others` with one more line, or Infinity as soon as it is known to reach `limit`. */
  varianceWith(others: number[], sums: Sums, line: number, limit: number): number {
    const { re, im, order, columns, lengthTolerance } = this;
    const count = others.length + 1;
    let worst = 0;
    for (let place = 0; place < columns; place++) {
      const column = order[place];
      const at = line * columns + column;
      const sumRe = sums.re[column] + re[at];
      const sumIm = sums.im[column] + im[at];
      const energy = sums.energy[column] + re[at] * re[at] + im[at] * im[at];
      let variance = normalizedVariance(count, energy, sumRe * sumRe + sumIm * sumIm);
      if (
        lengthTolerance > 0 &&
        variance < limit &&
        this.couldExceed(worst, column, count, energy, Math.hypot(sumRe, sumIm))
      ) {
        const lengths = [...others, line].map((index) => this.lengths[index]);
        variance = worstOverLengths(this.gammas[column], lengths, lengthTolerance);
        this.work += 150 * count ** 2 + 2 ** Math.min(13, count + 1);
      }
      if (variance >= limit) {
        this.promote(place);
        return Infinity;
      }
      if (variance > worst) worst = variance;
    }
    this.work += columns;
    return worst;
  }

  variance(lines: number[]): number {
    const others = lines.slice(1);
    return this.varianceWith(others, this.sumsOf(others), lines[0], Infinity);
  }

  /** Whether a set beats the best so far: by its worst variance or, if that is equal, by its mean deviation. */
  beats(fixed: number, { chosen, variance }: CandidateSet, best: CandidateSet): boolean {
    if (variance * TIE_FACTOR < best.variance) return true;
    if (!(variance < best.variance * TIE_FACTOR) || chosen.every((line) => best.chosen.includes(line))) return false;
    const [meanOfSet, meanOfBest] = [chosen, best.chosen].map((lines) =>
      this.meanDeviation([...indices(fixed), ...lines]),
    );
    return meanOfSet * TIE_FACTOR < meanOfBest;
  }

  private meanDeviation(lines: number[]): number {
    const { re, im, energy } = this.sumsOf(lines);
    return mean(
      indices(this.columns).map((at) =>
        Math.sqrt(normalizedVariance(lines.length, energy[at], re[at] ** 2 + im[at] ** 2)),
      ),
    );
  }

  /** A cheap bound: length errors move each u by at most |u|·(e^(2|γ|δ) − 1), and Σ|u| ≤ √(N·Σ|u|²). */
  private couldExceed(variance: number, column: number, count: number, energy: number, overlap: number): boolean {
    const { re: alpha, im: beta } = this.gammas[column];
    const reach = Math.expm1(2 * Math.hypot(alpha, beta) * this.lengthTolerance) * Math.sqrt(count * energy);
    return (
      normalizedVariance(
        count,
        energy * Math.exp(-4 * Math.abs(alpha) * this.lengthTolerance),
        (overlap + reach) ** 2,
      ) > variance
    );
  }
}
