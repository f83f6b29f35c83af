/** A kit of four-port files, as one mode of a symmetric pair. */

import { sum } from "simple-statistics";
import { bandsWhere } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { largest } from "../../base/lists.js";
import { counted } from "../../base/text.js";
import type { FourPort } from "../../formats/touchstone/four-port.js";
import { modeOf, portsOf } from "../../formats/touchstone/four-port.js";
import type { Network } from "../../formats/touchstone/network.js";
import { abs } from "../../math/complex.js";
import { USUAL_REFERENCE } from "../../network/conversion.js";
import type { Mode, PairPorts } from "../../network/modes.js";
import { MODE_FACTOR, modeConversion } from "../../network/modes.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { refuseAt } from "../../scenario/settings.js";
import type { Cause } from "../causes.js";
import { readerWarnings } from "../causes.js";

export interface Pair {
  mode: Mode;
  ports: PairPorts;
  /** By "convention" if the data do not show them. Nothing is then trusted. */
  portsFrom: "data" | "kit file" | "convention";
}

/** 50 Ω at each port, as a pair's mode sees it. */
export const usualReference = (pair?: Pair): number => USUAL_REFERENCE * (pair ? MODE_FACTOR[pair.mode] : 1);

/** Past −26 dB, what returns from the other mode is over 0.25 % of a wave, and Zo is no longer one mode's. */
const MAX_MODE_CONVERSION = 0.05;

/** A mixed-mode file that is read as single-ended shows as two lines that differ this many times as much as they couple. */
const UNLIKE_LINES = { ratio: 10, least: 0.005 };

function looksMixedMode({ points, wasMixedMode }: FourPort, ports: PairPorts): boolean {
  const difference = largest(points.map(({ s }) => modeConversion(s, ports)));
  const coupling = largest(points.flatMap(({ s }) => ports.map(([, port]) => abs(s[port - 1][ports[0][0] - 1]))));
  return !wasMixedMode && difference > Math.max(UNLIKE_LINES.least, UNLIKE_LINES.ratio * coupling);
}

/** `line` is the kit's longest, which shows the coupling best. */
export function pairOf(kit: Kit, line: Network | FourPort, causes: Cause[]): Pair | undefined {
  if (line.ports !== 4) {
    for (const key of ["mode", "ports"] as const)
      if (kit[key]) refuseAt(kit, [key], `is for four-port files, and ${line.file} is not one. Remove it.`);
    return undefined;
  }
  if (kit.switchTerms)
    refuseAt(kit, ["switchTerms"], "are for two-ports. Save the four-ports with their switch terms removed.");
  if (line.wasMixedMode && kit.ports)
    refuseAt(kit, ["ports"], `is for single-ended files, and ${line.file} holds the modes themselves. Remove it.`);
  const { ports: found, rival } = portsOf(line);
  const ports = kit.ports ?? found;
  if (!kit.mode) causes.push({ kind: "mode-assumed", ports });
  const partner = (order: PairPorts): number => sum(order.find((end) => end.includes(1)) as number[]) - 1;
  if (partner(ports) === found[1][0])
    refuseAt(
      kit,
      ["ports"],
      `pairs 1 with ${partner(ports)}, which look like the two ends of one line. The data suggest ${JSON.stringify(found)}.`,
    );
  if (rival && !kit.ports) causes.push({ kind: "port-order", ports, other: rival });
  if (looksMixedMode(line, ports)) causes.push({ kind: "looks-mixed-mode", name: line.file });
  return { mode: kit.mode ?? "differential", ports, portsFrom: kit.ports ? "kit file" : rival ? "convention" : "data" };
}

/** A file of the kit, or a device, as the one- or two-port that the calibration works on. Its faults are added to `causes`. */
export function inMode(network: Network | FourPort, pair: Pair | undefined, place: string, causes: Cause[]): Network {
  causes.push(...readerWarnings(network.warnings));
  if (network.ports !== 4 && !pair) return network;
  if (network.ports !== 4 || !pair)
    return refuse(
      place,
      `${network.file} has ${counted(network.ports, "port")}, but the kit's lines have ${pair ? 4 : 2}. Give files of one kind.`,
    );
  const ports = network.wasMixedMode ? portsOf(network).ports : pair.ports;
  const conversions = network.points.map(({ s }) => modeConversion(s, ports));
  const mixed = bandsWhere(network.points, (_, at) => conversions[at] > MAX_MODE_CONVERSION);
  if (mixed.length > 0)
    causes.push({ kind: "mode-conversion", name: network.file, largest: largest(conversions), bands: mixed });
  return modeOf(network, ports, pair.mode);
}
