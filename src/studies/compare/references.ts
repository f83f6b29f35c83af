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
import { curvesOf } from "./curves.js";

/** All that a comparison needs of a result, which is a small part of it. */
export interface Digest {
  command: string;
  title?: string;
  parts: ReturnType<typeof curvesOf>;
  /** False for a model that did not fit. */
  fits: boolean;
  mode?: string;
  /** Of devices. `converted` is what the result itself was referred to, if that differs. */
  devices?: {
    reference: number | "line";
    shift: number;
    converted?: { from: number; lacksCorrelations: boolean };
  };
}

export type Member = Digest & { name: string };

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

/**
 * Takes results one at a time, so that none needs to stay in memory. Devices in real impedances are brought to the first
 * of those.
 */
export function digester(): (result: Comparable) => Digest {
  let common: number | undefined;
  return (result) => {
    const about = {
      command: result.command,
      title: result.scenario.title,
      fits: result.command !== "fit" || result.fits,
      mode: "pair" in result ? result.pair?.mode : undefined,
    };
    if (result.command !== "correct") return { ...about, parts: curvesOf(result) };
    const { reference, shift } = result;
    if (reference !== "line") common ??= reference;
    if (reference === "line" || !common || reference === common)
      return { ...about, parts: curvesOf(result), devices: { reference, shift } };
    const converted = { from: reference, lacksCorrelations: result.devices[0].points[0].correlations === undefined };
    const parts = curvesOf(inReference(result, reference, common));
    return { ...about, parts, devices: { reference: common, shift, converted } };
  };
}

/** Each result with its value of something, if they do not all have the same. */
function differing(members: Member[], textOf: (member: Member) => string | undefined): string | false {
  const known = members.filter(textOf);
  return new Set(known.map(textOf)).size > 1 && listed(known.map((one) => `${quoted(one.name)} ${textOf(one)}`));
}

/** What the report must say of the members' references, and where they still differ. */
export function referencesOf(members: Member[]): { references?: string; warnings: string[] } {
  const impedances = differing(members, ({ devices }) => devices && `to ${referenceText(devices.reference)}`);
  const planes = differing(members, ({ devices }) => devices && `by ${metres(devices.shift)}`);
  const modes = differing(members, ({ mode }) => mode && `the ${mode}`);
  const first = members[0]?.devices?.reference;
  const converted = members.flatMap(({ name, devices }) =>
    devices?.converted ? [{ name, to: devices.reference, ...devices.converted }] : [],
  );
  const references = sentences(
    first !== undefined && !impedances && `Each device is referred to ${referenceText(first)}.`,
    converted.length > 0 &&
      `To ${referenceText(converted[0].to)}, zolab converted ${listed(converted.map(({ name, from }) => `${quoted(name)} from ${referenceText(from)}`))}.`,
    converted.some(({ lacksCorrelations }) => lacksCorrelations) &&
      "A converted result of an earlier release has no correlations, so its intervals can be far too wide.",
  ).join(" ");
  return {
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
