/** The trusted points that a fit across the sweep rests on. */

import { bandsWhere } from "../../base/bands.js";
import { indices, thinned } from "../../base/lists.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { JudgedPoint } from "./doubts.js";
import type { LineSample, UncertainLine } from "./line-evidence.js";
import type { SweepUncertainty } from "./sweep-uncertainty.js";
import type { UncertainPoint } from "./uncertain-point.js";

/** Neighbouring points share most of their error, so more than this many would add little but time. */
export const MAX_SAMPLES = 200;

/** `estimator` gives the samples of Zo. */
export function uncertainLineOf(
  points: JudgedPoint[],
  estimator: EstimatorId | null,
  { at: valuesAt, names, bench }: SweepUncertainty,
): UncertainLine {
  const hasGamma = ({ doubts }: JudgedPoint): boolean => doubts.gamma === null;
  const hasZo = (point: JudgedPoint): boolean =>
    hasGamma(point) && estimator !== null && point.doubts.estimates[estimator] === null;
  const samplesWhere = (isUsable: typeof hasGamma, read: (values: UncertainPoint) => Uncertain): LineSample[] =>
    thinned(
      indices(points.length).filter((at) => isUsable(points[at])),
      MAX_SAMPLES,
    ).map((index) => {
      const values = valuesAt(index) as UncertainPoint;
      return { index, frequency: points[index].frequency, measured: read(values), gamma: values.gamma };
    });
  return {
    names,
    spans: bench.spans,
    bands: { gamma: bandsWhere(points, hasGamma), zo: bandsWhere(points, hasZo) },
    gamma: samplesWhere(hasGamma, ({ gamma }) => gamma),
    zo: samplesWhere(hasZo, (values) => values.estimate(estimator as EstimatorId) as Uncertain),
  };
}
