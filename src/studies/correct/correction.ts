/** The work of `correct`: one calibration, and then every device at each of its points. */

import { recordOf } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { Doubt } from "../../measurement/causes.js";
import type { CorrectionSettings } from "../../measurement/correct-device.js";
import { correctDevice, READING_MECHANISMS } from "../../measurement/correct-device.js";
import type { CorrectionTerms, Mechanism } from "../../measurement/correction-terms.js";
import type { MeasuredDevice } from "../../measurement/read-devices.js";
import type { SParameters } from "../../network/two-port.js";
import { S_KEYS } from "../../network/two-port.js";
import { correlationsOf, covarianceOf } from "../../uncertainty/covariance.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { waveIntervalOf } from "../../uncertainty/wave-interval.js";
import type { AnalysisRequest } from "../extract/extract.js";
import { analyse, halfWavesOf, isTooLargeToCopy } from "../extract/extract.js";
import type { ExtractPoint } from "../extract/result.js";
import { changesOf, withMechanisms } from "./mechanisms.js";
import type { CorrectedDevice, CorrectedPoint, CorrectResult } from "./result.js";
import { keysOfPorts } from "./result.js";
import type { CovarianceFormat } from "./schema.js";

interface CorrectionRequest extends AnalysisRequest, CorrectionSettings {
  devices: MeasuredDevice[];
  covariance: CovarianceFormat[];
}

interface Correction extends Pick<CorrectResult, "warnings" | "halfWaveFrequencies"> {
  looksRaw: boolean;
  devices: Pick<CorrectedDevice, "points" | "mechanisms">[];
}

/** In radians. Sides that differ by more than this can differ in ways that no line shows. */
const MAX_SPLIT_SIGMA = 0.1;

/** Why the error boxes at a point are not trusted. */
function doubtOfBoxes({ gammaReason, flags, estimators }: ExtractPoint, terms?: CorrectionTerms): Doubt | null {
  if (gammaReason) return gammaReason;
  if (flags.includes("weak-kit")) return "weak-kit";
  if (terms && terms.splitSigma > MAX_SPLIT_SIGMA) return "unlike-sides";
  return flags.includes("reflect-sign") || estimators.comparison?.reason === "reflect" ? "reflect" : null;
}

type Waves = Pick<CorrectedPoint, keyof SParameters | `${keyof SParameters}Interval` | "correlations">;

function summaryOf(s: SParameters<Uncertain> | undefined, ports: 1 | 2): Waves {
  const waves = S_KEYS.map((key) => (keysOfPorts(ports).includes(key) ? s?.[key] : undefined));
  return {
    ...recordOf(S_KEYS, (_, at) => waves[at]?.value ?? null),
    ...recordOf(
      S_KEYS.map((key) => `${key}Interval` as const),
      (_, at) => (waves[at] ? waveIntervalOf(waves[at]) : null),
    ),
    correlations: s ? correlationsOf(keysOfPorts(ports).map((key) => s[key])) : null,
  };
}

const lowerTriangleOf = (waves: Uncertain[]): number[][] =>
  covarianceOf(waves).map((row, at) => Array.from(row.subarray(0, at + 1)));

function correctAll(
  { measurement, place, devices, covariance, ...settings }: CorrectionRequest,
  tick: Tick,
): Correction {
  const { findings, correctionTermsAt } = analyse(measurement, place, partOf(tick, 0, 0.6));
  const { points, rlgcFrom, warnings } = findings;
  const zoFrom = rlgcFrom === "comparison" || rlgcFrom === "broadband" ? rlgcFrom : null;
  const needsZo = settings.reference !== "line";
  const corrected = devices.map((): CorrectedPoint[] => []);
  let mechanisms: Mechanism[] | undefined;
  // The terms of a point serve every device, and are then dropped.
  for (const [index, point] of points.entries()) {
    tick(0.6 + (0.4 * index) / points.length);
    const zo = zoFrom && point.zo;
    const terms = !needsZo || (zo && zo.re > 0) ? correctionTermsAt(index, covariance.includes("meas")) : undefined;
    mechanisms ??= terms?.mechanisms?.concat(READING_MECHANISMS);
    const doubt = doubtOfBoxes(point, terms) ?? (needsZo ? point.zoReason : null);
    for (const [at, { ports, points: readings }] of devices.entries()) {
      const reading = readings[corrected[at].length];
      if (reading?.at !== index) continue;
      const s = terms && correctDevice(reading.measured, ports, terms, settings);
      const reason = doubt ?? (s ? null : "unsolved");
      const waves = s && reason === null && keysOfPorts(ports).map((key) => s[key]);
      corrected[at].push({
        frequency: point.frequency,
        trusted: reason === null,
        reason,
        zo,
        zoFrom: zo && zoFrom,
        ...summaryOf(s, ports),
        ...(waves && covariance.includes("sdatcv") ? { covariance: lowerTriangleOf(waves) } : {}),
        ...(waves && mechanisms ? { changes: changesOf(waves, mechanisms.length) } : {}),
      });
    }
  }
  return {
    warnings,
    halfWaveFrequencies: halfWavesOf(points, measurement.kit),
    looksRaw: points.every(({ zoReason }) => zoReason === "raw"),
    devices: mechanisms
      ? withMechanisms(corrected, devices, points, mechanisms)
      : corrected.map((own) => ({ points: own })),
  };
}

export const correctionTask: Task<CorrectionRequest, Correction> = {
  name: "correction",
  isBulky: isTooLargeToCopy,
  run: correctAll,
};
