/** Brings networks to the frequencies that they share. */

import { bandText } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { isPresent } from "../../base/lists.js";
import { listed } from "../../base/text.js";
import type { Network, NetworkPoint } from "../../formats/touchstone/network.js";
import { bracket, covers } from "../../math/grid.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { refuseAt } from "../../scenario/settings.js";
import type { Cause } from "../causes.js";

/** Files of one sweep may print its frequencies to different digits. */
const SAME_FREQUENCY = 1e-7;

/** Which of the rising `knots` is the same as a frequency, if any is. */
export function indexNear(knots: number[], frequency: number): number | undefined {
  const { low, high, part } = bracket(knots, frequency);
  const nearest = part < 0.5 ? low : high;
  return Math.abs(knots[nearest] - frequency) <= SAME_FREQUENCY * frequency ? nearest : undefined;
}

/** For each frequency that all files share, each file's point. */
export function align(networks: Network[], causes: Cause[]): NetworkPoint[][] {
  const knots = networks.map(({ points }) => points.map(({ frequency }) => frequency));
  const rows = networks[0].points
    .filter(({ frequency }) => frequency > 0)
    .map(({ frequency }) =>
      networks.map(({ points }, file): NetworkPoint | undefined => points[indexNear(knots[file], frequency) ?? -1]),
    );
  const common = rows.filter((row): row is NetworkPoint[] => row.every(isPresent));
  const counts = knots.map((frequencies) => frequencies.filter((frequency) => frequency > 0).length);
  if (rows.length === 0) refuse(networks[0].file, "The file has no frequency above 0 Hz. Measure at one or more.");
  if (common.length === 0) {
    const apart = networks.filter((_, file) => file === 0 || rows.some((row) => !row[file]));
    const spans = apart.map(
      ({ file, points }) =>
        `${file} (${bandText({ from: points[0].frequency, to: points[points.length - 1].frequency })})`,
    );
    refuse(
      "",
      `${listed(spans)} have no frequency in common. Measure all standards on one sweep, and check the unit in each option line.`,
    );
  }
  const trimmed = networks.filter((_, file) => counts[file] > common.length).map(({ file }) => file);
  if (trimmed.length > 0) causes.push({ kind: "different-grids", commonPoints: common.length, trimmed });
  if (knots.some(([first]) => first === 0)) causes.push({ kind: "dc-row" });
  return common;
}

export function withinBand(kit: Kit, rows: NetworkPoint[][]): NetworkPoint[][] {
  const { start = 0, stop = Infinity } = kit.band ?? {};
  const frequencies = rows.map(([first]) => first.frequency);
  const inside = rows.filter((_, at) => covers([start, stop], frequencies[at]));
  const measured = bandText({ from: frequencies[0], to: frequencies[frequencies.length - 1] });
  return inside.length > 0
    ? inside
    : refuseAt(kit, ["band"], `holds none of the measured frequencies, which are ${measured}. Widen it.`);
}
