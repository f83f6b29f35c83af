/**
 * Other counts of phase wraps that fit the lines just as well as the one found.
 *
 * If the lengths differ by multiples of one step, as two lines and equally spaced ones do, β is known only up to
 * multiples of 2π over that step. On an even sweep that multiple may also grow by a whole number from each point to
 * the next. Only physics can tell these apart: β starts from 0 at DC, and its curvature must account for its slope.
 */

import { median } from "simple-statistics";
import { indices, largest, smallest } from "../base/lists.js";
import { angular, SPEED_OF_LIGHT } from "../lines/line.js";
import type { Complex } from "../math/complex.js";
import { wrap } from "../math/complex.js";
import { fitPolynomial } from "../math/least-squares.js";
import { MAX_PHASE_INDEX, MAX_TYPICAL_PHASE_INDEX, MIN_PHASE_INDEX } from "./phase-wraps.js";

export interface WaveAt {
  frequency: number;
  gamma: Complex;
}

/** One way to count the wraps. */
export interface WrapCount {
  /** This count adds atDc + perHertz·f to β. */
  atDc: number;
  perHertz: number;
  /** The effective permittivity that it gives in the middle of the band. */
  ereff: number;
}

/** In radians. Length errors and bad contacts can hide a phase this small, so it does not tell two counts apart. */
const MIN_DETECTABLE_PHASE = 0.3;
/** A line's group velocity is seldom further than this below its phase velocity, unless it is a hollow guide. */
const MAX_DISPERSION = 0.25;
/**
 * The uncertainty of a fitted curvature, in standard errors. It is generous because ripple is correlated from point to
 * point.
 */
const CURVATURE_STANDARD_ERRORS = 3;
/**
 * Counts are assessed on the low part of the band, where dispersion is smallest: up to this multiple of its lowest
 * frequency, and over at least this many points.
 */
const [LOW_BAND_RATIO, MIN_LOW_BAND_POINTS] = [2.5, 9];
/** A parabola fits any three points exactly, so a meaningful curvature takes at least this many. */
const MIN_CURVATURE_POINTS = 5;

/** The least step of β that leaves every line's phase as it is, if there is one up to `most`. */
export function periodOf(offsets: number[], most: number): number | undefined {
  const turn = (2 * Math.PI) / largest(offsets.map(Math.abs));
  for (let turns = 1; turns * turn <= most && turns < 10_000; turns++) {
    if (offsets.every((offset) => Math.abs(wrap(turns * turn * offset)) < MIN_DETECTABLE_PHASE)) return turns * turn;
  }
  return undefined;
}

/** How far a frequency step may be from a whole multiple of the smallest one, since files round their frequencies. */
const EVEN_STEP_TOLERANCE = 1e-3;

/** The step of an even sweep, which may have gaps. */
function stepOf(waves: WaveAt[]): number | undefined {
  const steps = waves.slice(1).map(({ frequency }, at) => frequency - waves[at].frequency);
  const least = smallest(steps);
  return steps.every((step) => Math.abs(step / least - Math.round(step / least)) < EVEN_STEP_TOLERANCE)
    ? least
    : undefined;
}

/** β, f·β′ and f²·β″ at the middle frequency of some points, and the uncertainty of f²·β″. */
function fitQuadratic(waves: WaveAt[]): {
  frequency: number;
  beta: number;
  slope: number;
  curvature: number;
  curvatureUncertainty: number;
} {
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
    curvature: 2 * coefficients[2],
    curvatureUncertainty: 2 * CURVATURE_STANDARD_ERRORS * lastError,
  };
}

interface AssessedCount extends WrapCount {
  /** The group index over the phase index, minus 1. */
  dispersion: number;
  /** Whether the measured curvature of β and the measured loss account for that dispersion. */
  explained: boolean;
  /** Whether a physical line could have that dispersion and that phase velocity. */
  possible: boolean;
}

/** The most aliases of the slope of β that are assessed, to bound the work. */
const MAX_ALIASES = 50;

/** The most counts of wraps that are assessed for each alias, to bound the work. */
const MAX_COUNTS = 5000;

