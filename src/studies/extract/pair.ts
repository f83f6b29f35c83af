/** A kit of four-port files, as one mode of a symmetric pair. */

import { sum } from "simple-statistics";
import { bandsText, bandsWhere } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { largest } from "../../base/lists.js";
import { counted, sentences, significant } from "../../base/text.js";
import type { FourPort } from "../../formats/touchstone/four-port.js";
import { modeOf } from "../../formats/touchstone/four-port.js";
import type { Network } from "../../formats/touchstone/network.js";
import { USUAL_REFERENCE } from "../../network/conversion.js";
import type { Mode, PairPorts } from "../../network/modes.js";
import { findPorts, MODE_FACTOR, modeConversion } from "../../network/modes.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { refuseAt } from "../../scenario/settings.js";

export interface Pair {
  mode: Mode;
  ports: PairPorts;
  portsFrom: "data" | "kit file";
}

/** 50 Ω at each port, as a pair's mode sees it. */
export const usualReference = (pair?: Pair): number => USUAL_REFERENCE * (pair ? MODE_FACTOR[pair.mode] : 1);

/** Past −26 dB, what returns from the other mode is over 0.25 % of a wave, and Zo is no longer one mode's. */
const MOST_CONVERSION = 0.05;

export const portsText = ([near, far]: PairPorts): string =>
  `ports ${near.join(" and ")} at the near end, and ${far.join(" and ")} at the far end`;

/** `line` is the kit's longest, which shows the coupling best. */
export function pairOf(kit: Kit, line: Network | FourPort, warnings: string[]): Pair | undefined {
  if (line.ports !== 4) {
    for (const key of ["mode", "ports"] as const)
      if (kit[key]) refuseAt(kit, [key], `is for four-port files, and ${line.file} is not one. Remove it.`);
    return undefined;
  }
  if (kit.switchTerms)
    refuseAt(kit, ["switchTerms"], "are for two-ports. Save the four-ports with their switch terms removed.");
  const found = findPorts(line.points);
  const ports = kit.ports ?? found;
  if (!kit.mode)
    warnings.push(
      `The files are four-ports, so this is the differential mode, with ${portsText(ports)}. For the other, give mode: common or --mode common.`,
    );
  const partner = (order: PairPorts): number => sum(order.find((end) => end.includes(1)) as number[]) - 1;
  if (partner(ports) === found[1][0])
    refuseAt(
      kit,
      ["ports"],
      `pairs 1 with ${partner(ports)}, which look like the two ends of one line. The data suggest ${JSON.stringify(found)}.`,
    );
  return { mode: kit.mode ?? "differential", ports, portsFrom: kit.ports ? "kit file" : "data" };
}

/** A file of the kit, or a device, as the one- or two-port that the calibration works on. */
export function inMode(network: Network | FourPort, pair: Pair | undefined, place: string): Network {
  if (network.ports !== 4 && !pair) return network;
  if (network.ports !== 4 || !pair)
    return refuse(
      place,
      `${network.file} has ${counted(network.ports, "port")}, but the kit's lines have ${pair ? 4 : 2}. Give files of one kind.`,
    );
  const conversions = network.points.map(({ s }) => modeConversion(s, pair.ports));
  const mixed = bandsWhere(network.points, (_, at) => conversions[at] > MOST_CONVERSION);
  const warning =
    mixed.length > 0 &&
    `${network.file} has a mode conversion of up to ${significant(20 * Math.log10(largest(conversions)), 2)} dB, too much at ${bandsText(mixed)} for the modes to be separate. Do not rely on the result there, and check ports.`;
  return { ...modeOf(network, pair.ports, pair.mode), warnings: sentences(...network.warnings, warning) };
}
