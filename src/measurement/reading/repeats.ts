/** Which of a kit's measurements are of one physical line, and which are no new measurement at all. */

import { refuse } from "../../base/errors.js";
import { remembered } from "../../base/lists.js";
import type { Network } from "../../formats/touchstone/network.js";
import { absSquared, sub } from "../../math/complex.js";
import { S_KEYS } from "../../network/two-port.js";
import type { Cause } from "../causes.js";

/** A measurement as the kit lists it. */
export interface ListedLine {
  network: Network;
  length: number;
  /** The index of its entry under `lines`, which may have several files. */
  entry: number;
  distinct?: boolean;
  place: string;
}

/** One measurement of a line. */
export interface LineMeasurement {
  /** The path of its file, or the name of its arrays. */
  file: string;
  length: number;
  /** Equal for all the measurements of one physical line, and counted from 0. */
  line: number;
}

const haveSameData = (one: Network, other: Network): boolean =>
  one.points.length === other.points.length &&
  one.points.every(({ s }, at) => S_KEYS.every((key) => absSquared(sub(s[key], other.points[at].s[key])) === 0));

/** Lines of equal length are one line, unless an entry says that it is `distinct`. Duplicates are left out. */
export function sortOutRepeats(
  listedLines: ListedLine[],
  causes: Cause[],
): { networks: Network[]; measurements: LineMeasurement[]; listed: { file: string; index: number }[] } {
  const networks: Network[] = [];
  const measurements: LineMeasurement[] = [];
  const physicalLines = new Map<string, number>();
  const duplicates: string[] = [];
  const listed = listedLines.map(({ network, length, entry, distinct, place }) => {
    const { file } = network;
    const index = networks.findIndex((other) => haveSameData(other, network));
    if (index < 0) {
      const line = remembered(
        physicalLines,
        distinct ? `entry ${entry}` : `length ${length}`,
        () => physicalLines.size,
      );
      networks.push(network);
      return { file, index: measurements.push({ file, length, line }) - 1 };
    }
    if (measurements[index].length !== length)
      refuse(
        place,
        networks[index] === network
          ? `${file} is listed with two different lengths. Check the file names.`
          : `${file} has the same data as ${networks[index].file}, but another length. Check that each is the right measurement.`,
      );
    duplicates.push(file);
    return { file, index };
  });
  if (duplicates.length > 0) causes.push({ kind: "duplicates", names: [...new Set(duplicates)] });
  return { networks, measurements, listed };
}
