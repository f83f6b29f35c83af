import { keysOf, largest, recordOf } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { halfWaveFrequencies } from "../../lines/line.js";
import { interpolate } from "../../math/grid.js";
import { packerFor } from "../../math/packed.js";
import { usualReference } from "../../measurement/reading/pair.js";
import type { KitSettings, Measurement } from "../../measurement/reading/read-kit.js";
import { readMeasurement } from "../../measurement/reading/read-kit.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { placeOf } from "../../scenario/settings.js";
import { COVERAGE_FACTOR } from "../../uncertainty/summary.js";
import { envelope } from "../result.js";
import type { Findings } from "./analysis.js";
import { analyse } from "./analysis.js";
import type { CouponAnswers } from "./coupon/result.js";
import { tdrOf, tdrWarnings } from "./coupon/tdr.js";
import { valuesAt } from "./coupon/values-at.js";
import { judgeSpec } from "./coupon/verdict.js";
import type { Estimate, ExtractPoint, ExtractResult } from "./result.js";

export { analyse } from "./analysis.js";

/** Of the longest line. */
export function halfWavesOf(points: ExtractPoint[], { lines }: KitSettings): number[] {
  const length = largest(lines.map((line) => line.length));
  const good = points.filter(({ gammaTrusted, gammaReason }) => gammaTrusted || gammaReason === "wraps");
  const [knots, betas] = [good.map(({ frequency }) => frequency), good.map(({ gamma }) => gamma?.im as number)];
  return good.length > 0 ? halfWaveFrequencies((frequency) => interpolate(knots, betas, frequency), length, knots) : [];
}

const withoutIntervals = (point: ExtractPoint): ExtractPoint => ({
  ...point,
  estimators: recordOf(keysOf(point.estimators), (id) => ({ ...(point.estimators[id] as Estimate), interval: null })),
  zoInterval: null,
  gammaInterval: null,
  ereffInterval: null,
  rlgcInterval: null,
  correlations: null,
  budget: null,
  zoBudget: null,
  gammaBudget: null,
  ereffBudget: null,
});

export function referencePlaneOf({ lines }: KitSettings): string {
  if (lines.length === 1) return "the ends of the line, as the file was calibrated";
  return lines.some(({ length }) => length < 0)
    ? "the ends of a line of length 0, since the lengths are relative"
    : "the ends of the thru, at the probe tips";
}

export interface AnalysisRequest {
  measurement: Measurement;
  /** Where the kit names its first line. */
  place: string;
}

export const requestFor = (kit: Kit): AnalysisRequest => ({
  measurement: readMeasurement(kit),
  place: placeOf(kit, ["lines", 0, "file"]),
});

/** Frequencies times lines, with four more for what a point holds besides. A copy of this many takes about 400 MB. */
const MAX_TO_COPY = 300_000;

export const isTooLargeToCopy = ({ measurement: { points, kit } }: AnalysisRequest): boolean =>
  points.length * (kit.lines.length + 4) > MAX_TO_COPY;

type Extraction = Findings & Pick<CouponAnswers, "tdr">;

function extraction({ measurement, place }: AnalysisRequest, tick: Tick): Extraction {
  const [{ findings, quotedSamples }, { kit, points, pair }] = [analyse(measurement, place, tick, true), measurement];
  if (!kit.tdr) return findings;
  const reference = points[0].hasReference ? points[0].reference.re : usualReference(pair);
  const tdr = tdrOf(
    quotedSamples(),
    findings.points,
    { ...kit.tdr, reference },
    kit.trials > 0 && findings.bench !== null,
  );
  return { ...findings, warnings: [...tdrWarnings(tdr), ...findings.warnings], tdr };
}

export const extractTask: Task<AnalysisRequest, Extraction> = {
  name: "extract",
  isBulky: isTooLargeToCopy,
  run: extraction,
};

export async function extract(kit: Kit, options: StudyOptions): Promise<ExtractResult> {
  const request = requestFor(kit);
  const { pair, kit: settings } = request.measurement;
  const { warnings, points, transitionAdvice, ...rest } = await runTask(
    extractTask,
    request,
    during(options, "Calibrating", 0, 1),
  );
  const pack = packerFor(points.length);
  const quoted = kit.trials > 0 ? points : points.map((point) => pack(withoutIntervals(point)));
  const at = kit.at?.map((frequency) => valuesAt(quoted, frequency));
  const noiseFrom = kit.noise === undefined ? "residuals" : "kit file";
  return {
    ...envelope("extract", kit, warnings, halfWavesOf(points, settings)),
    referencePlane: referencePlaneOf(settings),
    bands:
      kit.trials > 0 && rest.bench
        ? { trials: kit.trials, noiseFrom, whole: true, coverageFactor: COVERAGE_FACTOR }
        : null,
    transitionAdvice,
    ...(pair ? { pair } : {}),
    ...rest,
    ...(at ? { at } : {}),
    ...(kit.spec ? { spec: judgeSpec(kit.spec, { at, tdr: rest.tdr }, quoted) } : {}),
    points: quoted,
  };
}
