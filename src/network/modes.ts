/** A symmetric pair of lines as two separate modes. */

import { rootMeanSquare, sum } from "simple-statistics";
import { largest, maxBy } from "../base/lists.js";
import type { Complex } from "../math/complex.js";
import { abs, add, arg, scale, sub, wrap } from "../math/complex.js";
import { dot } from "../math/least-squares.js";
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
/** Under this phase, in radians, a line is short. Inductive and capacitive coupling then add at its near end, and partly cancel at its far end. */
const SHORT_LINE_PHASE = 0.8;
/** One port's coupling must exceed the other's by this factor to override the usual port order. */
const MIN_COUPLING_RATIO = 1.5;

/** An order of the ports is chosen if its `roughnessOf` is smaller than the other's by this factor. */
const MIN_ROUGHNESS_RATIO = 3;
const MIN_ROUGHNESS_POINTS = 8;
/** If the two couplings never differ by more than this, either order gives the same Zo within a few tenths of a percent. */
const NEGLIGIBLE_COUPLING = 0.002;

type PortSweep = { frequency: number; s: PortMatrix }[];

/**
 * The two modes of a real pair drift apart in proportion to frequency. With the far port taken for the near one, they
 * swing about each other with the line's phase. This is the RMS distance of their phase difference from that proportion.
 */
function roughnessOf(points: PortSweep, ports: PairPorts): number {
  let phase = 0;
  const phases = points.map(({ s }) => {
    const [differential, common] = MODES.map((mode) => modalBlock(s, ports, mode, mode).s21);
    phase += wrap(arg(differential) - arg(common) - phase);
    return phase;
  });
  const frequencies = points.map(({ frequency }) => frequency);
  const slope = dot(frequencies, phases) / dot(frequencies, frequencies);
  return rootMeanSquare(phases.map((value, at) => value - slope * frequencies[at]));
}

/**
 * Finds which ports form the near pair and the far pair. Port 1 is taken to be near. If the data do not show which port
 * is beside it, the lower-numbered one is chosen, which is right for both usual port orders, and the other is the `rival`.
 */
export function findPorts(sweep: PortSweep): { ports: PairPorts; rival?: PairPorts } {
  const points = sweep.filter(({ frequency }) => frequency > 0);
  const lowest = points.slice(0, LOW_FREQUENCY_POINTS);
  const fromFirst = (port: number): number => sum(lowest.map(({ s }) => abs(s[port - 1][0])));
  const through = maxBy([2, 3, 4], fromFirst);
  const [lower, higher] = [2, 3, 4].filter((port) => port !== through);
  const [usual, other] = [lower, higher].map((near) => [
    [1, near],
    [through, lower + higher - near],
  ]);
  if (points.every(({ s }) => abs(sub(s[lower - 1][0], s[higher - 1][0])) < NEGLIGIBLE_COUPLING))
    return { ports: usual };
  // A sweep that starts within a few frequency steps of DC cannot have missed a phase wrap.
  const isShort =
    lowest.length > 1 &&
    lowest[0].frequency < 3 * (lowest[1].frequency - lowest[0].frequency) &&
    lowest.every(({ s }) => Math.abs(arg(s[through - 1][0])) < SHORT_LINE_PHASE);
  if (isShort && fromFirst(higher) > MIN_COUPLING_RATIO * fromFirst(lower)) return { ports: other };
  if (isShort && fromFirst(lower) > MIN_COUPLING_RATIO * fromFirst(higher)) return { ports: usual };
  // Launches reflect more as the frequency rises, so the lower part of the sweep may decide where the whole does not.
  for (let count = points.length; count >= MIN_ROUGHNESS_POINTS; count >>= 1) {
    const [ofUsual, ofOther] = [usual, other].map((ports) => roughnessOf(points.slice(0, count), ports));
    if (Math.max(ofUsual, ofOther) < NEGLIGIBLE_COUPLING) break;
    if (ofOther > MIN_ROUGHNESS_RATIO * ofUsual) return { ports: usual };
    if (ofUsual > MIN_ROUGHNESS_RATIO * ofOther) return { ports: other };
  }
  return { ports: usual, rival: other };
}
