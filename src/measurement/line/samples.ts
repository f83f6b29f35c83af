/** The quoted γ and Zo with their slopes, at trusted points, for whatever is worked out across the sweeps. */

import { bandsWhere } from "../../base/bands.js";
import { largest, recordOf, thinned } from "../../base/lists.js";
import { MAX_SAMPLES } from "../judgements.js";
import type { MeasuredLine } from "../measure-line.js";
import type { LineKey, LineSample, UncertainLine } from "./line-evidence.js";
import type { QuotedPoint, QuotedValues } from "./quoted-point.js";
import { isPerPoint } from "./source-list.js";

/** Sweeps are set this many points apart, so that the errors of their points are not correlated. */
const BETWEEN_SWEEPS = 1e9;

/** The sources of the samples. Those that the smooth fit adds move every frequency together, whatever they came from. */
export function errorsOfSamples({
  sourceNames,
  calibrationSourceCount,
  sweeps,
}: MeasuredLine): Pick<UncertainLine, "names" | "spans"> {
  const spans = sweeps.flatMap(({ uncertainty }) => uncertainty?.bench.spans ?? []);
  return {
    names: sourceNames.map((name, source) =>
      source >= calibrationSourceCount && isPerPoint(name) ? "smoothModel" : name,
    ),
    spans: recordOf(["leftover", "firstCalibration"], (key) => largest([1, ...spans.map((own) => own[key])])),
  };
}

export function samplesAt(line: MeasuredLine, points: QuotedPoint[], key: LineKey): LineSample[] {
  return points.flatMap(({ sweep, index, frequency }) => {
    const { quoted, uncertain } = line.sweeps[sweep].at(index);
    const measured = key === "zo" ? quoted?.zo : uncertain?.gamma;
    return measured && uncertain
      ? [{ index: BETWEEN_SWEEPS * sweep + index, frequency, measured, gamma: uncertain.gamma }]
      : [];
  });
}

const hasTrustedGamma = ({ gammaReason }: QuotedValues): boolean => !gammaReason;

export const hasTrustedZo = ({ gammaReason, zoReason, zoInterval }: QuotedValues): boolean =>
  !gammaReason && !zoReason && zoInterval !== null;

/** `points` have one point for each frequency. */
export function uncertainLineOf(line: MeasuredLine, points: QuotedPoint[]): UncertainLine {
  const chosen = thinned(points.filter(hasTrustedGamma), MAX_SAMPLES);
  return {
    ...errorsOfSamples(line),
    isSmooth: line.zoFrom === "broadband",
    bands: { gamma: bandsWhere(points, hasTrustedGamma), zo: bandsWhere(points, hasTrustedZo) },
    gamma: samplesAt(line, chosen, "gamma"),
    zo: samplesAt(line, chosen.filter(hasTrustedZo), "zo"),
  };
}
