/** A kit of four-port files, as one mode of a symmetric pair. */

import { sum } from "simple-statistics";
import { bandsWhere } from "../base/bands.js";
import { refuse } from "../base/errors.js";
import { largest } from "../base/lists.js";
import { counted } from "../base/text.js";
import type { FourPort } from "../formats/touchstone/four-port.js";
import { modeOf } from "../formats/touchstone/four-port.js";
import type { Network } from "../formats/touchstone/network.js";
import { USUAL_REFERENCE } from "../network/conversion.js";
import type { Mode, PairPorts } from "../network/modes.js";
import { findPorts, MODE_FACTOR, modeConversion } from "../network/modes.js";
import type { Kit } from "../scenario/kit-schema.js";
import { refuseAt } from "../scenario/settings.js";
import type { Cause } from "./causes.js";
import { readerWarnings } from "./causes.js";

export interface Pair {
  mode: Mode;
  ports: PairPorts;
  portsFrom: "data" | "kit file";
}

/** 50 Ω at each port, as a pair's mode sees it. */
export const usualReference = (pair?: Pair): number => USUAL_REFERENCE * (pair ? MODE_FACTOR[pair.mode] : 1);

/** Past −26 dB, what returns from the other mode is over 0.25 % of a wave, and Zo is no longer one mode's. */
const MAX_MODE_CONVERSION = 0.05;

/** `line` is the kit's longest, which shows the coupling best. */
export function pairOf(kit: Kit, line: Network | FourPort, causes: Cause[]): Pair | undefined {
  if (line.ports !== 4) {
    for (const key of ["mode", "ports"] as const)
      if (kit[key]) refuseAt(kit, [key], `is for four-port files, and ${line.file} is not one. Remove it.`);
    return undefined;
  }
  if (kit.switchTerms)
    refuseAt(kit, ["switchTerms"], "are for two-ports. Save the four-ports with their switch terms removed.");
  const found = findPorts(line.points);
  const ports = kit.ports ?? found;
  if (!kit.mode) causes.push({ kind: "mode-assumed", ports });
  const partner = (order: PairPorts): number => sum(order.find((end) => end.includes(1)) as number[]) - 1;
  if (partner(ports) === found[1][0])
    refuseAt(
      kit,
      ["ports"],
      `pairs 1 with ${partner(ports)}, which look like the two ends of one line. The data suggest ${JSON.stringify(found)}.`,
    );
  return { mode: kit.mode ?? "differential", ports, portsFrom: kit.ports ? "kit file" : "data" };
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
  const conversions = network.points.map(({ s }) => modeConversion(s, pair.ports));
  const mixed = bandsWhere(network.points, (_, at) => conversions[at] > MAX_MODE_CONVERSION);
  if (mixed.length > 0)
    causes.push({ kind: "mode-conversion", name: network.file, largest: largest(conversions), bands: mixed });
  return modeOf(network, pair.ports, pair.mode);
}
