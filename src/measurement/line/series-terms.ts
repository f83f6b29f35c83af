/** The terms of a smooth R + jωL. Each is scaled to the size that it may have, so its coefficient has a unit prior. */

import { median } from "simple-statistics";
import { largest } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, div, scale, sqrt } from "../../math/complex.js";
import { bracket, expand, interpolate } from "../../math/grid.js";
import { smoothed } from "../../uncertainty/sweep-statistics.js";
import { LOSS_WINDOW } from "./dispersion.js";

export type SeriesTerms = (frequency: number) => Complex[];

/** With corners this close, the relaxations can follow any smooth loss. */
const RELAXATIONS_PER_DECADE = 2.5;
/** More than this many, on a sweep of over ten decades, are spread more thinly. */
const MAX_RELAXATIONS = 28;
/** A relaxation may add this fraction of the local R. The interval therefore widens by itself away from the data. */
const RELAXATION_SIZE = 0.5;
/** L is left to the data: it may be this many times the whole impedance at the top frequency. */
const INDUCTANCE_SIZE = 10;
/**
 * R and the skin effect may each be as large as the whole loss allows, and at least this fraction of the impedance.
 * Were they free, a narrow sweep could bend L with two large terms whose resistances cancel.
 */
const MIN_RESISTANCE_SIZE = 1e-3;
/** However small the measured R, the local R is taken as at least this part of what the whole loss would allow. */
const MIN_SHARE_OF_LOSS = 1 / 3;

/** `points` span the frequencies that the terms are for. `samples` are those at which the comparison is trusted. */
export function seriesTermsFor(
  points: { frequency: number; gamma: Complex }[],
  samples: { frequency: number; series: Complex; zo: Complex }[],
  isCausal: boolean,
): SeriesTerms {
  const frequencies = points.map(({ frequency }) => frequency);
  const bottom = frequencies[0];
  const top = frequencies[frequencies.length - 1];
  const impedance = median(samples.map(({ zo }) => abs(zo)));
  const count = Math.min(MAX_RELAXATIONS, 2 + Math.floor(RELAXATIONS_PER_DECADE * Math.log10((4 * top) / bottom)));
  const corners = expand({ start: bottom / 2, stop: 2 * top, points: count, spacing: "log" });

  // The local R is at most about α·Zo, and where the comparison is trusted it is known better.
  const attenuations = smoothed(
    points.map(({ gamma }) => Math.abs(gamma.re)),
    LOSS_WINDOW,
  );
  const sampled = samples.map(({ frequency }) => frequency);
  const resistances = corners.map((corner) => {
    const frequency = Math.min(top, Math.max(bottom, corner));
    const ofLoss = impedance * interpolate(frequencies, attenuations, frequency);
    if (frequency < sampled[0] || frequency > sampled[sampled.length - 1]) return ofLoss;
    const { low, high, part } = bracket(sampled, frequency);
    const measured = (1 - part) * Math.abs(samples[low].series.re) + part * Math.abs(samples[high].series.re);
    return Math.min(ofLoss, Math.max(measured, MIN_SHARE_OF_LOSS * ofLoss));
  });
  const whole = impedance * abs(points[points.length - 1].gamma);
  // Where all the loss is in the metal, R = 2·α·Zo.
  const resistance = largest([
    MIN_RESISTANCE_SIZE * whole,
    2 * impedance * largest(attenuations),
    median(samples.map(({ frequency, series }) => Math.abs(series.re) * Math.sqrt(top / frequency))),
  ]);
  return (frequency) => {
    const fraction = frequency / top;
    return [
      complex(resistance),
      complex(0, INDUCTANCE_SIZE * whole * fraction),
      scale(sqrt(complex(0, fraction)), Math.SQRT2 * resistance),
      ...corners.map((corner, at) =>
        scale(div(complex(0, frequency), complex(corner, frequency)), RELAXATION_SIZE * resistances[at]),
      ),
      // Loss that brings no inductance with it.
      ...(isCausal ? [] : [Math.sqrt(fraction), fraction]).map((shape) => complex(resistance * shape)),
    ];
  };
}
