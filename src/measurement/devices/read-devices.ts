/** The devices that a kit is to correct. */

import { bandsText } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { largest } from "../../base/lists.js";
import { grouped } from "../../base/text.js";
import type { Network, NetworkPoint } from "../../formats/touchstone/network.js";
import type { Complex } from "../../math/complex.js";
import { abs, ZERO } from "../../math/complex.js";
import { bracket } from "../../math/grid.js";
import type { SParameters } from "../../network/two-port.js";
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
  /** The place of the sweep whose calibration corrects it. */
  sweep: number;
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
): Omit<DeviceReading, "sweep"> {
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

/** The readings that lie within a sweep's band, by their frequencies, treated as that sweep's lines are. */
function withinBandOf({ kit, points }: Measurement, sweep: number, device: Network): Map<number, DeviceReading> {
  const knots = points.map(({ frequency }) => frequency);
  const readings = new Map<number, DeviceReading>();
  for (const reading of device.points) {
    const { frequency } = reading;
    const at = indexNear(knots, frequency);
    if (at !== undefined)
      readings.set(frequency, { sweep, at, measured: inKitReference(reading, points[at], kit.corrected) });
    else if (frequency > knots[0] && frequency < knots[knots.length - 1])
      readings.set(frequency, {
        sweep,
        ...readingBetween(reading, bracket(knots, frequency).low, knots, points, kit.corrected),
      });
  }
  return readings;
}

/**
 * A device's points within the kit's bands. A device is measured with one sweep's probes, which is taken to be the sweep
 * that covers most of it. Only frequencies outside that band go to other sweeps.
 */
function withinKitBand(device: Network, measurements: Measurement[], causes: Cause[]): MeasuredDevice {
  const { file: name, ports, rawComment } = device;
  const onTheGrid = (readings: Map<number, DeviceReading>): number =>
    [...readings.values()].filter(({ between }) => !between).length;
  const ranked = measurements
    .map((measurement, sweep) => withinBandOf(measurement, sweep, device))
    .sort((a, b) => b.size - a.size || onTheGrid(b) - onTheGrid(a));
  const readings = device.points.flatMap(
    ({ frequency }) => ranked.find((one) => one.has(frequency))?.get(frequency) ?? [],
  );
  const bands = measurements.map(({ points }) => ({
    from: points[0].frequency,
    to: points[points.length - 1].frequency,
  }));
  if (readings.length === 0)
    refuse(name, `The device has no frequency within the kit's band, which is ${bandsText(bands)}. Measure it there.`);
  if (ranked[1]?.size === ranked[0].size && onTheGrid(ranked[1]) === onTheGrid(ranked[0]))
    causes.push({ kind: "sweep-assumed", name, sweep: readings[0].sweep + 1 });
  if (
    ports === 2 &&
    device.points.every(({ s }) => abs(s.s12) + abs(s.s22) === 0) &&
    device.points.some(({ s }) => abs(s.s21) > 0)
  )
    refuse(
      name,
      "S12 and S22 are all zero, as from a one-path analyzer. A correction needs both directions: measure them.",
    );
  const steps = readings.flatMap(({ sweep, at, between }) => {
    const { points } = measurements[sweep];
    return between ? [points[at + 1].frequency - points[at].frequency] : [];
  });
  if (steps.length > 0) causes.push({ kind: "interpolated", name, count: steps.length, step: largest(steps) });
  const count = device.points.filter(({ frequency }) => frequency > 0).length - readings.length;
  if (count > 0) causes.push({ kind: "extra-frequencies", name, count });
  if (ports === 1) causes.push({ kind: "one-port-device", name });
  if (measurements[readings[0].sweep].kit.corrected && rawComment)
    causes.push({ kind: "raw-device", name, comment: rawComment });
  return { name, ports, points: readings };
}

export function readDevices(
  sources: NetworkSource[],
  measurements: Measurement[],
): { devices: MeasuredDevice[]; causes: Cause[] } {
  const causes: Cause[] = [];
  let pointCount = 0;
  const devices = sources.flatMap(({ name, place, openAll }) =>
    openAll().map(({ label, network }) => {
      const device = inMode(network, measurements[0].pair, place, causes);
      pointCount += device.points.length;
      if (pointCount > LIMITS.correctedPoints)
        refuse(
          place,
          `With ${name} the devices have more than ${grouped(LIMITS.correctedPoints)} points in all. Correct fewer at a time.`,
        );
      return { ...withinKitBand(device, measurements, causes), name, block: label };
    }),
  );
  if (devices.length > LIMITS.devices)
    refuse(sources[0].place, `The files have over ${grouped(LIMITS.devices)} blocks in all. Correct fewer at a time.`);
  return { devices, causes };
}
