import { refuse } from "../../base/errors.js";
import { firstFree } from "../../base/lists.js";
import { listed } from "../../base/text.js";
import { runTasks } from "../../execution/executors.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { fileName } from "../../formats/file-system.js";
import type { CorrectedPoint, CorrectionRequest } from "../../measurement/correct-device.js";
import { correctPoint } from "../../measurement/correct-device.js";
import { usualReference } from "../../measurement/pair.js";
import type { MeasuredDevice } from "../../measurement/read-devices.js";
import { readDevices } from "../../measurement/read-devices.js";
import { readMeasurement } from "../../measurement/read-kit.js";
import { sourcesAt } from "../../measurement/sources.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { placeOf, refuseAt } from "../../scenario/settings.js";
import { causeText } from "../cause-text.js";
import { extractForCorrection } from "../extract/extract.js";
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

export const correctionTask: Task<CorrectionRequest, CorrectedPoint[]> = {
  name: "correction",
  run: (request, tick) =>
    request.points.map((point, at) => {
      tick(at / request.points.length);
      return correctPoint(point, request);
    }),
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
  const measurement = readMeasurement(kit);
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
  const { result, terms } = await extractForCorrection(kit, measurement, during(options, "", 0, 0.8));
  if (reference !== "line" && terms.every(({ zoReason }) => zoReason === "raw"))
    refuseWithoutZo("The kit's data look raw, and give no Zo");
  const corrected = await runTasks(
    correctionTask,
    devices.map(({ ports, points: readings }) => ({
      points: readings.map(({ at, measured: s }) => ({
        frequency: points[at].frequency,
        measured: s,
        calibration: terms[at],
      })),
      ports,
      reference,
      shift,
      thru: kit.lines[0].length,
    })),
    during(options, "Correcting", 0.8, 1),
  );
  const names = namesOf(devices);
  const empty = names.filter((_, at) => !corrected[at].some(({ trusted }) => trusted));
  if (empty.length > 0) warnings.push(`No point of ${listed(empty)} is trusted, so no corrected file is written.`);
  return {
    ...envelope("correct", kit, [...result.warnings, ...warnings], result.halfWaveFrequencies),
    reference,
    shift,
    referencePlane: result.referencePlane,
    ...(pair ? { pair } : {}),
    devices: devices.map(({ name: file, ports }, at) => ({ file, name: names[at], ports, points: corrected[at] })),
  };
}
