/** What every study of a kit shares: the request that goes to a worker, and the measured line that comes of it. */

import { refuse } from "../base/errors.js";
import type { Tick } from "../engine/tick.js";
import type { MeasuredLine } from "../measurement/measure-line.js";
import { measureLine } from "../measurement/measure-line.js";
import type { KitSettings, Measurement } from "../measurement/reading/read-kit.js";
import { readMeasurement } from "../measurement/reading/read-kit.js";
import type { Kit } from "../scenario/kit-schema.js";
import { placeOf } from "../scenario/settings.js";
import { causeText } from "./cause-text.js";

export interface MeasuringRequest {
  measurement: Measurement;
  /** Where the kit names its first line. */
  place: string;
}

export const requestFor = (kit: Kit): MeasuringRequest => ({
  measurement: readMeasurement(kit),
  place: placeOf(kit, ["lines", 0, "file"]),
});

/** Frequencies times lines, with four more for what a point holds besides. A copy of this many takes about 400 MB. */
const MAX_TO_COPY = 300_000;

export const isTooLargeToCopy = ({ measurement: { points, kit } }: MeasuringRequest): boolean =>
  points.length * (kit.lines.length + 4) > MAX_TO_COPY;

export function referencePlaneOf({ lines }: KitSettings): string {
  if (lines.length === 1) return "the ends of the line, as the file was calibrated";
  return lines.some(({ length }) => length < 0)
    ? "the ends of a line of length 0, since the lengths are relative"
    : "the ends of the thru, at the probe tips";
}

/** Refuses a kit whose phase wraps cannot be counted. */
export function measuredLineOf({ measurement, place }: MeasuringRequest, tick: Tick): MeasuredLine {
  const line = measureLine(measurement, tick);
  if ("calibration" in line) return line;
  const { ereffOptions: options, causes } = line;
  if (causes.length > 0) return refuse(place, `The lines give no consistent γ. ${causeText(causes[0])}`);
  if (options.length === 0)
    return refuse(place, "The lines give no γ at any frequency. Check that the files are lines, and that they differ.");
  return refuse(place, causeText({ kind: "wraps-open", options, isSingleLine: measurement.kit.lines.length === 1 }));
}
