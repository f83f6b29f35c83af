/** Finds bad points, and estimates the noise from the good ones. */

import { mean, median } from "simple-statistics";
import { isPresent, windowAround } from "../../base/lists.js";
import { residualFreedom } from "../../calibration/fit-residual.js";
import { abs, type Complex, complex, isFiniteComplex, sub } from "../../math/complex.js";

/** Whether each point's noise is over five times its neighbours' median. Pure noise does that less than once in 10⁵. */
export function residualOutliers(noises: (number | undefined)[]): boolean[] {
  return noises.map(
    (noise, at) =>
      noise !== undefined && noise > Math.max(1e-7, 5 * median(windowAround(noises, at, 31).filter(isPresent))),
  );
}

/** Whether each value stands far from its neighbours' median: by more than `least`, and by eight times their own scatter. */
export function jumps(values: (Complex | undefined)[], least: (at: number) => number): boolean[] {
  return values.map((value, at) => {
    const near = windowAround(values, at, 9).filter(isPresent).filter(isFiniteComplex);
    if (!value || near.length < 5) return false;
    const centre = complex(median(near.map(({ re }) => re)), median(near.map(({ im }) => im)));
    return abs(sub(value, centre)) > Math.max(least(at), 8 * median(near.map((other) => abs(sub(other, centre)))));
  });
}

/** Pools the noise of each point's neighbours, enough of them to know sigma to about 4 %. Undefined ones do not count. */
export function pooledNoise(noises: (number | undefined)[], lines: number): (number | undefined)[] {
  const variances = noises.filter(isPresent).map((noise) => noise ** 2);
  const reach = Math.ceil(160 / residualFreedom(lines));
  let rank = 0;
  return noises.map((noise) => {
    const at = noise === undefined ? rank : rank++;
    return variances.length > 0 ? Math.sqrt(mean(windowAround(variances, at, 2 * reach + 1))) : undefined;
  });
}
