/** Gives a measured line the shape of `extract`'s result. All that is decided about the line is in measurement/. */

import { indices } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { packerFor } from "../../math/packed.js";
import type { SweepFindings } from "../../measurement/findings.js";
import { distinctPoints, joinedPoints } from "../../measurement/line/joined-points.js";
import type { QuotedPoint } from "../../measurement/line/quoted-point.js";
import { quotedPointOf } from "../../measurement/line/quoted-point.js";
import { aboutValue } from "../../measurement/line/transition/summary.js";
import type { MeasuredLine, MeasuredSweep } from "../../measurement/measure-line.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { COVERAGE_FACTOR } from "../../uncertainty/summary.js";
import type { MeasuringRequest } from "../measuring.js";
import { isTooLargeToCopy, lineFindingsOf, measuredLineOf, referencePlaneOf, requestFor } from "../measuring.js";
import { envelope } from "../result.js";
import { couponAnswersOf } from "./coupon/answers.js";
import { tdrWarnings } from "./coupon/tdr.js";
import { extractPointAt } from "./points.js";
import type { ExtractedSweep, ExtractPoint, ExtractResult } from "./result.js";

type Extraction = Omit<ExtractResult, "format" | "version" | "command" | "scenario">;

/** A sweep's points in the shape of the result, and the values that its findings rest on. */
function pointsOf(
  line: MeasuredLine,
  sweep: MeasuredSweep,
  tick: Tick,
): { points: ExtractPoint[]; quoted: QuotedPoint[] } {
  const { length } = sweep.measurement.points;
  // The points of several sweeps are copied when they are joined, so packing them would save nothing.
  const pack = packerFor(line.sweeps.length > 1 ? 0 : length);
  const quoted: QuotedPoint[] = [];
  const points = indices(length).map((index) => {
    tick(index / length);
    const point = sweep.at(index);
    const values = quotedPointOf(point, sweep, index);
    quoted.push(pack(values));
    const shaped = extractPointAt(line, sweep, index, point, values);
    return pack(line.sweeps.length > 1 ? { ...shaped, sweep: sweep.place } : shaped);
  });
  return { points, quoted };
}

function summaryOf({ measurement, calibration, fit }: MeasuredSweep, { bench, lines }: SweepFindings): ExtractedSweep {
  return {
    referencePlane: referencePlaneOf(measurement.kit),
    transition: fit?.transition ?? null,
    transitionAdvice: fit?.advice ?? null,
    bench,
    wrapsFrom: calibration.wrapsFrom,
    otherEreff: calibration.otherEreff,
    lines,
  };
}

function extraction(request: MeasuringRequest, tick: Tick): Extraction {
  const line = measuredLineOf(request, partOf(tick, 0, 0.7));
  const count = line.sweeps.length;
  const parts = line.sweeps.map((sweep, at) =>
    pointsOf(line, sweep, partOf(tick, 0.7 + (0.3 * at) / count, 0.7 + (0.3 * (at + 1)) / count)),
  );
  const quoted = parts.map((part) => part.quoted);
  const { ofSweeps, warnings, halfWaveFrequencies } = lineFindingsOf(line, quoted);
  const answers = couponAnswersOf(line, distinctPoints(joinedPoints(quoted)));
  const sweeps = line.sweeps.map((sweep, at) => summaryOf(sweep, ofSweeps[at]));
  const [{ kit, pair }] = request.measurements;
  const noiseFrom = kit.noise === undefined ? "residuals" : "kit file";
  const dc = line.dcResistance;
  return {
    warnings: [...(answers.tdr ? tdrWarnings(answers.tdr) : []), ...warnings],
    halfWaveFrequencies,
    ...sweeps[0],
    lines: sweeps.flatMap(({ lines }) => lines),
    ...(count > 1 ? { sweeps } : {}),
    bands:
      kit.trials > 0 && sweeps.some(({ bench }) => bench)
        ? { trials: kit.trials, noiseFrom, whole: true, coverageFactor: COVERAGE_FACTOR }
        : null,
    ...(pair ? { pair } : {}),
    rlgcFrom: line.zoFrom,
    ...(dc ? { dcResistance: aboutValue(dc.value, dc.sigma) } : {}),
    ...answers,
    points: joinedPoints(parts.map(({ points }) => points)),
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
