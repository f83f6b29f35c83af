/** The sources of a device's uncertainty one by one, under names by which another program can tell the shared ones. */

import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { indices } from "../../base/lists.js";
import type { Mechanism } from "../../measurement/devices/correction-terms.js";
import type { MeasuredDevice } from "../../measurement/devices/read-devices.js";
import type { QuotedValues } from "../../measurement/line/quoted-point.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { CorrectedDevice, CorrectedPoint } from "./result.js";

/** An uncertainty needs no more digits than this, and these lists are most of a result. */
const DIGITS = 6;

/** For each of `count` sources, its slope in the real and the imaginary part of each wave. */
export const changesOf = (waves: Uncertain[], count: number): number[][] =>
  indices(count).map((source) =>
    waves.flatMap(({ slopes }) => [0, 1].map((part) => Number((slopes[2 * source + part] ?? 0).toPrecision(DIGITS)))),
  );

/** Equal for equal numbers. They are rounded first, since their last digits may depend on the computer. */
function fingerprintOf(values: unknown): string {
  const text = JSON.stringify(values, (_, value) => (typeof value === "number" ? value.toPrecision(DIGITS) : value));
  return bytesToHex(sha256(utf8ToBytes(text))).slice(0, 12);
}

/**
 * Names each device's mechanisms, and leaves out those that move nothing. A kit is known by its calibration and a
 * device by its readings, so the names are the same in every run, wherever the files lie.
 */
export function withMechanisms(
  corrected: CorrectedPoint[][],
  devices: MeasuredDevice[],
  calibration: QuotedValues[],
  mechanisms: Mechanism[],
): Pick<CorrectedDevice, "points" | "mechanisms">[] {
  const kit = fingerprintOf(calibration.map(({ gammaInterval, zoInterval }) => [gammaInterval, zoInterval]));
  return corrected.map((points, at) => {
    const device = fingerprintOf([kit, devices[at].points]);
    const effective = indices(mechanisms.length).filter((source) =>
      points.some(({ changes }) => changes?.[source].some(Boolean)),
    );
    return {
      mechanisms: effective.map((source) => {
        const { name, isOwn } = mechanisms[source];
        return isOwn ? `device_${device}_${name}` : `kit_${kit}_${name}`;
      }),
      points: points.map(({ changes, ...point }) =>
        changes ? { ...point, changes: effective.map((source) => changes[source]) } : point,
      ),
    };
  });
}
