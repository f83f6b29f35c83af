import { stringify } from "yaml";
import { refuse } from "../../base/errors.js";
import { counted, sentences } from "../../base/text.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { modelOf, pairModeOf } from "../../lines/index.js";
import { quotedPointsOf } from "../../measurement/findings.js";
import { distinctPoints, joinedPoints } from "../../measurement/line/joined-points.js";
import type { LineSample, UncertainLine } from "../../measurement/line/line-evidence.js";
import type { QuotedPoint } from "../../measurement/line/quoted-point.js";
import { uncertainLineOf } from "../../measurement/line/samples.js";
import { withNoiseAlone } from "../../measurement/line/single-line.js";
import type { MeasuredLine } from "../../measurement/measure-line.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { placeOf, refuseAt } from "../../scenario/settings.js";
import { intervalOf } from "../../uncertainty/summary.js";
import type { MeasuringRequest } from "../measuring.js";
import { isTooLargeToCopy, lineFindingsOf, measuredLineOf, requestFor } from "../measuring.js";
import { envelope } from "../result.js";
import { estimate } from "./estimate.js";
import type { Measured, MeasuredConstants } from "./observations.js";
import { misfitsOf, trustedConstantsOf } from "./observations.js";
import type { FitOutcome, FitResult } from "./result.js";
import type { FitSpec } from "./schema.js";
import { STARTER_FIT } from "./schema.js";
import { constantsOf } from "./search.js";

interface FitRequest extends MeasuringRequest {
  spec: FitSpec;
  /** Where the kit has its `lines`. */
  placeOfLines: string;
}

type Fitted = FitOutcome & Pick<FitResult, "warnings" | "halfWaveFrequencies" | "fittedAt" | "points">;

interface FitData {
  /** What the model is fitted to. */
  measured: UncertainLine;
  /** The quoted values, which the report lays the model over. */
  shown: MeasuredConstants[];
  /** Only a single line needs this. */
  assumedNoise?: number;
}

function fitDataOf(measuredLine: MeasuredLine, quoted: QuotedPoint[]): FitData {
  const [{ singleLine: judged, measurement }] = measuredLine.sweeps;
  if (!judged) return { measured: uncertainLineOf(measuredLine, quoted), shown: quoted.map(trustedConstantsOf) };
  const { line, samples, noise } = withNoiseAlone(judged, measurement.kit);
  const withInterval = (sample: LineSample | undefined): Measured | null => {
    const interval = sample && intervalOf(sample.measured);
    return interval ? { value: sample.measured.value, interval } : null;
  };
  const shown = samples.map(({ gamma, zo }, at) => ({
    frequency: judged[at].frequency,
    gamma: withInterval(gamma),
    zo: withInterval(zo),
  }));
  return { measured: line, shown, assumedNoise: noise };
}

function fitModel({ spec, placeOfLines, ...request }: FitRequest, tick: Tick): Fitted {
  const line = measuredLineOf(request, partOf(tick, 0, 0.3));
  const quoted = line.sweeps.map((sweep) => quotedPointsOf(sweep, partOf(tick, 0.3, 0.3)));
  const { warnings, halfWaveFrequencies } = lineFindingsOf(line, quoted);
  const { measured, shown, assumedNoise } = fitDataOf(line, distinctPoints(joinedPoints(quoted)));
  if (2 * (measured.gamma.length + measured.zo.length) <= spec.vary.length)
    refuse(
      placeOfLines,
      `lines give ${counted(measured.gamma.length, "trusted point")}, too few to find ${counted(spec.vary.length, "value")}. "zolab extract" says why. ${warnings[0] ?? ""}`.trim(),
    );
  const outcome = estimate(spec, measured, partOf(tick, 0.4, 1));
  const model = constantsOf(outcome.line);
  const points = shown.map((point) => ({ ...point, model: model(point.frequency) }));
  const frequencies = measured.gamma.map(({ frequency }) => frequency);
  return {
    warnings: [
      ...warnings,
      ...sentences(
        assumedNoise !== undefined &&
          `One line shows neither its noise nor its transitions. The intervals assume a noise of ${assumedNoise} in each S-parameter, which the key noise sets, and no transitions at all. That suits a field solver. For a measurement, add a second length.`,
      ),
      ...(modelOf(outcome.line).warnings?.(outcome.line, frequencies) ?? []),
    ],
    halfWaveFrequencies,
    ...outcome,
    misfits: misfitsOf(
      points,
      points.map((point) => point.model),
    ),
    fittedAt: measured.bands,
    points,
  };
}

export const fitTask: Task<FitRequest, Fitted> = { name: "fit", isBulky: isTooLargeToCopy, run: fitModel };

export async function fit(kit: Kit, options: StudyOptions): Promise<FitResult> {
  const spec =
    kit.fit ??
    refuseAt(
      kit,
      ["fit"],
      `is missing. For Dk and Df, give the stack-up as a microstrip or stripline. Without one, add a line and the keys to find, as in fit: ${stringify(STARTER_FIT, { collectionStyle: "flow", lineWidth: 0 }).replace(/\s+/g, " ").trim()}.`,
    );
  const request = { ...requestFor(kit), spec, placeOfLines: placeOf(kit, ["lines"]) };
  const { warnings, halfWaveFrequencies, points, ...outcome } = await runTask(
    fitTask,
    request,
    during(options, "Fitting", 0, 1),
  );
  const [{ pair }] = request.measurements;
  const isOtherMode = pair && modelOf(spec.line).section && pairModeOf(spec.line) !== pair.mode;
  const ofMode = sentences(
    isOtherMode &&
      `The data are a pair's ${pair.mode} mode, and fit.line is not. Give it a spacing, and mode: ${pair.mode}.`,
  );
  return {
    ...envelope("fit", kit, [...ofMode, ...warnings], halfWaveFrequencies),
    ...outcome,
    ...(pair ? { pair } : {}),
    points,
  };
}
