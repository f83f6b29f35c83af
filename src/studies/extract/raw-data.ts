/** Recognizes raw data that the kit file takes for corrected. */

import { median } from "simple-statistics";
import { indices, isPresent } from "../../base/lists.js";
import { percent, quoted, sentences } from "../../base/text.js";
import { fileName } from "../../formats/file-system.js";
import { angular } from "../../lines/line.js";
import { abs, relativeGap, sub } from "../../math/complex.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { BoxesAt } from "./boxes.js";
import type { Measurement } from "./measurement.js";
import type { ExtractPoint } from "./result.js";
import type { SolvedPoint } from "./solve.js";
import { pick } from "./solve.js";

/** A calibration leaves S12 and S21 of a line far closer than this, and an analyzer's two paths seldom are. */
const UNEQUAL_PATHS = 0.1;
/** Transitions to the same line that give estimates this far apart are not small ones behind a known reference. */
const UNLIKE_SIDES = 0.2;
/** In seconds: 15 cm of air line, far more than any probe pad or connector. */
const CABLE_DELAY = 0.5e-9;

/** Why the data look raw, as a warning, or undefined if they do not. */
export function signOfRawData(
  kit: Kit,
  { rawComment, onePath }: Measurement,
  solved: SolvedPoint[],
  points: ExtractPoint[],
  boxes: (BoxesAt | undefined)[],
): string | undefined {
  if (!kit.corrected || kit.trustCorrected) return undefined;
  const typical = (values: (number | null | undefined)[]): number => {
    const known = values.filter(isPresent).filter(Number.isFinite);
    return known.length > 0 ? median(known) : 0;
  };
  const sound = indices(points.length).filter((at) => solved[at].enough);
  const paths = typical(
    pick(solved, sound).map(({ lines: [{ s12, s21 }] }) => (2 * abs(sub(s12, s21))) / (abs(s12) + abs(s21))),
  );
  const gaps = pick(points, sound).map(({ estimators }) =>
    relativeGap(estimators.comparisonA?.zo, estimators.comparisonB?.zo),
  );
  const delay = typical(sound.map((at) => Math.abs(boxes[at]?.electricalLength ?? 0) / angular(points[at].frequency)));
  // Real transitions vanish towards DC, and there their sides agree.
  const atLowEnd = typical(gaps.slice(0, Math.max(3, gaps.length / 10)));
  const [sign] = sentences(
    rawComment && `${fileName(rawComment.file)} says ${quoted(rawComment.text)}`,
    !onePath && paths > UNEQUAL_PATHS && `S12 and S21 of ${fileName(kit.lines[0].file)} differ by ${percent(paths)}`,
    typical(gaps) > UNLIKE_SIDES &&
      (delay > CABLE_DELAY || atLowEnd > UNLIKE_SIDES) &&
      `sides A and B differ by ${percent(typical(gaps))}, and are no short transitions`,
  );
  return (
    sign &&
    `The data look raw: ${sign}. Raw data have no known reference impedance, so no Zo that rests on it is trusted. Set corrected: false or, if they were corrected after all, trustCorrected: true.`
  );
}
