/** What every study of a kit shares: the request that goes to a worker, and the measured line that comes of it. */

import { sum } from "simple-statistics";
import { refuse } from "../base/errors.js";
import type { Tick } from "../engine/tick.js";
import type { SweepFindings } from "../measurement/findings.js";
import { findingsOf } from "../measurement/findings.js";
import type { QuotedPoint } from "../measurement/line/quoted-point.js";
import type { MeasuredLine } from "../measurement/measure-line.js";
import { measureLine } from "../measurement/measure-line.js";
import type { KitSettings, Measurement } from "../measurement/reading/read-kit.js";
import { readMeasurement } from "../measurement/reading/read-kit.js";
import type { Kit } from "../scenario/kit-schema.js";
import { checkedSweepsOf, placeOf } from "../scenario/settings.js";
import { causeText } from "./cause-text.js";

export interface MeasuringRequest {
  /** One for each of the kit's sweeps. */
  measurements: Measurement[];
  /** Where each sweep names its first line. */
  places: string[];
}

export function requestFor(kit: Kit): MeasuringRequest {
  const sweeps = checkedSweepsOf(kit);
  const measurements = sweeps.map(readMeasurement);
  const places = sweeps.map((sweep) => placeOf(sweep, ["lines", 0, "file"]));
  const other = measurements.findIndex(({ pair }) => pair?.mode !== measurements[0].pair?.mode);
  if (other > 0)
    refuse(
      places[other],
      `Sweeps 1 and ${other + 1} are not of the same mode of one line or pair. Check their files, and give both the same mode.`,
    );
  const readings = measurements.map(({ points }) =>
    JSON.stringify([points.length, points[0].lines, points.at(-1)?.lines]),
  );
  const repeated = readings.findIndex((one, at) => readings.indexOf(one) < at);
  if (repeated > 0)
    refuse(
      places[repeated],
      `Sweep ${repeated + 1} has the same data as sweep ${readings.indexOf(readings[repeated]) + 1}, and would count twice. Remove it.`,
    );
  return { measurements, places };
}

/** Frequencies times lines, with four more for what a point holds besides. A copy of this many takes about 400 MB. */
const MAX_TO_COPY = 300_000;

export const isTooLargeToCopy = ({ measurements }: MeasuringRequest): boolean =>
  sum(measurements.map(({ points, kit }) => points.length * (kit.lines.length + 4))) > MAX_TO_COPY;

export function referencePlaneOf({ lines }: KitSettings): string {
  if (lines.length === 1) return "the ends of the line, as the file was calibrated";
  return lines.some(({ length }) => length < 0)
    ? "the ends of a line of length 0, since the lengths are relative"
    : "the ends of the thru, at the probe tips";
}

/** Refuses a kit whose phase wraps cannot be counted. */
export function measuredLineOf({ measurements, places }: MeasuringRequest, tick: Tick): MeasuredLine {
  const line = measureLine(measurements, tick);
  if ("sweeps" in line) return line;
  const { ereffOptions: options, causes } = line;
  const place = places[line.place];
  if (causes.length > 0) return refuse(place, `The lines give no consistent γ. ${causeText(causes[0])}`);
  if (options.length === 0)
    return refuse(place, "The lines give no γ at any frequency. Check that the files are lines, and that they differ.");
  return refuse(
    place,
    causeText({ kind: "wraps-open", options, isSingleLine: measurements[0].kit.lines.length === 1 }),
  );
}

/** What each sweep shows, and the warnings and the half-wave points of them all. `quoted` has each sweep's points. */
export function lineFindingsOf(
  line: MeasuredLine,
  quoted: QuotedPoint[][],
): { ofSweeps: SweepFindings[]; warnings: string[]; halfWaveFrequencies: number[] } {
  const ofSweeps = line.sweeps.map((sweep, at) => findingsOf(sweep, quoted[at]));
  const warnings = ofSweeps.flatMap(({ causes }, at) =>
    causes.map((cause) => (ofSweeps.length > 1 ? `Sweep ${at + 1}: ` : "") + causeText(cause)),
  );
  return {
    ofSweeps,
    warnings: [...line.causes.map(causeText), ...warnings],
    halfWaveFrequencies: ofSweeps.flatMap(({ halfWaveFrequencies }) => halfWaveFrequencies).sort((a, b) => a - b),
  };
}
