import { stringify } from "yaml";
import { refuse } from "../../base/errors.js";
import { counted, sentences } from "../../base/text.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { modelOf, pairModeOf } from "../../lines/index.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { placeOf, refuseAt } from "../../scenario/settings.js";
import type { AnalysisRequest } from "../extract/extract.js";
import { analyse, halfWavesOf, isTooLargeToCopy, requestFor } from "../extract/extract.js";
import { envelope } from "../result.js";
import { estimate } from "./estimate.js";
import { measuredLine, misfitsOf } from "./observations.js";
import type { FitOutcome, FitResult } from "./result.js";
import type { FitSpec } from "./schema.js";
import { STARTER_FIT } from "./schema.js";
import { constantsOf } from "./search.js";

interface FitRequest extends AnalysisRequest {
  spec: FitSpec;
  /** Where the kit has its `lines`. */
  placeOfLines: string;
}

type Fitted = FitOutcome & Pick<FitResult, "warnings" | "halfWaveFrequencies" | "fittedAt" | "points">;

function fitLine({ measurement, place, spec, placeOfLines }: FitRequest, tick: Tick): Fitted {
  const { findings, toFit } = analyse(measurement, place, partOf(tick, 0, 0.4));
  const { line: measured, points: shown = [], assumedNoise } = toFit() ?? {};
  if (!measured || 2 * (measured.gamma.length + measured.zo.length) <= spec.vary.length)
    refuse(
      placeOfLines,
      `lines give ${counted(measured?.gamma.length ?? 0, "trusted point")}, too few to find ${counted(spec.vary.length, "value")}. "zolab extract" says why. ${findings.warnings[0] ?? ""}`.trim(),
    );
  const outcome = estimate(spec, measured, partOf(tick, 0.4, 1));
  const model = constantsOf(outcome.line);
  const points = shown.map((point) => ({ ...measuredLine(point), model: model(point.frequency) }));
  const frequencies = measured.gamma.map(({ frequency }) => frequency);
  return {
    warnings: [
      ...findings.warnings,
      ...sentences(
        assumedNoise !== undefined &&
          `One line shows neither its noise nor its transitions. The intervals assume a noise of ${assumedNoise} in each S-parameter, which the key noise sets, and no transitions at all. That suits a field solver. For a measurement, add a second length.`,
      ),
      ...(modelOf(outcome.line).warnings?.(outcome.line, frequencies) ?? []),
    ],
    halfWaveFrequencies: halfWavesOf(findings.points, measurement.kit),
    ...outcome,
    misfits: misfitsOf(
      points,
      points.map((point) => point.model),
    ),
    fittedAt: measured.bands,
    points,
  };
}

export const fitTask: Task<FitRequest, Fitted> = { name: "fit", isBulky: isTooLargeToCopy, run: fitLine };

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
  const { pair } = request.measurement;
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
