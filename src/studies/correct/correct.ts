import { refuse } from "../../base/errors.js";
import { firstFree } from "../../base/lists.js";
import { listed } from "../../base/text.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { fileName } from "../../formats/file-system.js";
import type { Doubt } from "../../measurement/causes.js";
import type { CorrectedPoint, CorrectionSettings } from "../../measurement/correct-device.js";
import { correctDevice } from "../../measurement/correct-device.js";
import { sourcesAt } from "../../measurement/network-sources.js";
import { usualReference } from "../../measurement/pair.js";
import type { MeasuredDevice } from "../../measurement/read-devices.js";
import { readDevices } from "../../measurement/read-devices.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { placeOf, refuseAt } from "../../scenario/settings.js";
import { causeText } from "../cause-text.js";
import type { AnalysisRequest } from "../extract/extract.js";
import { analyse, halfWavesOf, isTooLargeToCopy, referencePlaneOf, requestFor } from "../extract/extract.js";
import type { ExtractPoint } from "../extract/result.js";
import { envelope } from "../result.js";
import type { CorrectResult } from "./result.js";
import { correctSchema } from "./schema.js";

/** Each file's name, with the ending of its ports, and a number where two are alike. */
function namesOf(devices: MeasuredDevice[]): string[] {
  const taken = new Set<string>();
  return devices.map(({ name: file, ports }) => {
    const original = fileName(file);
    const [stem, ending] = [
      original.replace(/\.([syzhg]\d+p|ts)$/i, "").replace(/^\.+/, "_"),
      new RegExp(`\\.s${ports}p$`, "i").exec(original)?.[0] ?? `.s${ports}p`,
    ];
    const name = firstFree(
      (count) => (count > 1 ? `${stem}-${count}` : stem) + ending,
      (one) => taken.has(one.toLowerCase()),
    );
    taken.add(name.toLowerCase());
    return name;
  });
}

interface CorrectionRequest extends AnalysisRequest, CorrectionSettings {
  devices: MeasuredDevice[];
}

interface Correction extends Pick<CorrectResult, "warnings" | "halfWaveFrequencies"> {
  looksRaw: boolean;
  /** For each device. */
  points: CorrectedPoint[][];
}

/** Why the error boxes at a point are not trusted. */
function doubtOfBoxes({ gammaReason, flags, estimators }: ExtractPoint): Doubt | null {
  if (gammaReason) return gammaReason;
  if (flags.includes("weak-kit")) return "weak-kit";
  return flags.includes("reflect-sign") || estimators.comparison?.reason === "reflect" ? "reflect" : null;
}

function correctAll({ measurement, place, devices, ...settings }: CorrectionRequest, tick: Tick): Correction {
  const { findings, correctionTermsAt } = analyse(measurement, place, partOf(tick, 0, 0.6));
  const { points, rlgcFrom, warnings } = findings;
  const zoFrom = rlgcFrom === "comparison" || rlgcFrom === "broadband" ? rlgcFrom : null;
  const corrected = devices.map((): CorrectedPoint[] => []);
  // The terms of a point serve every device, and are then dropped.
  for (const [index, point] of points.entries()) {
    tick(0.6 + (0.4 * index) / points.length);
    const zo = zoFrom && point.zo;
    const terms = settings.reference === "line" || (zo && zo.re > 0) ? correctionTermsAt(index) : undefined;
    for (const [at, { ports, points: readings }] of devices.entries()) {
      const reading = readings[corrected[at].length];
      if (reading?.at !== index) continue;
      const waves = correctDevice(reading.measured, ports, terms, settings);
      const reason =
        doubtOfBoxes(point) ??
        (settings.reference === "line" ? null : point.zoReason) ??
        (waves.s11 ? null : "unsolved");
      corrected[at].push({
        frequency: point.frequency,
        trusted: reason === null,
        reason,
        zo,
        zoFrom: zo && zoFrom,
        ...waves,
      });
    }
  }
  return {
    warnings,
    halfWaveFrequencies: halfWavesOf(points, measurement.kit),
    looksRaw: points.every(({ zoReason }) => zoReason === "raw"),
    points: corrected,
  };
}

export const correctionTask: Task<CorrectionRequest, Correction> = {
  name: "correction",
  isBulky: isTooLargeToCopy,
  run: correctAll,
};

export async function correct(kit: Kit, options: StudyOptions): Promise<CorrectResult> {
  const { reference: asked, shift } = kit.correct ?? correctSchema.parse({});
  const sources = sourcesAt(kit, ["correct"]);
  if (sources.length === 0)
    refuseAt(
      kit,
      ["correct", "files"],
      'is missing. Name the devices, as in "zolab correct kit.yaml device.s2p", or give their arrays under correct.data.',
    );
  if (kit.lines.length < 2)
    refuseAt(kit, ["lines"], "has one line, which gives no error boxes. Measure a second length.");
  if (!kit.corrected && !kit.reflect)
    refuseAt(
      kit,
      ["reflect"],
      "is missing, and raw data need one to tell the two error boxes apart. Add a short or an open.",
    );
  const request = requestFor(kit);
  const { measurement } = request;
  const { pair, points } = measurement;
  const reference = asked ?? usualReference(pair);
  const refuseWithoutZo = (cause: string): never =>
    refuse(
      placeOf(kit, ["correct", "reference"]),
      `${cause}, so no device can be referred to ${reference} Ω. Only --reference line is possible.`,
    );
  if (reference !== "line" && !points[0].hasReference)
    refuseWithoutZo("The kit's data are raw or have no known reference, and give no Zo");
  const { devices, causes } = readDevices(sources, kit, measurement);
  const warnings = causes.map(causeText);
  const correction = await runTask(
    correctionTask,
    { ...request, devices, reference, shift },
    during(options, "Correcting", 0, 1),
  );
  if (reference !== "line" && correction.looksRaw) refuseWithoutZo("The kit's data look raw, and give no Zo");
  const corrected = correction.points;
  const names = namesOf(devices);
  const empty = names.filter((_, at) => !corrected[at].some(({ trusted }) => trusted));
  if (empty.length > 0) warnings.push(`No point of ${listed(empty)} is trusted, so no corrected file is written.`);
  return {
    ...envelope("correct", kit, [...correction.warnings, ...warnings], correction.halfWaveFrequencies),
    reference,
    shift,
    referencePlane: referencePlaneOf(measurement.kit),
    ...(pair ? { pair } : {}),
    devices: devices.map(({ name: file, ports }, at) => ({ file, name: names[at], ports, points: corrected[at] })),
  };
}
