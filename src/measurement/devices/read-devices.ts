/** The devices that a kit is to correct. */

import { bandText } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { largest } from "../../base/lists.js";
import { grouped } from "../../base/text.js";
import type { Network, NetworkPoint } from "../../formats/touchstone/network.js";
import type { Complex } from "../../math/complex.js";
import { abs, ZERO } from "../../math/complex.js";
import { bracket } from "../../math/grid.js";
import type { SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Cause } from "../causes.js";
import { indexNear } from "../reading/align.js";
import type { NetworkSource } from "../reading/network-sources.js";
import { inMode } from "../reading/pair.js";
import type { MeasuredPoint, Measurement } from "../reading/read-kit.js";
import { inKitReference } from "../reading/read-kit.js";
import { interpolated, smoothest, stencilIndices } from "./between-points.js";

export interface MeasuredDevice {
  /** The path of its file, or the name of its arrays. */
  name: string;
  /** Its label, if the file has several blocks. */
  block?: string;
  ports: 1 | 2;
  points: DeviceReading[];
}

export interface DeviceReading {
  /** The index of the kit's point, or of the one below. */
  at: number;
  measured: SParameters;
  /** Only for a reading between two of the kit's points. `sigma` is what interpolated switch terms add to its noise. */
  between?: { frequency: number; sigma: number };
}

/** A reading between the kit's points `low` and `low + 1`, free of the switch terms and in the reference there. */
function readingBetween(
  reading: NetworkPoint,
  low: number,
  knots: number[],
  points: MeasuredPoint[],
  corrected: boolean,
): DeviceReading {
  const { frequency, s } = reading;
  const chosen = stencilIndices(knots, low, frequency, () => true);
  const stencil = { frequency, knots: chosen.map((at) => knots[at]) };
  const along = (read: (point: MeasuredPoint) => Complex): Complex[] => chosen.map((at) => read(points[at]));
  const terms = points[low].switchTerms?.map((_, which) =>
    smoothest(
      stencil,
      along(({ switchTerms }) => switchTerms?.[which] ?? ZERO),
    ),
  );
  const point: Parameters<typeof inKitReference>[1] = {
    reference: interpolated(
      stencil,
      along(({ reference }) => reference),
    ).value,
    switchTerms: terms && [terms[0].value, terms[1].value],
  };
  // A switch term enters each reading times a transmission and another of the readings.
  const weight = Math.max(abs(s.s12), abs(s.s21)) * largest(Object.values(s).map(abs));
  const sigma = terms ? weight * Math.min(1, largest(terms.map((term) => term.sigma))) : 0;
  return { at: low, measured: inKitReference(reading, point, corrected), between: { frequency, sigma } };
}

/** A device's points within the kit's band, treated as the kit's lines are. */
function withinKitBand(device: Network, kit: Kit, points: MeasuredPoint[], causes: Cause[]): MeasuredDevice {
  const { file: name, ports, rawComment } = device;
  const knots = points.map(({ frequency }) => frequency);
  const readings = device.points.flatMap((reading): DeviceReading[] => {
    const at = indexNear(knots, reading.frequency);
    if (at !== undefined) return [{ at, measured: inKitReference(reading, points[at], kit.corrected) }];
    if (reading.frequency < knots[0] || reading.frequency > knots[knots.length - 1]) return [];
    return [readingBetween(reading, bracket(knots, reading.frequency).low, knots, points, kit.corrected)];
  });
  if (readings.length === 0)
    refuse(
      name,
      `The device has no frequency within the kit's band, which is ${bandText({ from: knots[0], to: knots[knots.length - 1] })}. Measure it there.`,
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
  const steps = readings.flatMap(({ at, between }) => (between ? [knots[at + 1] - knots[at]] : []));
  if (steps.length > 0) causes.push({ kind: "interpolated", name, count: steps.length, step: largest(steps) });
  const count = device.points.filter(({ frequency }) => frequency > 0).length - readings.length;
  if (count > 0) causes.push({ kind: "extra-frequencies", name, count });
  if (ports === 1) causes.push({ kind: "one-port-device", name });
  if (kit.corrected && rawComment) causes.push({ kind: "raw-device", name, comment: rawComment });
  return { name, ports, points: readings };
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
      return { ...withinKitBand(device, kit, points, causes), name, block: label };
    }),
  );
  if (devices.length > LIMITS.devices)
    refuse(sources[0].place, `The files have over ${grouped(LIMITS.devices)} blocks in all. Correct fewer at a time.`);
  return { devices, causes };
}
