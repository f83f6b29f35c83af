/**
 * Finds the sign of γ and its number of phase wraps across a sweep, without an initial guess.
 *
 * At a single frequency many values of γ fit the lines, but only the true β is nearly proportional to frequency. So at
 * a few frequencies, called anchors, each candidate is scaled to the neighbouring frequencies and tested there. From an
 * anchor with one clear winner, γ is tracked up and down the sweep.
 */
import { median } from "simple-statistics";
import { indices, largest, minBy, thinned } from "../base/lists.js";
import { angular, SPEED_OF_LIGHT } from "../lines/line.js";
import { abs, absSquared, type Complex, complex, isFiniteComplex, sub, wrap } from "../math/complex.js";
import { PHASE_MARGIN, sineOfDegrees } from "../network/line-section.js";
import type { LineWaves } from "./line-waves.js";

/** Candidates go up to this √ε_eff, which slow-wave lines on silicon approach. */
export const MAX_PHASE_INDEX = 30;
/** Lines are seldom slower than this. */
export const MAX_TYPICAL_PHASE_INDEX = 5;
/** No TEM wave is faster than light. This leaves room for a length that is a tenth off. */
export const MIN_PHASE_INDEX = 0.9;
/** The best candidate is accepted only if the misfit of the next best is at least this many times as large. */
const MIN_MISFIT_RATIO = 6;
/** γ at the next frequency is predicted from the median of this many well-conditioned points. */
const PREDICTION_POINTS = 5;
/** Two values of γ have the same number of wraps if their phases along the kit differ by less than this, in radians. */
const SAME_WRAP_PHASE = 0.5;
/** An anchor is tried on the points within this fraction of its frequency, where dispersion is still small. */
const NEIGHBOUR_FRACTION = 0.2;

const phaseIndexOf = (gamma: Complex, frequency: number): number => (gamma.im * SPEED_OF_LIGHT) / angular(frequency);
const isUsual = (gamma: Complex, frequency: number): boolean =>
  phaseIndexOf(gamma, frequency) > MIN_PHASE_INDEX && phaseIndexOf(gamma, frequency) < MAX_TYPICAL_PHASE_INDEX;
const isUsable = ({ exponents, used }: LineWaves): boolean => used.every((line) => isFiniteComplex(exponents[line]));
const isWellConditioned = (waves: LineWaves): boolean =>
  isUsable(waves) && waves.separation > sineOfDegrees(PHASE_MARGIN);

/** An offset shorter than the longest by more than this factor has too little phase to estimate γ from. */
const MAX_SPAN_OVER_BASE = 30;

/** Each line's length minus the thru's, and the phase unwrapping that depends on those offsets. */
class LineOffsets {
  /** The lines that differ from the thru, the shortest offset first. */
  readonly order: number[];
  readonly span: number;
  /** The shortest offset that is long enough to measure γ by. */
  readonly base: number;

  constructor(readonly offsets: number[]) {
    const size = (line: number): number => Math.abs(offsets[line]);
    this.order = indices(offsets.length)
      .filter((line) => size(line) > 0)
      .sort((a, b) => size(a) - size(b) || offsets[a] - offsets[b]);
    this.span = largest(offsets.map(Math.abs));
    this.base = this.order.find((line) => size(line) >= this.span / MAX_SPAN_OVER_BASE) as number;
  }

  private usedInOrder(used: number[]): number[] {
    return used.length === this.offsets.length ? this.order : this.order.filter((line) => used.includes(line));
  }

  /** The weighted squared phase errors of γ. A line that has lost much of its signal counts less. */
  misfit({ exponents, used }: LineWaves, gamma: Complex, sign: number): number {
    return this.usedInOrder(used).reduce(
      (sum, line) =>
        sum +
        Math.exp(-Math.abs(exponents[line].re)) * wrap(sign * exponents[line].im + gamma.im * this.offsets[line]) ** 2,
      0,
    );
  }

  /** Unwraps each line against the fit to the prediction and the shorter lines. */
  unwrap({ exponents, used }: LineWaves, prediction: Complex, sign: number): Complex {
    const prior = Math.min(1 / abs(prediction), this.span) ** 2;
    let [alpha, beta, weight] = [0, 0, 0];
    for (const line of this.usedInOrder(used)) {
      const offset = this.offsets[line];
      const expected = (offset * (beta + prior * prediction.im)) / (weight + prior);
      const leverage = offset * Math.exp(-Math.abs(exponents[line].re));
      alpha -= leverage * sign * exponents[line].re;
      beta += leverage * (expected - wrap(sign * exponents[line].im + expected));
      weight += leverage * offset;
    }
    return complex(alpha / weight, beta / weight);
  }

