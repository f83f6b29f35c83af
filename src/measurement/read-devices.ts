/** The devices that a kit is to correct, brought to its frequencies. */

import { bandText } from "../base/bands.js";
import { refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { grouped } from "../base/text.js";
import type { Network } from "../formats/touchstone/network.js";
import { abs } from "../math/complex.js";
import type { SParameters } from "../network/two-port.js";
import type { Kit } from "../scenario/kit-schema.js";
import { pointNear } from "./align.js";
import type { Cause } from "./causes.js";
import type { NetworkSource } from "./network-sources.js";
import { inMode } from "./pair.js";
import type { MeasuredPoint, Measurement } from "./read-kit.js";
import { linesAt } from "./read-kit.js";

export interface MeasuredDevice {
  /** The path of its file, or the name of its arrays. */
  name: string;
  /** Its label, if the file has several blocks. */
  block?: string;
  ports: 1 | 2;
  /** `at` is the index of the kit's point. */
  points: { at: number; measured: SParameters }[];
}

/** A device at the kit's frequencies, treated as the kit's lines are. The phase of an error box changes too fast with frequency to be interpolated. */
function atKitFrequencies(device: Network, kit: Kit, points: MeasuredPoint[], causes: Cause[]): MeasuredDevice {
  const { file: name, ports, rawComment } = device;
  const knots = device.points.map(({ frequency }) => frequency);
  const common = points.flatMap((point, at) => {
    const reading = pointNear(device, knots, point.frequency);
    return reading ? [{ at, measured: linesAt({ ...point, lines: [reading] }, kit.corrected)[0] }] : [];
  });
  if (common.length === 0)
    refuse(
      name,
      `The device has none of the kit's frequencies, which are ${bandText({ from: points[0].frequency, to: points[points.length - 1].frequency })}. Measure it on the kit's sweep.`,
    );
  if (
    ports === 2 &&
    device.points.every(({ s }) => abs(s.s12) + abs(s.s22) === 0) &&
    device.points.some(({ s }) => abs(s.s21) > 0)
  )
    refuse(
      name,
      "S12 and S22 are all zero, as from a one-path analyzer. A correction needs both directions: measure them.",
    );
  const count = knots.filter((frequency) => frequency > 0).length - common.length;
  if (count > 0) causes.push({ kind: "extra-frequencies", name, count });
  if (ports === 1) causes.push({ kind: "one-port-device", name });
  if (kit.corrected && rawComment) causes.push({ kind: "raw-device", name, comment: rawComment });
  return { name, ports, points: common };
}

export function readDevices(
  sources: NetworkSource[],
  kit: Kit,
  { pair, points }: Measurement,
): { devices: MeasuredDevice[]; causes: Cause[] } {
  const causes: Cause[] = [];
  let pointCount = 0;
  const devices = sources.flatMap(({ name, place, openAll }) =>
    openAll().map(({ label, network }) => {
      const device = inMode(network, pair, place, causes);
      pointCount += device.points.length;
      if (pointCount > LIMITS.correctedPoints)
        refuse(
          place,
          `With ${name} the devices have more than ${grouped(LIMITS.correctedPoints)} points in all. Correct fewer at a time.`,
        );
      return { ...atKitFrequencies(device, kit, points, causes), name, block: label };
    }),
  );
  if (devices.length > LIMITS.devices)
    refuse(sources[0].place, `The files have over ${grouped(LIMITS.devices)} blocks in all. Correct fewer at a time.`);
  return { devices, causes };
}
