/**
 * Other counts of phase wraps that fit the lines just as well as the one found.
 *
 * If the lengths differ by multiples of one step, as two lines and equally spaced ones do, β is known only up to
 * multiples of 2π over that step. On an even sweep that multiple may also grow by a whole number from each point to
 * the next. Only physics can tell these apart: β starts from 0 at DC, and bends as far as its slope says it must have.
 */

import { median } from "simple-statistics";
import { indices, largest, smallest } from "../base/lists.js";
import { angular, SPEED_OF_LIGHT } from "../lines/line.js";
import type { Complex } from "../math/complex.js";
import { wrap } from "../math/complex.js";
import { fitPolynomial } from "../math/least-squares.js";
import { FASTEST_INDEX, HIGHEST_INDEX, USUAL_INDEX } from "./phase-wraps.js";

export interface WaveAt {
  frequency: number;
  gamma: Complex;
}

/** One way to count the wraps. */
export interface WrapCount {
  /** What it adds to β, at DC and for each hertz. */
  atDc: number;
  perHertz: number;
  /** In the middle of the band. */
  ereff: number;
}

/** In radians. Length errors and bad contacts can hide a phase this small, so it does not tell two counts apart. */
const HIDDEN_PHASE = 0.3;
/** A line's group velocity is seldom further than this below its phase velocity, unless it is a hollow guide. */
const MOST_DISPERSION = 0.25;
/** Ripple is not independent from point to point, so a fitted bend is taken to be good to this many standard errors. */
const BEND_ERRORS = 3;
/** The low part of the band, where dispersion misleads least: up to this many times its start, and at least nine points. */
const [LOW_REACH, FEWEST_POINTS] = [2.5, 9];
/** Three points fit any bend, so it takes this many to judge one. */
const FEWEST_TO_JUDGE = 5;

/** The least step of β that leaves every line's phase as it is, if there is one up to `most`. */
export function periodOf(offsets: number[], most: number): number | undefined {
  const turn = (2 * Math.PI) / largest(offsets.map(Math.abs));
  for (let turns = 1; turns * turn <= most && turns < 10_000; turns++) {
    if (offsets.every((offset) => Math.abs(wrap(turns * turn * offset)) < HIDDEN_PHASE)) return turns * turn;
  }
  return undefined;
}

/** The step of an even sweep, which may have gaps. */
function stepOf(waves: WaveAt[]): number | undefined {
  const steps = waves.slice(1).map(({ frequency }, at) => frequency - waves[at].frequency);
  const least = smallest(steps);
  return steps.every((step) => Math.abs(step / least - Math.round(step / least)) < 1e-3) ? least : undefined;
}

/** β, f·β′ and f²·β″ in the middle of some points, with the doubt of the last. */
function shapeOf(waves: WaveAt[]): { frequency: number; beta: number; slope: number; bend: number; doubt: number } {
  const frequency = (waves[0].frequency + waves[waves.length - 1].frequency) / 2;
  const { coefficients, lastError } = fitPolynomial(
    waves.map((wave) => wave.frequency / frequency - 1),
    waves.map(({ gamma }) => gamma.im),
    2,
  );
  return {
    frequency,
    beta: coefficients[0],
    slope: coefficients[1],
    bend: 2 * coefficients[2],
    doubt: 2 * BEND_ERRORS * lastError,
  };
}

interface Judged extends WrapCount {
  /** The group index over the phase index, less 1. */
  dispersion: number;
  /** Whether the sweep's own bend and loss account for that. */
  explained: boolean;
  /** Whether any line could have it. */
  possible: boolean;
}

