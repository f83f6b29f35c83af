/** A calibration at a frequency between two of the kit's. */

import { largest, minBy, recordOf } from "../../base/lists.js";
import { angular } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs, add, arg, div, mul, ONE, polar, scale, sub, wrap } from "../../math/complex.js";
import type { Side, SParameters } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import type { CorrectionTerms } from "./correction-terms.js";

/** The kit's points that an interpolation rests on. The first two lie on either side, and the rest follow by distance. */
export interface InterpolationStencil {
  frequency: number;
  knots: number[];
}

/** A cubic needs four points, and a fifth shows its error. */
const STENCIL_POINTS = 5;
/** A stencil reaches no further than this many points from the lower of its first two. */
export const STENCIL_REACH = STENCIL_POINTS - 1;

/** The indices of a stencil. It takes in further neighbours on either side, up to the first that is not usable. */
export function stencilIndices(
  knots: number[],
  low: number,
  frequency: number,
  isUsable: (at: number) => boolean,
): number[] {
  const chosen = [low, low + 1];
  while (chosen.length < STENCIL_POINTS) {
    const next = [Math.min(...chosen) - 1, Math.max(...chosen) + 1].filter((at) => at in knots && isUsable(at));
    if (next.length === 0) break;
    chosen.push(minBy(next, (at) => Math.abs(knots[at] - frequency)));
  }
  return chosen;
}

export interface Interpolated {
  value: Complex;
  /** The sigma of each part. */
  sigma: number;
}

/**
 * The error is estimated from how much the value moves as the degree rises to 3 and to 4. That suits smooth data, but is
 * too small by about this factor for data that vary at random from point to point, so the factor is always applied.
 */
const ERROR_FACTOR = 2;

/** By Neville's scheme, with the phase of a delay taken out first and put back afterwards. */
export function interpolated({ frequency, knots }: InterpolationStencil, values: Complex[], delay = 0): Interpolated {
  let level = values.map((value, at) => mul(value, polar(1, angular(knots[at] - frequency) * delay)));
  const byDegree = [level[0]];
  for (let degree = 1; degree < values.length; degree++) {
    level = level.slice(1).map((next, at) => {
      const part = (frequency - knots[at]) / (knots[at + degree] - knots[at]);
      return add(level[at], scale(sub(next, level[at]), part));
    });
    byDegree.push(level[0]);
  }
  const changes = byDegree.slice(2).map((value, at) => abs(sub(value, byDegree[at + 1])));
  // Two points give a line with nothing to check it by.
  const sigma = changes.length > 0 ? ERROR_FACTOR * largest(changes.slice(-2)) : Infinity;
  return { value: byDegree[Math.min(3, byDegree.length - 1)], sigma };
}

/** A step of phase is known only up to whole turns. Delays are positive, so it is read as a lag of −0.25 to 0.75 turns. */
export const MAX_TURNS = 0.75;

/** From the step of phase between the two nearest points. */
function delayOf({ knots: [low, high] }: InterpolationStencil, [first, second]: Complex[]): number {
  const middle = 2 * Math.PI * (MAX_TURNS - 1 / 2);
  return (middle + wrap(-(arg(div(second, first)) || 0) - middle)) / angular(high - low);
}

/** For a value that may be mostly a near reflection or mostly a far one: with the delay that leaves it smoothest. */
export function smoothest(stencil: InterpolationStencil, values: Complex[], ...otherDelays: number[]): Interpolated {
  const options = [0, ...otherDelays].map((delay) => interpolated(stencil, values, delay));
  const withOwn = interpolated(stencil, values, delayOf(stencil, values));
  // Its own delay is fitted to the same points, so it must do clearly better.
  return minBy([...options, { ...withOwn, sigma: 2 * withOwn.sigma }], ({ sigma }) => sigma);
}

/** Where the interpolation is less certain than this, in the device's own S-parameters, the grid is too coarse. */
const MAX_SIGMA = 0.02;

/** `terms` are those at the stencil's points. The uncertainty is the nearer neighbour's, plus that of interpolating. */
export function termsBetween(
  stencil: InterpolationStencil,
  terms: CorrectionTerms[],
): { terms: CorrectionTerms; isTooCoarse: boolean } {
  const { frequency, knots } = stencil;
  const nearer = terms[frequency - knots[0] < knots[1] - frequency ? 0 : 1];
  const along = (read: (boxes: Record<Side, SParameters>) => Complex): Complex[] =>
    terms.map(({ boxes }) => read(boxes));
  // A box's transmission has an arbitrary sign at each point. Only these products have a phase that can be followed.
  const pathOf = (values: Complex[]): Interpolated & { delay: number; relative: number } => {
    const delay = delayOf(stencil, values);
    const found = interpolated(stencil, values, delay);
    return { ...found, delay, relative: found.sigma / abs(found.value) };
  };
  const forward = pathOf(along(({ a, b }) => mul(a.s21, b.s12)));
  const sides = recordOf(SIDES, (side) => {
    const roundTrip = pathOf(along((boxes) => mul(boxes[side].s12, boxes[side].s21)));
    const [outer, inner] = (["s11", "s22"] as const).map((key) =>
      smoothest(
        stencil,
        along((boxes) => boxes[side][key]),
        roundTrip.delay,
      ),
    );
    const path = Math.max(roundTrip.relative, forward.relative) * Math.SQRT1_2;
    const sigmas = { e11: outer.sigma / abs(roundTrip.value), e12: path, e21: path, e22: inner.sigma };
    return { s11: outer.value, s22: inner.value, roundTrip: roundTrip.value, sigmas };
  });
  const { a, b } = sides;
  const [gamma, zo] = (["gamma", "zo"] as const).map((key) =>
    interpolated(
      stencil,
      terms.map((one) => one[key].value),
    ),
  );
  const sigmas = SIDES.flatMap((side) => Object.values(sides[side].sigmas));
  const isKnown = sigmas.every(Number.isFinite);
  return {
    terms: {
      ...nearer,
      boxes: {
        a: { s11: a.s11, s12: a.roundTrip, s21: ONE, s22: a.s22 },
        b: { s11: b.s11, s12: forward.value, s21: div(b.roundTrip, forward.value), s22: b.s22 },
      },
      gamma: { ...nearer.gamma, value: gamma.value },
      zo: { ...nearer.zo, value: zo.value },
      interpolation: isKnown ? { a: a.sigmas, b: b.sigmas, gamma: gamma.sigma, zo: zo.sigma } : undefined,
    },
    isTooCoarse: !sigmas.every((sigma) => sigma <= MAX_SIGMA),
  };
}
