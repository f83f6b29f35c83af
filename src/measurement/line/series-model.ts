/**
 * A smooth R + jωL, method (T5). Its unknowns are the coefficients of its terms, and then one for the part of the
 * dispersion that belongs to L. Each is scaled to the size that it may have, so that it has a standard normal prior.
 */

import { largest, maxBy } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, div, mul, ONE, scale, sqrt, sub, total } from "../../math/complex.js";
import { expand, interpolate } from "../../math/grid.js";
import { dot, gramOf, solveNonNegative } from "../../math/least-squares.js";
import { smoothed } from "../../uncertainty/sweep-statistics.js";
import type { GammaSample } from "./calibrated-sweep.js";
import type { DispersionShare } from "./dispersion.js";
import { LOSS_WINDOW, riseOfInductance, riseShape } from "./dispersion.js";

export interface SeriesModel {
  unknownCount: number;
  at(frequency: number): SeriesShapes;
}

export interface SeriesShapes {
  /** With the expected rise of L in them. */
  terms: Complex[];
  /** The slope of ln(R + jωL) with the last unknown. */
  dispersion: number;
}

/** With corners this close, the relaxations can follow any smooth loss. */
const RELAXATIONS_PER_DECADE = 2.5;
/** More than this many, on a sweep of over ten decades, are spread more thinly. */
const MAX_RELAXATIONS = 28;
/** A relaxation may add this fraction of α·Zo to R. The interval therefore widens by itself away from the data. */
const RELAXATION_SIZE = 0.25;
/** L is left to the data: it may be this many times the whole impedance at the top frequency. */
const INDUCTANCE_SIZE = 10;
/**
 * R and the skin effect may each be as large as the whole loss allows, and at least this fraction of the impedance.
 * Were they free, a narrow sweep could bend L with two large terms whose resistances cancel.
 */
const MIN_RESISTANCE_SIZE = 1e-3;

/**
 * The skin effect sets in where the skin depth falls below the metal's thickness. On a board that is far below the sweep,
 * and on a chip within it. This is the corner, as a fraction of the top frequency, that best explains 2αβ/ω = RC + GL.
 * The powers of f beside it stand for a constant R, the dielectric and radiation.
 */
function skinCornerOf(samples: GammaSample[], top: number): number {
  const fractions = samples.map(({ frequency }) => frequency / top);
  const losses = samples.map(({ gamma: { value } }, at) => (value.re * value.im) / fractions[at]);
  const weights = smoothed(losses.map(Math.abs), LOSS_WINDOW).map((size) => 1 / size || 0);
  const weighted = (values: number[]): number[] => values.map((value, at) => value * weights[at]);
  // The loss cannot show a corner that lies below the sweep.
  const visible = expand({ start: 1e-3, stop: 0.3, points: 12, spacing: "log" }).filter((at) => at > fractions[0]);
  return maxBy([0, ...visible], (corner) => {
    const skin = fractions.map((fraction) => sqrt(complex(corner, fraction)).re);
    const columns = [skin, ...[0, 1, 2].map((power) => fractions.map((fraction) => fraction ** power))].map(weighted);
    const overlaps = columns.map((column) => dot(column, weighted(losses)));
    return dot(solveNonNegative(gramOf(columns), overlaps), overlaps);
  });
}

/**
 * `samples` span the frequencies that the model is for, and `impedance` is the size of Zo. `isCausal` is false for a
 * line whose loss brings no inductance with it, as a scenario's ideal line.
 */
export function seriesModelOf(
  samples: GammaSample[],
  impedance: number,
  isCausal: boolean,
  share: DispersionShare,
): SeriesModel {
  const frequencies = samples.map(({ frequency }) => frequency);
  const bottom = frequencies[0];
  const top = frequencies[frequencies.length - 1];
  const count = Math.min(MAX_RELAXATIONS, 2 + Math.floor(RELAXATIONS_PER_DECADE * Math.log10((4 * top) / bottom)));
  const corners = expand({ start: bottom / 2, stop: 2 * top, points: count, spacing: "log" });
  const attenuations = smoothed(
    samples.map(({ gamma }) => Math.abs(gamma.value.re)),
    LOSS_WINDOW,
  );
  const relaxations = corners.map(
    (corner) => RELAXATION_SIZE * impedance * interpolate(frequencies, attenuations, corner),
  );
  const whole = impedance * abs(samples[samples.length - 1].gamma.value);
  // Where all the loss is in the metal, R = 2·α·Zo.
  const resistance = Math.max(MIN_RESISTANCE_SIZE * whole, 2 * impedance * largest(attenuations));
  const rise = riseOfInductance(samples, isCausal, share);
  const skinCorner = skinCornerOf(samples, top);
  const termsAt = (frequency: number): Complex[] => {
    const fraction = frequency / top;
    return [
      complex(resistance),
      complex(0, INDUCTANCE_SIZE * whole * fraction),
      scale(sub(sqrt(complex(skinCorner, fraction)), complex(Math.sqrt(skinCorner))), Math.SQRT2 * resistance),
      ...corners.map((corner, at) => scale(div(complex(0, frequency), complex(corner, frequency)), relaxations[at])),
      // An ideal line's Zo may have any phase, which gives it an R in proportion to β.
      ...(isCausal ? [] : [complex(resistance * Math.sqrt(fraction)), complex(whole * fraction)]),
    ];
  };
  return {
    unknownCount: termsAt(top).length + 1,
    at(frequency) {
      const shape = riseShape(frequency / top);
      const growth = Math.exp(rise.mean * shape);
      return { terms: termsAt(frequency).map((term) => scale(term, growth)), dispersion: rise.sigma * shape };
    },
  };
}

/** R + jωL for given unknowns, and the slopes of its logarithm with them. */
export function seriesOf(
  { terms, dispersion }: SeriesShapes,
  unknowns: Float64Array,
): { value: Complex; slopes: Complex[] } {
  const sum = total(terms.map((term, at) => scale(term, unknowns[at])));
  const inverse = div(ONE, sum);
  return {
    value: scale(sum, Math.exp(dispersion * unknowns[terms.length])),
    slopes: [...terms.map((term) => mul(term, inverse)), complex(dispersion)],
  };
}