  /** The γ that fits a point best, among those near a prediction. */
  nearest(waves: LineWaves, prediction: Complex): Complex {
    const reach = this.offsets[this.base] ** 2;
    const fits = [1, -1].map((sign) => {
      const gamma = this.unwrap(waves, prediction, sign);
      const penalties = (sign < 0 ? waves.signWeight : 0) + (gamma.im > 0 ? 0 : 1);
      return { gamma, cost: this.misfit(waves, gamma, sign) + reach * absSquared(sub(gamma, prediction)) + penalties };
    });
    return minBy(fits, ({ cost }) => cost).gamma;
  }

  agree(a: Complex, b: Complex): boolean {
    return Math.abs(a.im - b.im) * this.span < SAME_WRAP_PHASE;
  }
}

interface Anchor {
  at: number;
  /** The best candidate, and any others that the data cannot tell from it. */
  plausibleGammas: Complex[];
}

/**
 * The penalty for the unexpected sign at an anchor. It is small, because the slope of the phase already shows the sign
 * there, and the expected sign need only break ties.
 */
const signPenalty = ({ signWeight }: LineWaves): number => signWeight / 25;

/** A candidate is tested on at most this many neighbouring points, to bound the work on a dense sweep. */
const MAX_NEIGHBOURS = 13;

/** The most phase wraps tried at an anchor, to bound the work for very long lines. */
const MAX_WRAPS = 2000;

/** The fraction of the neighbours, best fitting first, whose misfits count. Bad points fall in the rest. */
const NEIGHBOURS_KEPT = 0.75;

function anchorAt(sweep: LineWaves[], at: number, lineOffsets: LineOffsets): Anchor {
  const anchorWaves = sweep[at];
  const near = sweep.filter(
    (waves, index) =>
      isUsable(waves) &&
      (Math.abs(index - at) <= 2 || Math.abs(waves.frequency / anchorWaves.frequency - 1) < NEIGHBOUR_FRACTION),
  );
  const window = thinned(near, MAX_NEIGHBOURS);
  const offset = lineOffsets.offsets[lineOffsets.base];
  const wraps = Math.min(
    MAX_WRAPS,
    Math.ceil((MAX_PHASE_INDEX * anchorWaves.frequency * Math.abs(offset)) / SPEED_OF_LIGHT),
  );
  const candidates = (anchorWaves.signWeight === Infinity ? [1] : [1, -1]).flatMap((sign) =>
    indices(wraps + 1).flatMap((turns) => {
      const start = complex(
        0,
        wrap((-sign * anchorWaves.exponents[lineOffsets.base].im * offset) / Math.abs(offset)) / Math.abs(offset) +
          (2 * Math.PI * turns) / Math.abs(offset),
      );
      const gamma = lineOffsets.unwrap(anchorWaves, start, sign);
      if (!(gamma.im > 0) || (turns > 0 && phaseIndexOf(gamma, anchorWaves.frequency) > MAX_PHASE_INDEX)) return [];
      const misfits = window.map((waves) => {
        const scaled = complex(0, (gamma.im * waves.frequency) / anchorWaves.frequency);
        return Math.min(
          lineOffsets.misfit(waves, scaled, 1),
          lineOffsets.misfit(waves, scaled, -1) + signPenalty(waves),
        );
      });
      // The worst quarter is left out, so that a bad neighbour cannot decide.
      const kept = misfits.sort((a, b) => a - b).slice(0, Math.ceil(NEIGHBOURS_KEPT * misfits.length));
      const gain = Math.min(0, gamma.re * offset * Math.sign(offset)) ** 2;
      return [
        {
          gamma,
          turns,
          cost: kept.reduce((a, b) => a + b) / kept.length + gain + (sign < 0 ? signPenalty(anchorWaves) : 0),
        },
      ];
    }),
  );
  const [best, ...others] = candidates.sort((a, b) => a.cost - b.cost);
  // On a coarse sweep some far slower wave may happen to fit better than a usual, slightly dispersive one.
  const isSuspiciouslySlow = best && best.turns > 0 && !isUsual(best.gamma, anchorWaves.frequency);
  const usual = isSuspiciouslySlow
    ? others.find(({ gamma, cost }) => cost < 1 && isUsual(gamma, anchorWaves.frequency))
    : undefined;
  const alternatives = others.filter(
    (other) =>
      (other === usual || other.cost < MIN_MISFIT_RATIO * best.cost + 1e-10) &&
      !lineOffsets.agree(other.gamma, best.gamma),
  );
  return { at, plausibleGammas: best ? [best, ...alternatives].map(({ gamma }) => gamma) : [] };
}

