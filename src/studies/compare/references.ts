/** Results can differ only because they are referred to different things. This removes that where it can, and else says it. */

import { recordOf } from "../../base/lists.js";
import { listed, metres, quoted, sentences, significant } from "../../base/text.js";
import { complex, ZERO } from "../../math/complex.js";
import { renormalizeBoth } from "../../network/conversion.js";
import { S_KEYS } from "../../network/two-port.js";
import { lift, UNCERTAIN } from "../../uncertainty/uncertain.js";
import { waveIntervalOf } from "../../uncertainty/wave-interval.js";
import type { CorrectedPoint, CorrectResult } from "../correct/result.js";
import { keysOfPorts, storedWaves } from "../correct/result.js";
import type { Comparable } from "./curves.js";

export interface NamedResult {
  name: string;
  result: Comparable;
}

function referredTo(point: CorrectedPoint, ports: 1 | 2, from: number, to: number): CorrectedPoint {
  const [keys, waves] = [keysOfPorts(ports), storedWaves(point, ports)];
  if (!waves) return point;
  const s = recordOf(S_KEYS, (key) => waves[keys.indexOf(key)] ?? lift(ZERO));
  const moved = renormalizeBoth(UNCERTAIN, s, complex(from), complex(to));
  return Object.assign(
    { ...point },
    ...keys.map((key) => ({ [key]: moved[key].value, [`${key}Interval`]: waveIntervalOf(moved[key]) })),
  );
}

const inReference = (result: CorrectResult, from: number, to: number): CorrectResult => ({
  ...result,
  reference: to,
  devices: result.devices.map((device) => ({
    ...device,
    points: device.points.map((point) => referredTo(point, device.ports, from, to)),
  })),
});

const referenceText = (reference: number | "line"): string =>
  reference === "line" ? "its line's own Zo" : `${significant(reference, 6)} Ω`;

/** Each result with its value of something, if they do not all have the same. */
function differing(members: NamedResult[], textOf: (result: Comparable) => string | false | undefined): string | false {
  const known = members.filter(({ result }) => textOf(result));
  return (
    new Set(known.map(({ result }) => textOf(result))).size > 1 &&
    listed(known.map(({ name, result }) => `${quoted(name)} ${textOf(result)}`))
  );
}

/** Devices in real impedances are brought to the first of those. `references` is what the report must say of it. */
export function onOneReference(given: NamedResult[]): {
  members: NamedResult[];
  references?: string;
  warnings: string[];
} {
  const referenceOf = (result: Comparable): number | "line" | undefined =>
    result.command === "correct" ? result.reference : undefined;
  const common = given.map(({ result }) => referenceOf(result)).find((reference) => typeof reference === "number");
  const converted: string[] = [];
  let lacksCorrelations = false;
  const members = given.map(({ name, result }) => {
    if (result.command !== "correct" || result.reference === "line" || !common || result.reference === common)
      return { name, result };
    lacksCorrelations ||= result.devices[0].points[0].correlations === undefined;
    converted.push(`${quoted(name)} from ${referenceText(result.reference)}`);
    return { name, result: inReference(result, result.reference, common) };
  });
  const impedances = differing(
    members,
    (result) => result.command === "correct" && `to ${referenceText(result.reference)}`,
  );
  const planes = differing(members, (result) => result.command === "correct" && `by ${metres(result.shift)}`);
  const modes = differing(members, (result) => "pair" in result && result.pair && `the ${result.pair.mode}`);
  const first = members[0] && referenceOf(members[0].result);
  const references = sentences(
    first !== undefined && !impedances && `Each device is referred to ${referenceText(first)}.`,
    common !== undefined &&
      converted.length > 0 &&
      `To ${referenceText(common)}, zolab converted ${listed(converted)}.`,
    lacksCorrelations &&
      "A converted result of an earlier release has no correlations, so its intervals can be far too wide.",
  ).join(" ");
  return {
    members,
    ...(references ? { references } : {}),
    warnings: sentences(
      impedances &&
        `The devices are referred to different impedances: ${impedances}. Even one device differs from itself then. Correct them with the same --reference.`,
      planes &&
        `The devices' planes are shifted differently: ${planes}. The loss of that much line is part of their difference.`,
      modes && `The results are of different modes: ${modes}.`,
    ),
  };
}
