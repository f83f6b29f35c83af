/** The quoted γ and Zo with their slopes, at trusted points, for whatever is worked out across the sweep. */

import { bandsWhere } from "../../base/bands.js";
import { indices, thinned } from "../../base/lists.js";
import type { MeasuredLine } from "../measure-line.js";
import type { LineKey, LineSample, UncertainLine } from "./line-evidence.js";
import { MAX_SAMPLES } from "./line-evidence.js";
import type { QuotedValues } from "./quoted-point.js";
import type { SourceName } from "./source-list.js";
import { isPerPoint } from "./source-list.js";

/** The names of the quoted Zo's sources. Those that the smooth fit adds move every frequency together, whatever they came from. */
export const namesAcrossSweep = ({ sourceNames, uncertainty }: MeasuredLine): SourceName[] =>
  sourceNames.map((name, source) =>
    source >= (uncertainty?.names.length ?? 0) && isPerPoint(name) ? "smoothModel" : name,
  );

export function samplesAt(line: MeasuredLine, chosen: number[], key: LineKey): LineSample[] {
  return chosen.flatMap((index) => {
    const { frequency, quoted, uncertain } = line.at(index);
    const measured = key === "zo" ? quoted?.zo : uncertain?.gamma;
    return measured && uncertain ? [{ index, frequency, measured, gamma: uncertain.gamma }] : [];
  });
}

export const hasTrustedZo = ({ gammaReason, zoReason, zoInterval }: QuotedValues): boolean =>
  !gammaReason && !zoReason && zoInterval !== null;

/** Undefined if no point has a calibration. */
export function uncertainLineOf(line: MeasuredLine, points: QuotedValues[]): UncertainLine | undefined {
  const hasGamma = ({ gammaReason }: QuotedValues): boolean => !gammaReason;
  const chosen = thinned(
    indices(points.length).filter((at) => hasGamma(points[at])),
    MAX_SAMPLES,
  );
  return (
    line.uncertainty && {
      names: namesAcrossSweep(line),
      spans: line.uncertainty.bench.spans,
      isSmooth: line.zoFrom === "broadband",
      bands: { gamma: bandsWhere(points, hasGamma), zo: bandsWhere(points, hasTrustedZo) },
      gamma: samplesAt(line, chosen, "gamma"),
      zo: samplesAt(
        line,
        chosen.filter((at) => hasTrustedZo(points[at])),
        "zo",
      ),
    }
  );
}
