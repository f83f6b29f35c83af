/** Gives a measured line the shape of `extract`'s result. All that is decided about the line is in measurement/. */

import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { packerFor } from "../../math/packed.js";
import { findingsOf } from "../../measurement/findings.js";
import type { QuotedPoint } from "../../measurement/line/quoted-point.js";
import { quotedPointOf } from "../../measurement/line/quoted-point.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { COVERAGE_FACTOR } from "../../uncertainty/summary.js";
import { causeText } from "../cause-text.js";
import type { MeasuringRequest } from "../measuring.js";
import { isTooLargeToCopy, measuredLineOf, referencePlaneOf, requestFor } from "../measuring.js";
import { envelope } from "../result.js";
import { couponAnswersOf } from "./coupon/answers.js";
import { tdrWarnings } from "./coupon/tdr.js";
import { extractPointAt } from "./points.js";
import type { ExtractResult } from "./result.js";

type Extraction = Omit<ExtractResult, "format" | "version" | "command" | "scenario">;

function extraction(request: MeasuringRequest, tick: Tick): Extraction {
  const { kit, pair, points: measured } = request.measurement;
  const line = measuredLineOf(request, partOf(tick, 0, 0.7));
  const pack = packerFor(measured.length);
  const quoted: QuotedPoint[] = [];
  const points = measured.map((_, index) => {
    tick(0.7 + (0.3 * index) / measured.length);
    const point = line.at(index);
    const values = quotedPointOf(point, line.calibration, index);
    quoted.push(pack(values));
    return pack(extractPointAt(line, index, point, values));
  });
  const { halfWaveFrequencies, bench, lines, causes } = findingsOf(line, quoted);
  const answers = couponAnswersOf(line, quoted);
  const noiseFrom = kit.noise === undefined ? "residuals" : "kit file";
  return {
    warnings: [...(answers.tdr ? tdrWarnings(answers.tdr) : []), ...causes.map(causeText)],
    halfWaveFrequencies,
    referencePlane: referencePlaneOf(kit),
    bands:
      kit.trials > 0 && bench ? { trials: kit.trials, noiseFrom, whole: true, coverageFactor: COVERAGE_FACTOR } : null,
    transition: line.fit?.transition ?? null,
    transitionAdvice: line.fit?.advice ?? null,
    ...(pair ? { pair } : {}),
    bench,
    wrapsFrom: line.calibration.wrapsFrom,
    otherEreff: line.calibration.otherEreff,
    rlgcFrom: line.zoFrom,
    lines,
    ...answers,
    points,
  };
}

export const extractTask: Task<MeasuringRequest, Extraction> = {
  name: "extract",
  isBulky: isTooLargeToCopy,
  run: extraction,
};

export async function extract(kit: Kit, options: StudyOptions): Promise<ExtractResult> {
  const { warnings, halfWaveFrequencies, ...rest } = await runTask(
    extractTask,
    requestFor(kit),
    during(options, "Calibrating", 0, 1),
  );
  return { ...envelope("extract", kit, warnings, halfWaveFrequencies), ...rest };
}
