/** What is remarkable about one frequency of a calibration. A flag is no verdict: doubts.ts decides what is trusted. */

import { keysOf, largest } from "../../base/lists.js";
import { isFiniteComplex, scale } from "../../math/complex.js";
import { nearHalfWave } from "../../network/line-section.js";
import type { SParameters } from "../../network/two-port.js";
import { largestGain } from "../../network/two-port.js";
import type { Calibration } from "../calibrating/calibrate.js";
import { isDoubtful } from "../calibrating/reflect.js";
import type { KitSettings } from "../reading/read-kit.js";

/**
 * half-wave: the longest line is near a half-wave point, which spoils the conventional estimate.
 * weak-kit: the kit is worse than one pair of lines at 20°. bad-point: it fits far worse than its neighbours.
 * unsolved: it has no finite solution. gain: α is below 0. non-passive: a line gives out over 0.5 % more than it takes in.
 * reflect-sign: the reflect is more than 70° from what was expected.
 */
export type CalibrationFlag =
  "half-wave" | "weak-kit" | "bad-point" | "unsolved" | "gain" | "non-passive" | "reflect-sign";

/** Stands in for the noise of a single line, which has no residual to show it. */
export const USUAL_NOISE = 1e-3;
/** A line has gain if α is this many standard deviations below 0. */
const GAIN_SIGMAS = 3;
/** Good calibrations leave passive lines beyond passive by up to about this. */
export const PASSIVITY_SLACK = 0.005;

export const excessGain = (line: SParameters): number => largestGain(line) - 1;

/** `deviation` is the normalized standard deviation, by which the kit magnifies noise at this point. */
export function flagsAt(
  kit: KitSettings,
  { solved, assessed, boxes }: Calibration,
  index: number,
  lines: SParameters[],
  deviation = 1,
): CalibrationFlag[] {
  const { gamma } = solved[index];
  const { weak, bad, noises } = assessed[index];
  const longest = largest(kit.lines.map(({ length }) => length));
  const noise = kit.noise ?? noises?.residual ?? USUAL_NOISE;
  const conditions: Record<CalibrationFlag, boolean> = {
    "half-wave": nearHalfWave(scale(gamma, longest)),
    "weak-kit": weak,
    "bad-point": bad || Boolean(boxes[index]?.slipped),
    unsolved: !isFiniteComplex(gamma),
    gain: gamma.re * longest < -Math.max(1e-9, GAIN_SIGMAS * noise * deviation),
    "non-passive": kit.corrected && lines.some((line) => excessGain(line) > PASSIVITY_SLACK),
    "reflect-sign": isDoubtful(boxes[index]?.reflect),
  };
  return keysOf(conditions).filter((flag) => conditions[flag]);
}
