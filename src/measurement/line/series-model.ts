/**
 * A smooth R + jωL, method (T5). Its unknowns are the coefficients of its terms, and then one for the part of the
 * dispersion that belongs to L. Each is scaled to the size that it may have, so that it has a standard normal prior.
 */

import { largest } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, div, mul, ONE, scale, sqrt, total } from "../../math/complex.js";
import { expand, interpolate } from "../../math/grid.js";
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
  const termsAt = (frequency: number): Complex[] => {
    const fraction = frequency / top;
    return [
      complex(resistance),
      complex(0, INDUCTANCE_SIZE * whole * fraction),
      scale(sqrt(complex(0, fraction)), Math.SQRT2 * resistance),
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
