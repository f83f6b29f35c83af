/** The answers to a kit file's `at`, `tdr` and `spec`. */

import type { QuotedPoint, QuotedValues } from "../../../measurement/line/quoted-point.js";
import { quotedSamplesOf } from "../../../measurement/line/tdr/samples.js";
import type { MeasuredLine } from "../../../measurement/measure-line.js";
import { usualReference } from "../../../measurement/reading/pair.js";
import type { CouponAnswers } from "./result.js";
import { tdrOf } from "./tdr.js";
import { valuesAt } from "./values-at.js";
import { judgeSpec } from "./verdict.js";

export function couponAnswersOf(line: MeasuredLine, quoted: QuotedPoint[]): CouponAnswers {
  const { kit, pair, points: measured } = line.sweeps[0].measurement;
  const hasIntervals = kit.trials > 0 && line.calibrationSourceCount > 0;
  const points: QuotedValues[] = hasIntervals
    ? quoted
    : quoted.map((point) => ({ ...point, gammaInterval: null, ereffInterval: null, zoInterval: null }));
  const reference = measured[0].hasReference ? measured[0].reference.re : usualReference(pair);
  const tdr = kit.tdr && tdrOf(quotedSamplesOf(line, quoted), points, { ...kit.tdr, reference }, hasIntervals);
  const at = kit.at?.map((frequency) => valuesAt(points, frequency));
  return {
    ...(tdr ? { tdr } : {}),
    ...(at ? { at } : {}),
    ...(kit.spec ? { spec: judgeSpec(kit.spec, { at, tdr }, points) } : {}),
  };
}
