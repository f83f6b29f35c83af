/**
 * Finds γ's phase wraps and sign across a sweep, with no guess.
 *
 * At one frequency many γ fit the lines. Only the true β is nearly proportional to frequency, so the candidates at a
 * few anchor points are tried on their neighbours. From the anchor that decides, γ is followed both ways.
 */
import { median } from "simple-statistics";
import { indices, largest, minBy, thinned } from "../base/lists.js";
import { angular, SPEED_OF_LIGHT } from "../lines/line.js";
import { abs, absSquared, type Complex, complex, isFiniteComplex, sub, wrap } from "../math/complex.js";
import { PHASE_MARGIN, sineOfDegrees } from "../network/line-section.js";
import type { LineWaves } from "./line-waves.js";

/** Candidates go up to this √ε_eff, which slow-wave lines on silicon approach. */
export const HIGHEST_INDEX = 30;
/** Lines are seldom slower than this. */
export const USUAL_INDEX = 5;
/** No TEM wave is faster than light. This leaves room for a length that is a tenth off. */
export const FASTEST_INDEX = 0.9;
/** A candidate wins when the next misfits this many times as much. */
const DECISIVE = 6;
/** γ is followed from the median of this many clear points. */
const HISTORY = 5;
/** In radians across the kit. Two γ that are closer are the same count of wraps. */
const SAME_WRAP = 0.5;
/** An anchor is tried on the points within this fraction of its frequency, where dispersion is still small. */
const NEAR = 0.2;

const indexOf = (gamma: Complex, frequency: number): number => (gamma.im * SPEED_OF_LIGHT) / angular(frequency);
const isUsual = (gamma: Complex, frequency: number): boolean =>
  indexOf(gamma, frequency) > FASTEST_INDEX && indexOf(gamma, frequency) < USUAL_INDEX;
const isUsable = ({ exponents, used }: LineWaves): boolean => used.every((line) => isFiniteComplex(exponents[line]));
const isClear = (waves: LineWaves): boolean => isUsable(waves) && waves.separation > sineOfDegrees(PHASE_MARGIN);

/** The lines' lengths beyond the thru's. */
class Geometry {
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
    this.base = this.order.find((line) => size(line) >= this.span / 30) as number;
  }

  private among(used: number[]): number[] {
    return used.length === this.offsets.length ? this.order : this.order.filter((line) => used.includes(line));
  }

  /** The weighted squared phase errors of γ. A line that has lost much of its signal counts less. */
  misfit({ exponents, used }: LineWaves, gamma: Complex, sign: number): number {
    return this.among(used).reduce(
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
    for (const line of this.among(used)) {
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
      const doubts = (sign < 0 ? waves.signWeight : 0) + (gamma.im > 0 ? 0 : 1);
      return { gamma, cost: this.misfit(waves, gamma, sign) + reach * absSquared(sub(gamma, prediction)) + doubts };
    });
    return minBy(fits, ({ cost }) => cost).gamma;
  }

  agree(a: Complex, b: Complex): boolean {
    return Math.abs(a.im - b.im) * this.span < SAME_WRAP;
  }
}

interface Anchor {
  at: number;
  /** The best candidate, and any others that the data cannot tell from it. */
  contenders: Complex[];
}

/** An anchor has the slope of the phase to go by, so the expected sign only breaks its ties. */
const hint = ({ signWeight }: LineWaves): number => signWeight / 25;

function anchorAt(sweep: LineWaves[], at: number, geometry: Geometry): Anchor {
  const own = sweep[at];
  const near = sweep.filter(
    (waves, index) =>
      isUsable(waves) && (Math.abs(index - at) <= 2 || Math.abs(waves.frequency / own.frequency - 1) < NEAR),
  );
  const window = thinned(near, 13);
  const offset = geometry.offsets[geometry.base];
  const wraps = Math.min(2000, Math.ceil((HIGHEST_INDEX * own.frequency * Math.abs(offset)) / SPEED_OF_LIGHT));
  const candidates = (own.signWeight === Infinity ? [1] : [1, -1]).flatMap((sign) =>
    indices(wraps + 1).flatMap((turns) => {
      const start = complex(
        0,
        wrap((-sign * own.exponents[geometry.base].im * offset) / Math.abs(offset)) / Math.abs(offset) +
          (2 * Math.PI * turns) / Math.abs(offset),
      );
      const gamma = geometry.unwrap(own, start, sign);
      if (!(gamma.im > 0) || (turns > 0 && indexOf(gamma, own.frequency) > HIGHEST_INDEX)) return [];
      const misfits = window.map((waves) => {
        const scaled = complex(0, (gamma.im * waves.frequency) / own.frequency);
        return Math.min(geometry.misfit(waves, scaled, 1), geometry.misfit(waves, scaled, -1) + hint(waves));
      });
      // The worst quarter is left out, so that a bad neighbour cannot decide.
      const kept = misfits.sort((a, b) => a - b).slice(0, Math.ceil(0.75 * misfits.length));
      const gain = Math.min(0, gamma.re * offset * Math.sign(offset)) ** 2;
      return [{ gamma, turns, cost: kept.reduce((a, b) => a + b) / kept.length + gain + (sign < 0 ? hint(own) : 0) }];
    }),
  );
  const [best, ...others] = candidates.sort((a, b) => a.cost - b.cost);
  // On a coarse sweep some far slower wave may happen to fit better than a usual, slightly dispersive one.
  const fluke = best && best.turns > 0 && !isUsual(best.gamma, own.frequency);
  const usual = fluke ? others.find(({ gamma, cost }) => cost < 1 && isUsual(gamma, own.frequency)) : undefined;
  const rivals = others.filter(
    (other) =>
      (other === usual || other.cost < DECISIVE * best.cost + 1e-10) && !geometry.agree(other.gamma, best.gamma),
  );
  return { at, contenders: best ? [best, ...rivals].map(({ gamma }) => gamma) : [] };
}

