/** A symmetric pair of lines as two separate modes. */

import { sum } from "simple-statistics";
import { largest, maxBy } from "../base/lists.js";
import type { Complex } from "../math/complex.js";
import { abs, add, arg, scale, sub } from "../math/complex.js";
import type { SParameters } from "./two-port.js";

export const MODES = ["differential", "common"] as const;
export type Mode = (typeof MODES)[number];

/** A mode's impedances over those of one line of the pair: twice the odd, or half the even. */
export const MODE_FACTOR: Record<Mode, number> = { differential: 2, common: 1 / 2 };

/** The near pair and the far pair, numbered from 1. The first of each are the two ends of one line. */
export type PairPorts = number[][];

/** Rows are the ports that receive. */
export type PortMatrix = Complex[][];

/** The waves of mode `to` that those of mode `from` cause. */
export function modalBlock(s: PortMatrix, ports: PairPorts, to: Mode, from: Mode): SParameters {
  const [out, into] = [to, from].map((mode) => (mode === "differential" ? sub : add));
  const entry = (row: number[], column: number[]): Complex => {
    const [first, second] = row.map((port) => into(s[port - 1][column[0] - 1], s[port - 1][column[1] - 1]));
    return scale(out(first, second), 1 / 2);
  };
  const [near, far] = ports;
  return { s11: entry(near, near), s12: entry(near, far), s21: entry(far, near), s22: entry(far, far) };
}

/** The largest wave that passes from either mode into the other. */
export const modeConversion = (s: PortMatrix, ports: PairPorts): number =>
  largest(MODES.flatMap((to, at) => Object.values(modalBlock(s, ports, to, MODES[1 - at])).map(abs)));

/** The ports are identified from this many of the lowest frequencies, where a line transmits most and couples least. */
const LOW_FREQUENCY_POINTS = 3;
/** Under this phase, in radians, a line is short. Its near-end coupling Lm/Z + Cm·Z then exceeds the far-end Cm·Z − Lm/Z. */
const SHORT_LINE_PHASE = 0.8;
/** One port's coupling must exceed the other's by this factor to override the usual port order. */
const MIN_COUPLING_RATIO = 1.5;

/**
 * Finds which ports form the near pair and the far pair. Port 1 is taken to be near. If the coupling does not show
 * which port is beside it, the lower-numbered one is chosen, which is right for both usual port orders.
 */
export function findPorts(points: { frequency: number; s: PortMatrix }[]): PairPorts {
  const lowest = points.filter(({ frequency }) => frequency > 0).slice(0, LOW_FREQUENCY_POINTS);
  const fromFirst = (port: number): number => sum(lowest.map(({ s }) => abs(s[port - 1][0])));
  const through = maxBy([2, 3, 4], fromFirst);
  const [lower, higher] = [2, 3, 4].filter((port) => port !== through);
  // A sweep that starts within a few frequency steps of DC cannot have missed a phase wrap.
  const isShort =
    lowest.length > 1 &&
    lowest[0].frequency < 3 * (lowest[1].frequency - lowest[0].frequency) &&
    lowest.every(({ s }) => Math.abs(arg(s[through - 1][0])) < SHORT_LINE_PHASE);
  const [near, far] =
    isShort && fromFirst(higher) > MIN_COUPLING_RATIO * fromFirst(lower) ? [higher, lower] : [lower, higher];
  return [
    [1, near],
    [through, far],
  ];
}
