import { bandText } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { firstFree } from "../../base/lists.js";
import { counted, grouped, listed, quoted, sentences } from "../../base/text.js";
import { runTasks } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { fileName } from "../../formats/file-system.js";
import type { Network } from "../../formats/touchstone/network.js";
import { parseAnyTouchstone } from "../../formats/touchstone/read.js";
import { abs } from "../../math/complex.js";
import type { SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { fileSystemOf, placeOf, refuseAt } from "../../scenario/settings.js";
import { calibrated, resultOf, withBands } from "../extract/extract.js";
import type { MeasuredPoint } from "../extract/measurement.js";
import { linesAt, pointNear, readMeasurement } from "../extract/measurement.js";
import { inMode, usualReference } from "../extract/pair.js";
import { envelope } from "../result.js";
import { calibrationAt } from "./calibration.js";
import { correctionTask } from "./correction.js";
import type { CorrectResult } from "./result.js";
import { correctSchema } from "./schema.js";

/** Each file's own name, with the ending of its ports, and a number where two are alike. */
function namesOf(devices: Network[]): string[] {
  const taken = new Set<string>();
  return devices.map(({ file, ports }) => {
    const own = fileName(file);
    const [stem, ending] = [
      own.replace(/\.([syzhg]\d+p|ts)$/i, "").replace(/^\.+/, "_"),
      new RegExp(`\\.s${ports}p$`, "i").exec(own)?.[0] ?? `.s${ports}p`,
    ];
    const name = firstFree(
      (count) => (count > 1 ? `${stem}-${count}` : stem) + ending,
      (one) => taken.has(one.toLowerCase()),
    );
    taken.add(name.toLowerCase());
    return name;
  });
}

/** A device at the kit's frequencies, treated as the kit's lines are. Error boxes turn too fast to be interpolated. */
function measuredAt(
  device: Network,
  kit: Kit,
  points: MeasuredPoint[],
  warnings: string[],
): { at: number; measured: SParameters }[] {
  const knots = device.points.map(({ frequency }) => frequency);
  const common = points.flatMap((point, at) => {
    const own = pointNear(device, knots, point.frequency);
    return own ? [{ at, measured: linesAt({ ...point, lines: [own] }, kit.corrected)[0] }] : [];
  });
  if (common.length === 0)
    refuse(
      device.file,
      `The file has none of the kit's frequencies, which are ${bandText({ from: points[0].frequency, to: points[points.length - 1].frequency })}. Measure it on the kit's sweep.`,
    );
  const lacking = knots.filter((frequency) => frequency > 0).length - common.length;
  if (
    device.ports === 2 &&
    device.points.every(({ s }) => abs(s.s12) + abs(s.s22) === 0) &&
    device.points.some(({ s }) => abs(s.s21) > 0)
  )
    refuse(
      device.file,
      "S12 and S22 are all zero, as from a one-path analyzer. A correction needs both directions: measure them.",
    );
  warnings.push(
    ...sentences(
      ...device.warnings,
      lacking > 0 &&
        `${device.file} has ${counted(lacking, "frequency", "frequencies")} that the kit lacks, and ${lacking > 1 ? "they are" : "it is"} left out.`,
      device.ports === 1 && `${device.file} is a one-port, and is taken as measured at port 1.`,
      kit.corrected &&
        device.rawComment &&
        `${device.file} looks raw, unlike the kit: it says ${quoted(device.rawComment)}.`,
    ),
  );
  return common;
}

export async function correct(kit: Kit, options: StudyOptions): Promise<CorrectResult> {
  const { files, reference: asked, shift } = kit.correct ?? correctSchema.parse({});
  if (!files)
    refuseAt(kit, ["correct", "files"], 'is missing. Name the devices, as in "zolab correct kit.yaml device.s2p".');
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
  const place = placeOf(kit, ["correct", "files"]);
  let pointCount = 0;
  const devices = files.map((file) => {
    const device = inMode(parseAnyTouchstone(fileSystemOf(kit).readText(file, place), file), pair, place);
    pointCount += device.points.length;
    if (pointCount > LIMITS.correctedPoints)
      refuse(
        place,
        `With ${file} the devices have more than ${grouped(LIMITS.correctedPoints)} points in all. Correct fewer at a time.`,
      );
    return device;
  });
  const warnings: string[] = [];
  const measured = devices.map((device) => measuredAt(device, kit, points, warnings));

  const [banded, extracting] = [withBands(kit), during(options, "", 0, 0.8)];
  const calibration = await calibrated(banded, measurement, extracting);
  const [result, { evidence }] = [await resultOf(banded, calibration, extracting), calibration];
  const calibrations = result.points.map((point, at) => calibrationAt(kit, point, evidence[at]));
  if (reference !== "line" && calibrations.every(({ zoReason }) => zoReason === "raw"))
    refuseWithoutZo("The kit's data look raw, and give no Zo");
  const corrected = await runTasks(
    correctionTask,
    devices.map(({ ports }, device) => ({
      points: measured[device].map(({ at, measured: s }) => ({
        frequency: points[at].frequency,
        measured: s,
        calibration: calibrations[at],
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
    devices: devices.map(({ file, ports }, at) => ({ file, name: names[at], ports, points: corrected[at] })),
  };
}
