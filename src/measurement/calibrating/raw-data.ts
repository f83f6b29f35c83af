/** Recognizes raw data that the kit file takes for corrected. */

import { median } from "simple-statistics";
import { indices, isPresent } from "../../base/lists.js";
import { angular } from "../../lines/line.js";
import { abs, relativeGap, sub } from "../../math/complex.js";
import type { SParameters } from "../../network/two-port.js";
import type { SignOfRawData } from "../causes.js";
import type { Measurement } from "../reading/read-kit.js";
import { linesAt } from "../reading/read-kit.js";
import type { ErrorBoxes } from "./boxes.js";
import { observationAt, zoBy } from "./estimates.js";
import type { SolvedPoint } from "./solve.js";
import { pick } from "./solve.js";

/** A calibration leaves S12 and S21 of a line far closer than this, and an analyzer's two paths seldom are. */
export const UNEQUAL_PATHS = 0.1;
/** Transitions to the same line that give estimates this far apart are not small ones behind a known reference. */
const UNLIKE_SIDES = 0.2;
/** In seconds: 15 cm of air line, far more than any probe pad or connector. */
const CABLE_DELAY = 0.5e-9;

function typical(values: (number | null | undefined)[]): number {
  const known = values.filter(isPresent).filter(Number.isFinite);
  return known.length > 0 ? median(known) : 0;
}

/** The typical relative difference between S12 and S21. */
export const pathsDifferBy = (line: SParameters[]): number =>
  typical(line.map(({ s12, s21 }) => (2 * abs(sub(s12, s21))) / (abs(s12) + abs(s21))));

/** Why the data look raw, or undefined if they do not. */
export function signOfRawData(
  { kit, rawComment, onePath, points }: Measurement,
  solved: SolvedPoint[],
  boxes: (ErrorBoxes | undefined)[],
): SignOfRawData | undefined {
  if (!kit.corrected || kit.trustCorrected) return undefined;
  const aboveNoise = indices(points.length).filter((at) => solved[at].enough);
  const paths = pathsDifferBy(pick(points, aboveNoise).map((point) => linesAt(point, true)[0]));
  const gaps = aboveNoise.map((at) => {
    const observation = observationAt(
      kit,
      points[at],
      solved[at].gamma,
      boxes[at]?.split ? boxes[at].boxes : undefined,
    );
    return relativeGap(zoBy("comparisonA", observation, {}), zoBy("comparisonB", observation, {}));
  });
  const delay = typical(
    aboveNoise.map((at) => Math.abs(boxes[at]?.electricalLength ?? 0) / angular(points[at].frequency)),
  );
  // Real transitions vanish towards DC, and there their sides agree.
  const atLowEnd = typical(gaps.slice(0, Math.max(3, gaps.length / 10)));
  if (rawComment) return { sign: "comment", ...rawComment };
  if (!onePath && paths > UNEQUAL_PATHS) return { sign: "unequal-paths", name: kit.lines[0].file, difference: paths };
  if (typical(gaps) > UNLIKE_SIDES && (delay > CABLE_DELAY || atLowEnd > UNLIKE_SIDES))
    return { sign: "unlike-sides", difference: typical(gaps) };
  return undefined;
}
