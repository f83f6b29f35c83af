/** Which lines clear the instrument's noise at each point. */

import { median } from "simple-statistics";
import { indices, isPresent, largest, maxBy, windowAround } from "../../base/lists.js";
import { reciprocityOf } from "../../calibration/reciprocity.js";
import { abs, absSquared } from "../../math/complex.js";
import type { SParameters } from "../../network/two-port.js";

/** The lines of a kit along a sweep, the thru first. */
export interface LineReadings {
  frequencies: number[];
  /** Builds them anew on each call, so that a long sweep is never in memory as objects. */
  linesAt(index: number): SParameters[];
}

/** Under this many times the noise, a line's phase and loss are no longer normal about their true values. */
const MIN_SIGNAL_TO_NOISE = 30;
/** A line within 10 dB of the strongest stays. If that is in the noise, the whole point is. */
const NEARLY_AS_STRONG = 1 / 3;
/** Each line's noise is the median of this many neighbours, which gives it to about 15 %. */
const NEIGHBOURS = 21;
/** The median of a complex normal's size, over its RMS. */
const MEDIAN_PER_RMS = Math.sqrt(Math.LN2);

export interface Clearance {
  /** The lines to use, in the kit's order. */
  used: number[];
  /** Whether they are enough for γ. If not, `used` is the best pair there is. */
  enough: boolean;
}

const signalOf = ({ s12, s21 }: SParameters): number => Math.sqrt(abs(s21) * (abs(s12) || abs(s21)));

/** `noise` is the kit file's, if it gives one. */
export function linesClearOfNoise(
  { frequencies, linesAt }: LineReadings,
  lengths: number[],
  noise: number | undefined,
): Clearance[] {
  const all = indices(lengths.length);
  const seen = frequencies.map((_, at) => {
    const lines = linesAt(at);
    return {
      signals: lines.map(signalOf),
      reciprocity: absSquared(lines[0].s12) > 0 ? reciprocityOf(lines) : undefined,
    };
  });
  const onlyOne = lengths.length === 1;
  const mayBeWeak = (line: number, at: number): boolean =>
    seen[at].signals[line] < NEARLY_AS_STRONG * (onlyOne ? 1 : largest(seen[at].signals));
  // An analyzer's floor may lie far below its scatter on strong signals, so a weak line is judged by its own noise too.
  const floorOf = (line: number, at: number): number => {
    if (noise !== undefined) return noise;
    const near = windowAround(seen, at, NEIGHBOURS)
      .map(({ reciprocity }) => reciprocity)
      .filter(isPresent)
      .filter((one) => Number.isFinite(one.noise));
    if (near.length === 0) return 0;
    return (
      Math.min(median(near.map((one) => one.noise)), median(near.map(({ byLine }) => byLine[line]))) / MEDIAN_PER_RMS
    );
  };
  return seen.map(({ signals }, at) => {
    const used = all.filter((line) => !mayBeWeak(line, at) || signals[line] > MIN_SIGNAL_TO_NOISE * floorOf(line, at));
    if (onlyOne) return { used: all, enough: used.length > 0 };
    // Most points use every line, and share one list of them.
    if (new Set(used.map((line) => lengths[line])).size > 1)
      return { used: used.length < all.length ? used : all, enough: true };
    const next = maxBy(
      all.filter((line) => lengths[line] !== lengths[used[0]]),
      (line) => signals[line],
    );
    return { used: all.filter((line) => used.includes(line) || line === next), enough: false };
  });
}