/**
 * Tracks γ up and down the sweep from the point `at`. Each prediction is the median of the last few well-conditioned
 * points, so that one bad point does not affect the next.
 */
function trackAcrossSweep(sweep: LineWaves[], at: number, start: Complex, lineOffsets: LineOffsets): Complex[] {
  const gammas: Complex[] = [];
  for (const step of [1, -1]) {
    const history = indices(2).map(() => complex(start.re, start.im / sweep[at].frequency));
    for (let index = at; index in sweep; index += step) {
      const waves = sweep[index];
      const prediction = complex(
        median(history.map(({ re }) => re)),
        median(history.map(({ im }) => im)) * waves.frequency,
      );
      gammas[index] = isUsable(waves) ? lineOffsets.nearest(waves, prediction) : prediction;
      if (
        isWellConditioned(waves) &&
        history.push(complex(gammas[index].re, gammas[index].im / waves.frequency)) > PREDICTION_POINTS
      )
        history.shift();
    }
  }
  return gammas;
}

export type Wraps =
  | { basis: "data" | "guess" | "usual"; gammas: Complex[] }
  /** `options` are values of ε_eff that fit equally well. */
  | { basis: "undecided"; options: number[] };

/** The most anchors, spread over the sweep. Several are needed because any one may be a bad point. */
const MAX_ANCHORS = 9;

/** γ at each point, good enough to start the multiline fit from. `ereff` only breaks a tie, unless it is trusted. */
export function findWraps(sweep: LineWaves[], offsets: number[], ereff?: number, trustEreff = false): Wraps {
  const lineOffsets = new LineOffsets(offsets);
  const where = (test: (waves: LineWaves) => boolean): number[] =>
    indices(sweep.length).filter((at) => test(sweep[at]));
  const wellConditioned = where(isWellConditioned);
  const anchors = thinned(wellConditioned.length > 0 ? wellConditioned : where(isUsable), MAX_ANCHORS)
    .map((at) => anchorAt(sweep, at, lineOffsets))
    .filter(({ plausibleGammas }) => plausibleGammas.length > 0);
  const decided = anchors.filter(({ plausibleGammas }) => plausibleGammas.length === 1 && !trustEreff);
  // The lowest anchor is tried first, because dispersion is smallest there. A second anchor must confirm it, in case it
  // is a bad point.
  for (const { at, plausibleGammas } of decided) {
    const gammas = trackAcrossSweep(sweep, at, plausibleGammas[0], lineOffsets);
    if (
      anchors.length === 1 ||
      anchors.some((other) => other.at !== at && lineOffsets.agree(gammas[other.at], other.plausibleGammas[0]))
    )
      return { basis: "data", gammas };
  }

  if (anchors.length === 0) return { basis: "undecided", options: [] };
  const { at, plausibleGammas } = anchors[0];
  const index = (gamma: Complex): number => phaseIndexOf(gamma, sweep[at].frequency);
  if (ereff !== undefined) {
    const guessed = complex(0, (angular(sweep[at].frequency) * Math.sqrt(ereff)) / SPEED_OF_LIGHT);
    const start =
      plausibleGammas.length > 1 && !trustEreff
        ? minBy(plausibleGammas, ({ im }) => Math.abs(im - guessed.im))
        : lineOffsets.nearest(sweep[at], guessed);
    return { basis: "guess", gammas: trackAcrossSweep(sweep, at, start, lineOffsets) };
  }
  const usual = plausibleGammas.filter((gamma) => isUsual(gamma, sweep[at].frequency));
  if (usual.length === 1) return { basis: "usual", gammas: trackAcrossSweep(sweep, at, usual[0], lineOffsets) };
  return {
    basis: "undecided",
    options: (usual.length > 0 ? usual : plausibleGammas).map((gamma) => index(gamma) ** 2).sort((a, b) => a - b),
  };
}

/** The median phase misfit between a sweep and known values of γ, assuming that the lines have these offsets. */
export function phaseMisfit(sweep: LineWaves[], offsets: number[], gammas: Complex[]): number {
  const lineOffsets = new LineOffsets(offsets);
  const misfits = sweep.flatMap((waves, at) =>
    isUsable(waves) && isFiniteComplex(gammas[at])
      ? [Math.min(lineOffsets.misfit(waves, gammas[at], 1), lineOffsets.misfit(waves, gammas[at], -1))]
      : [],
  );
  return misfits.length > 0 ? median(misfits) : Infinity;
}