function judgeCounts(waves: WaveAt[], period: number): Judged[] {
  const low = waves.filter(({ frequency }, at) => at < FEWEST_POINTS || frequency <= LOW_REACH * waves[0].frequency);
  const shape = shapeOf(low);
  // Dispersion may level off within the band, where the bends of its two halves cancel.
  const halves =
    low.length < 4 * FEWEST_TO_JUDGE ? [] : [low.slice(0, low.length >> 1), low.slice(low.length >> 1)].map(shapeOf);
  const bend = Math.max(Math.abs(shape.bend) + shape.doubt, ...halves.map((half) => Math.abs(half.bend) - half.doubt));
  const alpha = Math.max(0, median(low.map(({ gamma }) => gamma.re)));
  const [inVacuum, middle, step] = [angular(shape.frequency) / SPEED_OF_LIGHT, waves[waves.length >> 1], stepOf(waves)];
  const aliasIndex = step ? (period * shape.frequency) / step / inVacuum : Infinity;
  const ownIndex = shape.slope / inVacuum;
  const [slowest, fastest] = [
    Math.floor((USUAL_INDEX - ownIndex) / aliasIndex),
    Math.ceil((FASTEST_INDEX - ownIndex) / aliasIndex),
  ];
  const aliases = new Set([0, ...indices(Math.max(0, Math.min(50, slowest - fastest + 1))).map((at) => fastest + at)]);

  return [...aliases].flatMap((alias) => {
    const perHertz = alias && step ? (alias * period) / step : 0;
    const slope = shape.slope + perHertz * shape.frequency;
    const unwrapped = shape.beta + perHertz * (shape.frequency - waves[0].frequency);
    const [least, most] = [Math.ceil(-unwrapped / period), Math.floor((2 * slope - unwrapped) / period)];
    const counts = indices(Math.max(0, Math.min(5000, most - least + 1))).map((at) => least + at);
    return counts.flatMap((turns): Judged[] => {
      const [beta, atDc] = [unwrapped + turns * period, turns * period - perHertz * waves[0].frequency];
      if (!(waves[0].gamma.im + turns * period > 0)) return [];
      // A term of β in f^p moves its intercept by −1/p times its bend, and p is at least ½. Only loss moves it upwards.
      const [lag, slack] = [slope - beta, period / 4];
      const possible =
        beta / inVacuum > FASTEST_INDEX && lag < MOST_DISPERSION * beta && -lag < alpha + MOST_DISPERSION * beta;
      const quasiTem = possible && lag < 2 * bend + slack && -lag < alpha + slack;
      // In a hollow guide β² is linear in f², which makes the bend −lag·(1 + lag/β).
      const guided =
        lag > 0 &&
        -shape.bend > 2 * shape.doubt &&
        Math.abs((-lag * (1 + lag / beta)) / shape.bend - 1) < MOST_DISPERSION;
      const ereff =
        ((middle.gamma.im + atDc + perHertz * middle.frequency) / (angular(middle.frequency) / SPEED_OF_LIGHT)) ** 2;
      return [{ atDc, perHertz, ereff, dispersion: lag / beta, explained: quasiTem || guided, possible }];
    });
  });
}

/**
 * The counts that the data allow, the likeliest first. Empty if the lines leave no choice, or if the points are too few
 * to judge. `waves` are sound points of one count, and `offsets` the lengths beyond the thru's.
 */
export function wrapCounts(waves: WaveAt[], offsets: number[]): WrapCount[] {
  if (waves.length < FEWEST_TO_JUDGE) return [];
  const period = periodOf(
    offsets,
    (HIGHEST_INDEX * angular(waves[0].frequency + (stepOf(waves) ?? 0))) / SPEED_OF_LIGHT,
  );
  const judged = period ? judgeCounts(waves, period) : [];
  const explained = judged.filter((count) => count.explained);
  // Aliases share their dispersion, and of those the fastest wave is the likeliest.
  return (explained.length > 0 ? explained : judged.filter(({ possible }) => possible))
    .sort((a, b) => a.perHertz - b.perHertz || Math.abs(a.dispersion) - Math.abs(b.dispersion))
    .map(({ atDc, perHertz, ereff }) => ({ atDc, perHertz, ereff }));
}