function assessCounts(waves: WaveAt[], period: number): AssessedCount[] {
  const low = waves.filter(
    ({ frequency }, at) => at < MIN_LOW_BAND_POINTS || frequency <= LOW_BAND_RATIO * waves[0].frequency,
  );
  const shape = fitQuadratic(low);
  // Dispersion may level off within the band, where the curvatures of its two halves cancel.
  const halves =
    low.length < 4 * MIN_CURVATURE_POINTS
      ? []
      : [low.slice(0, low.length >> 1), low.slice(low.length >> 1)].map(fitQuadratic);
  const curvature = Math.max(
    Math.abs(shape.curvature) + shape.curvatureUncertainty,
    ...halves.map((half) => Math.abs(half.curvature) - half.curvatureUncertainty),
  );
  const alpha = Math.max(0, median(low.map(({ gamma }) => gamma.re)));
  const [inVacuum, middle, step] = [angular(shape.frequency) / SPEED_OF_LIGHT, waves[waves.length >> 1], stepOf(waves)];
  const aliasIndex = step ? (period * shape.frequency) / step / inVacuum : Infinity;
  const groupIndex = shape.slope / inVacuum;
  const [slowest, fastest] = [
    Math.floor((MAX_TYPICAL_PHASE_INDEX - groupIndex) / aliasIndex),
    Math.ceil((MIN_PHASE_INDEX - groupIndex) / aliasIndex),
  ];
  const aliases = new Set([
    0,
    ...indices(Math.max(0, Math.min(MAX_ALIASES, slowest - fastest + 1))).map((at) => fastest + at),
  ]);

  return [...aliases].flatMap((alias) => {
    const perHertz = alias && step ? (alias * period) / step : 0;
    const slope = shape.slope + perHertz * shape.frequency;
    const unwrapped = shape.beta + perHertz * (shape.frequency - waves[0].frequency);
    const [least, most] = [Math.ceil(-unwrapped / period), Math.floor((2 * slope - unwrapped) / period)];
    const counts = indices(Math.max(0, Math.min(MAX_COUNTS, most - least + 1))).map((at) => least + at);
    return counts.flatMap((turns): AssessedCount[] => {
      const [beta, atDc] = [unwrapped + turns * period, turns * period - perHertz * waves[0].frequency];
      if (!(waves[0].gamma.im + turns * period > 0)) return [];
      // A term of β in f^p moves its intercept by −1/p times its curvature, and p is at least ½. Only loss moves it upwards.
      const [groupExcess, slack] = [slope - beta, period / 4];
      const possible =
        beta / inVacuum > MIN_PHASE_INDEX &&
        groupExcess < MAX_DISPERSION * beta &&
        -groupExcess < alpha + MAX_DISPERSION * beta;
      const quasiTem = possible && groupExcess < 2 * curvature + slack && -groupExcess < alpha + slack;
      // In a hollow guide β² is linear in f², which makes the curvature −groupExcess·(1 + groupExcess/β).
      const guided =
        groupExcess > 0 &&
        -shape.curvature > 2 * shape.curvatureUncertainty &&
        Math.abs((-groupExcess * (1 + groupExcess / beta)) / shape.curvature - 1) < MAX_DISPERSION;
      const ereff =
        ((middle.gamma.im + atDc + perHertz * middle.frequency) / (angular(middle.frequency) / SPEED_OF_LIGHT)) ** 2;
      return [{ atDc, perHertz, ereff, dispersion: groupExcess / beta, explained: quasiTem || guided, possible }];
    });
  });
}

/**
 * The counts that the data allow, the likeliest first. Empty if the lines leave no choice, or if the points are too few
 * to judge. `waves` are reliable points with one count of wraps, and `offsets` the lengths beyond the thru's.
 */
export function wrapCounts(waves: WaveAt[], offsets: number[]): WrapCount[] {
  if (waves.length < MIN_CURVATURE_POINTS) return [];
  const period = periodOf(
    offsets,
    (MAX_PHASE_INDEX * angular(waves[0].frequency + (stepOf(waves) ?? 0))) / SPEED_OF_LIGHT,
  );
  const assessed = period ? assessCounts(waves, period) : [];
  const explained = assessed.filter((count) => count.explained);
  // Aliases share their dispersion, and of those the fastest wave is the likeliest.
  return (explained.length > 0 ? explained : assessed.filter(({ possible }) => possible))
    .sort((a, b) => a.perHertz - b.perHertz || Math.abs(a.dispersion) - Math.abs(b.dispersion))
    .map(({ atDc, perHertz, ereff }) => ({ atDc, perHertz, ereff }));
}
