/** The points of several sweeps as one list. */

import type { Band } from "../../base/bands.js";
import { largest } from "../../base/lists.js";

/** Only a point of a kit with several sweeps has these. */
export interface PlaceAmongSweeps {
  /** Whether another sweep stands for this frequency. Curves and models leave such a point out. */
  overlaps?: boolean;
  /** Whether no sweep covers the frequencies between this point and the one before it. */
  afterGap?: boolean;
}

interface JoinablePoint extends PlaceAmongSweeps {
  frequency: number;
  gammaReason: unknown;
}

/** By rising frequency. Where sweeps overlap, the one that starts lower stands for both, as far as its γ is trusted. */
export function joinedPoints<Point extends JoinablePoint>(sweeps: Point[][]): Point[] {
  if (sweeps.length === 1) return sweeps[0];
  const spans = sweeps
    .map((points) => ({
      points,
      from: points[0].frequency,
      to: points[points.length - 1].frequency,
      trustedTo: points.findLast(({ gammaReason }) => !gammaReason)?.frequency ?? 0,
    }))
    .sort((a, b) => a.from - b.from);
  return spans
    .flatMap(({ points, trustedTo }, at) => {
      const lower = spans.slice(0, at);
      const higher = spans.slice(at + 1);
      const reach = largest(lower.map(({ to }) => to));
      return points.map((point, index) => {
        const { frequency } = point;
        const overlaps =
          lower.some((other) => frequency <= other.trustedTo) ||
          (frequency > trustedTo && higher.some(({ from, to }) => from <= frequency && frequency <= to));
        // A step that is no wider than the sweep's own is no gap.
        const step = (points[1]?.frequency ?? frequency) - frequency;
        return { ...point, overlaps, afterGap: at > 0 && index === 0 && frequency - reach > step };
      });
    })
    .sort((a, b) => a.frequency - b.frequency);
}

/** One point for each frequency. */
export const distinctPoints = <Point extends PlaceAmongSweeps>(points: Point[]): Point[] =>
  points.some(({ overlaps }) => overlaps) ? points.filter(({ overlaps }) => !overlaps) : points;

/** The bands that lie between sweeps. */
export const gapsIn = (points: (PlaceAmongSweeps & { frequency: number })[]): Band[] =>
  points.flatMap(({ afterGap, frequency }, at) =>
    afterGap && at > 0 ? [{ from: points[at - 1].frequency, to: frequency }] : [],
  );
