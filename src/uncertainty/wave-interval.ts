/** The intervals of a complex ratio of waves, in both its forms. */

import type { Interval } from "../engine/summary.js";
import { abs, arg, polar, scale } from "../math/complex.js";
import { COVERAGE_FACTOR, standardUncertainty } from "./summary.js";
import type { Uncertain } from "./uncertain.js";

/** 95 %. The phase is in radians, and spans a whole turn where the interval holds the origin. */
export type WaveInterval = Record<"re" | "im" | "magnitude" | "phase", Interval>;

/** Within this many half-widths of the origin, an error in any direction changes the magnitude. */
const NEAR_ORIGIN = 3;

const about = (centre: number, reach: number): Interval => [centre - reach, centre + reach];

export function waveIntervalOf(wave: Uncertain): WaveInterval {
  const { value } = wave;
  const size = abs(value);
  const phase = arg(value);
  const halves = scale(standardUncertainty(wave), COVERAGE_FACTOR);
  const { re: along, im: across } = scale(standardUncertainty(wave, polar(1, -phase)), COVERAGE_FACTOR);
  const radial = size < NEAR_ORIGIN * across ? Math.max(along, across) : along;
  const turn = size > Math.max(along, across) ? Math.asin(across / size) : Math.PI;
  return {
    re: about(value.re, halves.re),
    im: about(value.im, halves.im),
    magnitude: [Math.max(0, size - radial), size + radial],
    phase: about(phase, turn),
  };
}
