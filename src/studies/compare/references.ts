/** Results can differ only because they are referred to different things. This removes that where it can, and else says it. */

import { recordOf } from "../../base/lists.js";
import { listed, metres, quoted, sentences, significant } from "../../base/text.js";
import { complex, ZERO } from "../../math/complex.js";
import { renormalizeBoth } from "../../network/conversion.js";
import { S_KEYS } from "../../network/two-port.js";
import { fromStored } from "../../uncertainty/covariance.js";
import { sigmasOf } from "../../uncertainty/summary.js";
import { slopeOf, UNCERTAIN, uncertain } from "../../uncertainty/uncertain.js";
import { waveIntervalOf } from "../../uncertainty/wave-interval.js";
import type { CorrectedPoint, CorrectResult } from "../correct/result.js";
import type { Comparable } from "./curves.js";

export interface NamedResult {
  name: string;
  result: Comparable;
}

/** A result does not store how its four S-parameters are correlated, so they are taken as independent. */
function referredTo(point: CorrectedPoint, from: number, to: number): CorrectedPoint {
  const waves = recordOf(S_KEYS, (key, at) => {
    const [value, interval] = [point[key], point[`${key}Interval`]];
    if (!value || !interval) return uncertain(ZERO, 0, []);
    const [own] = fromStored([{ value, sigmas: sigmasOf(value, interval) }], [point.correlation?.[key] ?? 0]);
    return uncertain(value, 2 * at, [slopeOf(own, 0), slopeOf(own, 1)]);
  });
  const moved = renormalizeBoth(UNCERTAIN, waves, complex(from), complex(to));
  const known = S_KEYS.filter((key) => point[key]);
  return Object.assign(
    { ...point },
    ...known.map((key) => ({ [key]: moved[key].value, [`${key}Interval`]: waveIntervalOf(moved[key]) })),
  );
}

const inReference = (result: CorrectResult, from: number, to: number): CorrectResult => ({
  ...result,
  reference: to,
  devices: result.devices.map((device) => ({
    ...device,
    points: device.points.map((point) => referredTo(point, from, to)),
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
  const members = given.map(({ name, result }) => {
    if (result.command !== "correct" || result.reference === "line" || !common || result.reference === common)
      return { name, result };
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
  const conversion =
    converted.length > 0 ? ` That took converting ${listed(converted)}, so those intervals are approximate.` : "";
  return {
    members,
    ...(first && !impedances ? { references: `Each device is referred to ${referenceText(first)}.${conversion}` } : {}),
    warnings: sentences(
      impedances &&
        `The devices are referred to different impedances: ${impedances}. Even one device differs from itself then. Correct them with the same --reference.`,
      planes &&
        `The devices' planes are shifted differently: ${planes}. The loss of that much line is part of their difference.`,
      modes && `The results are of different modes: ${modes}.`,
    ),
  };
}
