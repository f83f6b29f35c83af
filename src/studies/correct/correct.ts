import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { firstFree, largest } from "../../base/lists.js";
import { grouped, listed, metres } from "../../base/text.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { fileName } from "../../formats/file-system.js";
import { isNetworkPath } from "../../formats/networks.js";
import type { MeasuredDevice } from "../../measurement/devices/read-devices.js";
import { readDevices } from "../../measurement/devices/read-devices.js";
import { sourcesAt } from "../../measurement/reading/network-sources.js";
import { usualReference } from "../../measurement/reading/pair.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { checkedSweepsOf, placeOf, refuseAt } from "../../scenario/settings.js";
import { causeText } from "../cause-text.js";
import { referencePlaneOf, requestFor } from "../measuring.js";
import { envelope } from "../result.js";
import { correctionTask, pointCountOf } from "./correction.js";
import type { CorrectResult } from "./result.js";
import { correctSchema } from "./schema.js";

/** In lengths of the longest line. */
const MAX_SHIFT = 1000;

/** File systems limit a name's length. */
const LONGEST_LABEL = 80;

/** Each file's name, with its block, the ending of its ports, and a number where two are alike. */
function namesOf(devices: MeasuredDevice[]): string[] {
  const taken = new Set<string>();
  return devices.map(({ name: file, block, ports }) => {
    const original = fileName(file);
    const [stem, ending] = [
      (isNetworkPath(original) ? original.replace(/\.\w+$/, "") : original).replace(/^\.+/, "_") +
        (block ? `_${block.replace(/[^\w.=+-]+/g, "_").slice(0, LONGEST_LABEL)}` : ""),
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

export async function correct(kit: Kit, options: StudyOptions): Promise<CorrectResult> {
  const { reference: asked, shift, covariance = [] } = kit.correct ?? correctSchema.parse({});
  const sources = sourcesAt(kit, ["correct"]);
  if (sources.length === 0)
    refuseAt(
      kit,
      ["correct", "files"],
      'is missing. Name the devices, as in "zolab correct kit.yaml device.s2p", or give their arrays under correct.data.',
    );
  const sweeps = checkedSweepsOf(kit);
  if (sweeps[0].lines.length < 2)
    refuseAt(kit, ["lines"], "has one line, which gives no error boxes. Measure a second length.");
  for (const sweep of sweeps.filter(({ corrected, reflect }) => !corrected && !reflect))
    refuseAt(
      sweep,
      ["reflect"],
      "is missing, and raw data need one to tell the two error boxes apart. Add a short or an open.",
    );
  const longest = largest(sweeps.flatMap(({ lines }) => lines.map(({ length }) => length)));
  if (Math.abs(shift) > MAX_SHIFT * longest)
    refuseAt(
      kit,
      ["correct", "shift"],
      `is ${metres(shift)}, over ${MAX_SHIFT} times the longest line, so γ cannot give its phase. A bare number is in metres: write the unit, as in 100um.`,
    );
  const request = requestFor(kit);
  const { measurements } = request;
  const [{ pair }] = measurements;
  const reference = asked ?? usualReference(pair);
  const refuseWithoutZo = (cause: string): never =>
    refuse(
      placeOf(kit, ["correct", "reference"]),
      `${cause}, so no device can be referred to ${reference} Ω. Only --reference line is possible.`,
    );
  if (reference !== "line" && measurements.every(({ points }) => !points[0].hasReference))
    refuseWithoutZo("The kit's data are raw or have no known reference, and give no Zo");
  const { devices, causes } = readDevices(sources, measurements);
  const pointCount = pointCountOf(devices);
  if (covariance.includes("meas") && pointCount > LIMITS.perturbedPoints)
    refuse(
      placeOf(kit, ["correct", "covariance"]),
      `A .meas takes over a hundred files for each device, so it is limited to ${grouped(LIMITS.perturbedPoints)} points in all, and these devices have ${grouped(pointCount)}. Correct fewer at a time, which keeps the kit's mechanisms the same.`,
    );
  const joined = devices.find(({ points }) => points.some(({ sweep }) => sweep !== points[0].sweep));
  if (covariance.includes("meas") && joined)
    refuse(
      placeOf(kit, ["correct", "covariance"]),
      `${joined.name} spans several sweeps, whose errors differ, and a .meas needs the same errors at every frequency. Give each band of the device as a file of its own.`,
    );
  const warnings = causes.map(causeText);
  const correction = await runTask(
    correctionTask,
    { ...request, devices, reference, shift, covariance },
    during(options, "Correcting", 0, 1),
  );
  if (reference !== "line" && correction.looksRaw) refuseWithoutZo("The kit's data look raw, and give no Zo");
  const corrected = correction.devices;
  const names = namesOf(devices);
  const empty = names.filter((_, at) => !corrected[at].points.some(({ trusted }) => trusted));
  if (empty.length > 0) warnings.push(`No point of ${listed(empty)} is trusted, so no corrected file is written.`);
  return {
    ...envelope("correct", kit, [...correction.warnings, ...warnings], correction.halfWaveFrequencies),
    reference,
    shift,
    referencePlane: referencePlaneOf(measurements[0].kit),
    ...(pair ? { pair } : {}),
    devices: devices.map(({ name: file, block, ports }, at) => ({
      file,
      ...(block ? { block } : {}),
      name: names[at],
      ports,
      ...corrected[at],
    })),
  };
}
