/** Finds the points of a sweep that are out of step with the rest. */

import { median } from "simple-statistics";
import { isPresent, windowAround } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, isFiniteComplex, sub } from "../../math/complex.js";
import { neighbourMedian } from "../../math/smoothing.js";
import { FILE_ROUNDING } from "../judgements.js";
import { GROSS_MISFIT } from "./solve.js";

/** Pure noise exceeds this many times its neighbours' median less than once in 10⁵. */
const OUTLIER_RATIO = 5;
const NEIGHBOURS = 31;

/** Whether each point's noise is far above that of its neighbours. */
export function residualOutliers(noises: (number | undefined)[]): boolean[] {
  const usual = neighbourMedian(noises, NEIGHBOURS);
  return noises.map(
    (noise, at) => noise !== undefined && noise > Math.max(FILE_ROUNDING, OUTLIER_RATIO * (usual[at] ?? 0)),
  );
}

/** An analyzer's noise may step up between its bands, but not to this fraction of the signal. */
export const MAX_INSTRUMENT_NOISE = 0.005;

/**
 * Whether each point is in a stretch where the lines have stopped fitting, as when another mode sets in. Such a
 * stretch is its own neighbourhood, so it is compared with the last points that did fit. Contact errors grow with
 * frequency, and so may the misfit.
 */
export function misfitStretches(frequencies: number[], misfits: (number | undefined)[]): boolean[] {
  const perHertz: number[] = [];
  return misfits.map((misfit, at) => {
    if (misfit === undefined) return false;
    const usual = perHertz.length > 2 ? median(perHertz.slice(-(NEIGHBOURS >> 1))) * frequencies[at] : Infinity;
    const broken = misfit > GROSS_MISFIT || misfit > Math.max(MAX_INSTRUMENT_NOISE, OUTLIER_RATIO * usual);
    if (!broken) perHertz.push(misfit / frequencies[at]);
    return broken;
  });
}

/** A value this many times as far from its neighbours' median as they are themselves has jumped. */
const JUMP_RATIO = 8;

/** Whether each value stands far from its neighbours' median: by more than `least`, and than their own scatter explains. */
export function jumps(values: (Complex | undefined)[], least: (at: number) => number): boolean[] {
  return values.map((value, at) => {
    const near = windowAround(values, at, 9).filter(isPresent).filter(isFiniteComplex);
    if (!value || near.length < 5) return false;
    const centre = complex(median(near.map(({ re }) => re)), median(near.map(({ im }) => im)));
    return (
      abs(sub(value, centre)) > Math.max(least(at), JUMP_RATIO * median(near.map((other) => abs(sub(other, centre)))))
    );
  });
}
