/** The trusted points that a fit across the sweep rests on. */

import { bandsWhere } from "../../base/bands.js";
import { indices, thinned } from "../../base/lists.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { LineConstants } from "../../lines/line.js";
import { bracket, expand } from "../../math/grid.js";
import type { Bench } from "../../measurement/bench/bench.js";
import type { DispersionShare } from "../../measurement/line/dispersion.js";
import type { LineSample, UncertainLine } from "../../measurement/line/line-evidence.js";
import type { SourceName } from "../../measurement/line/source-list.js";
import type { QuotedSamples } from "../../measurement/line/tdr/causal-line.js";
import type { UncertainPoint } from "../../measurement/line/uncertain-point.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { ExtractPoint } from "./result.js";

/** The uncertainty along a sweep, for a kit of two or more lines. */
export interface SweepUncertainty {
  bench: Bench;
  names: SourceName[];
  share: DispersionShare;
  /** As `analyse` takes it. */
  isDetailed: boolean;
  /** Undefined where the lines determine no calibration. */
  at(index: number): UncertainPoint | undefined;
}

/** Neighbouring points share most of their error, so more than this many would add little but time. */
export const MAX_SAMPLES = 200;

/** `estimator` gives the samples of Zo. */
export function uncertainLineOf(
  points: ExtractPoint[],
  estimator: EstimatorId | null,
  { at: valuesAt, names, bench }: SweepUncertainty,
): UncertainLine {
  const hasGamma = ({ gammaTrusted, gammaInterval }: ExtractPoint): boolean => gammaTrusted && gammaInterval !== null;
  const hasZo = (point: ExtractPoint): boolean => {
    const estimate = estimator && point.estimators[estimator];
    return hasGamma(point) && Boolean(estimate?.trusted && estimate.interval);
  };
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

/** Enough to follow Zo, which is smooth, over several decades. */
const QUOTED_SAMPLES = 100;

/** The time domain rests mostly on the low frequencies, so the samples are spread evenly in ln f. */
export function quotedSamplesOf(
  points: ExtractPoint[],
  { at: valuesAt, names, bench }: SweepUncertainty,
  allNames: SourceName[] | undefined,
  lineAt: (index: number, values?: UncertainPoint) => LineConstants<Uncertain> | undefined,
): QuotedSamples {
  const usable = indices(points.length).filter(
    (at) => points[at].zoTrusted && points[at].gammaTrusted && points[at].zoInterval,
  );
  const frequencies = usable.map((index) => points[index].frequency);
  const [start, stop] = [frequencies[0], frequencies[frequencies.length - 1]];
  const chosen =
    usable.length <= QUOTED_SAMPLES
      ? usable
      : expand({ start, stop, points: QUOTED_SAMPLES, spacing: "log" }).map((frequency) => {
          const { low, high, part } = bracket(frequencies, frequency);
          return usable[part < 0.5 ? low : high];
        });
  return {
    // The sources that the smooth fit adds move every frequency together, whatever they came from.
    names: (allNames ?? names).map((name, source) => (source < names.length ? name : "smoothModel")),
    spans: bench.spans,
    zo: [...new Set(chosen)].flatMap((index) => {
      const line = lineAt(index, valuesAt(index));
      return line ? [{ index, frequency: points[index].frequency, measured: line.zo, gamma: line.gamma }] : [];
    }),
  };
}