/** Each point starts from the median of the last few clear ones, so a bad point damages only itself. */
function follow(sweep: LineWaves[], at: number, start: Complex, geometry: Geometry): Complex[] {
  const gammas: Complex[] = [];
  for (const step of [1, -1]) {
    const history = indices(2).map(() => complex(start.re, start.im / sweep[at].frequency));
    for (let index = at; index in sweep; index += step) {
      const waves = sweep[index];
      const prediction = complex(
        median(history.map(({ re }) => re)),
        median(history.map(({ im }) => im)) * waves.frequency,
      );
      gammas[index] = isUsable(waves) ? geometry.nearest(waves, prediction) : prediction;
      if (isClear(waves) && history.push(complex(gammas[index].re, gammas[index].im / waves.frequency)) > HISTORY)
        history.shift();
    }
  }
  return gammas;
}

export type Wraps =
  | { basis: "data" | "guess" | "usual"; gammas: Complex[] }
  /** `options` are values of ε_eff that fit equally well. */
  | { basis: "undecided"; options: number[] };

/** γ at each point, good enough to start the multiline fit from. `ereff` only breaks a tie, unless it is trusted. */
export function findWraps(sweep: LineWaves[], offsets: number[], ereff?: number, trustEreff = false): Wraps {
  const geometry = new Geometry(offsets);
  const where = (test: (waves: LineWaves) => boolean): number[] =>
    indices(sweep.length).filter((at) => test(sweep[at]));
  const clear = where(isClear);
  const anchors = thinned(clear.length > 0 ? clear : where(isUsable), 9)
    .map((at) => anchorAt(sweep, at, geometry))
    .filter(({ contenders }) => contenders.length > 0);
  const decided = anchors.filter(({ contenders }) => contenders.length === 1 && !trustEreff);
  // Dispersion misleads least at the lowest anchor. Another must bear it out, in case it is a bad point.
  for (const { at, contenders } of decided) {
    const gammas = follow(sweep, at, contenders[0], geometry);
    if (
      anchors.length === 1 ||
      anchors.some((other) => other.at !== at && geometry.agree(gammas[other.at], other.contenders[0]))
    )
      return { basis: "data", gammas };
  }

  if (anchors.length === 0) return { basis: "undecided", options: [] };
  const { at, contenders } = anchors[0];
  const index = (gamma: Complex): number => indexOf(gamma, sweep[at].frequency);
  if (ereff !== undefined) {
    const guessed = complex(0, (angular(sweep[at].frequency) * Math.sqrt(ereff)) / SPEED_OF_LIGHT);
    const start =
      contenders.length > 1 && !trustEreff
        ? minBy(contenders, ({ im }) => Math.abs(im - guessed.im))
        : geometry.nearest(sweep[at], guessed);
    return { basis: "guess", gammas: follow(sweep, at, start, geometry) };
  }
  const usual = contenders.filter((gamma) => isUsual(gamma, sweep[at].frequency));
  if (usual.length === 1) return { basis: "usual", gammas: follow(sweep, at, usual[0], geometry) };
  return {
    basis: "undecided",
    options: (usual.length > 0 ? usual : contenders).map((gamma) => index(gamma) ** 2).sort((a, b) => a - b),
  };
}

/** The median phase misfit of a sweep to known γ, were the lines of these offsets. */
export function phaseMisfit(sweep: LineWaves[], offsets: number[], gammas: Complex[]): number {
  const geometry = new Geometry(offsets);
  const misfits = sweep.flatMap((waves, at) =>
    isUsable(waves) && isFiniteComplex(gammas[at])
      ? [Math.min(geometry.misfit(waves, gammas[at], 1), geometry.misfit(waves, gammas[at], -1))]
      : [],
  );
  return misfits.length > 0 ? median(misfits) : Infinity;
}
