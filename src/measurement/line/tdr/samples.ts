/** The values of Zo that the TDR's trace is worked out from. */

import { indices } from "../../../base/lists.js";
import { bracket, expand } from "../../../math/grid.js";
import type { MeasuredLine } from "../../measure-line.js";
import type { QuotedPoint } from "../quoted-point.js";
import { hasTrustedZo, namesAcrossSweep, samplesAt } from "../samples.js";
import { withNoiseAlone } from "../single-line.js";
import type { QuotedSamples } from "./causal-line.js";

/** Enough to follow Zo, which is smooth, over several decades. */
const QUOTED_SAMPLES = 100;

/** The time domain rests mostly on the low frequencies, so the samples are spread evenly in ln f. */
export function quotedSamplesOf(line: MeasuredLine, points: QuotedPoint[]): QuotedSamples {
  const { uncertainty } = line;
  if (!uncertainty) return withNoiseAlone(line.singleLine ?? [], line.measurement.kit).line;
  const usable = indices(points.length).filter((at) => hasTrustedZo(points[at]));
  const frequencies = usable.map((index) => points[index].frequency);
  const range = { start: frequencies[0], stop: frequencies[frequencies.length - 1] };
  const chosen =
    usable.length <= QUOTED_SAMPLES
      ? usable
      : expand({ ...range, points: QUOTED_SAMPLES, spacing: "log" }).map((frequency) => {
          const { low, high, part } = bracket(frequencies, frequency);
          return usable[part < 0.5 ? low : high];
        });
  return {
    names: namesAcrossSweep(line),
    spans: uncertainty.bench.spans,
    zo: samplesAt(line, [...new Set(chosen)], "zo"),
  };
}
