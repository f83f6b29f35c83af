/** The values of Zo that the TDR's trace is worked out from. */

import { bracket, expand } from "../../../math/grid.js";
import { MAX_SAMPLES } from "../../judgements.js";
import type { MeasuredLine } from "../../measure-line.js";
import type { QuotedPoint } from "../quoted-point.js";
import { errorsOfSamples, hasTrustedZo, samplesAt } from "../samples.js";
import { withNoiseAlone } from "../single-line.js";
import type { QuotedSamples } from "./causal-line.js";

/** The time domain rests mostly on the low frequencies, so the samples are spread evenly in ln f. */
export function quotedSamplesOf(line: MeasuredLine, points: QuotedPoint[]): QuotedSamples {
  const [{ singleLine, measurement }] = line.sweeps;
  if (singleLine) return withNoiseAlone(singleLine, measurement.kit).line;
  const usable = points.filter(hasTrustedZo);
  const frequencies = usable.map(({ frequency }) => frequency);
  const range = { start: frequencies[0], stop: frequencies[frequencies.length - 1] };
  const chosen =
    usable.length <= MAX_SAMPLES
      ? usable
      : expand({ ...range, points: MAX_SAMPLES, spacing: "log" }).map((frequency) => {
          const { low, high, part } = bracket(frequencies, frequency);
          return usable[part < 0.5 ? low : high];
        });
  return { ...errorsOfSamples(line), zo: samplesAt(line, [...new Set(chosen)], "zo") };
}
