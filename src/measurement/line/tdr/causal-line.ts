/**
 * A measured line as a causal function of the complex frequency p = s/2π, which the time domain needs from DC upwards.
 *
 * To first order, ln Zo = c₀ + c₁/p + c₂/√p + c₃·ln p: a DC resistance, the skin effect and a flat loss tangent. Relaxations
 * cₖ·fₖ/(p + fₖ) add whatever departs from that, in the sweep and beyond it. Each term may be as large as the line's loss
 * allows, so what the data leave open shows in the covariance, and a result's interval holds the extrapolation.
 */

import { median } from "simple-statistics";
import { indices, largest, maxBy, smallest } from "../../../base/lists.js";
import type { Complex } from "../../../math/complex.js";
import { abs, absSquared, add, complex, div, exp, J, log, ONE, scale, sqrt, total } from "../../../math/complex.js";
import type { Rows } from "../../../math/dense.js";
import { expand, interpolate } from "../../../math/grid.js";
import { dot, gramOf, solveNonNegative } from "../../../math/least-squares.js";
import { SweepFitter } from "../../../uncertainty/least-squares.js";
import { budgetOf, standardUncertainty } from "../../../uncertainty/summary.js";
import { slopeOf, UNCERTAIN } from "../../../uncertainty/uncertain.js";
import type { LineSample, UncertainLine } from "../line-evidence.js";
import { sharedSourcesOf, sweepErrorsOf, variancesOf } from "../source-list.js";

/** The quoted Zo at rising frequencies, each with its γ. */
export type QuotedSamples = Pick<UncertainLine, "zo" | "names" | "spans">;

/** With corners this close, relaxations can follow any smooth curve. */
const CORNERS_PER_DECADE = 2;

function cornersBetween(start: number, stop: number): number[] {
  return expand({ start, stop, points: Math.ceil(CORNERS_PER_DECADE * Math.log10(stop / start)) + 1, spacing: "log" });
}

/** The sigma of each relaxation, as a part of the largest phase that Zo can have at its corner. */
const RELAXATION_SIZE = 0.2;
/** A bound on α is this many sigmas above its value. */
const BOUND_SIGMAS = 2;

/** The phase of Zo is at most α/β. α grows with frequency, so every higher point bounds it too. */
function phaseBoundsOf(samples: LineSample[]): number[] {
  const bounds = samples.map(({ gamma }) => Math.abs(gamma.value.re) + BOUND_SIGMAS * standardUncertainty(gamma).re);
  return samples.map(({ gamma }, at) => Math.min(1, smallest(bounds.slice(at)) / gamma.value.im));
}

/** The terms of ln Zo, each scaled so that its coefficient has a standard normal prior. */
function termsOf(samples: LineSample[], corners: number[]): (p: Complex) => Complex[] {
  const frequencies = samples.map(({ frequency }) => frequency);
  const bounds = phaseBoundsOf(samples);
  const [ofDc, ofSkin, ofDielectric] = [1, 0.5, 0].map((power) =>
    smallest(bounds.map((bound, at) => bound * frequencies[at] ** power)),
  );
  // Below the sweep the phase grows as 1/√f with the skin effect, and as 1/f once R is at its DC value. That may happen
  // anywhere there, so far below the sweep half of the 1/f growth is allowed for.
  const growth = (ratio: number): number => Math.max(1, Math.sqrt(ratio), ratio / 2);
  const sizes = corners.map(
    (corner) =>
      RELAXATION_SIZE * Math.min(1, interpolate(frequencies, bounds, corner) * growth(frequencies[0] / corner)),
  );
  return (p) => {
    // The lowest corner keeps the first three finite at DC.
    const shifted = add(p, complex(corners[0]));
    return [
      ONE,
      div(complex(ofDc / 2), shifted),
      div(complex(Math.SQRT2 * ofSkin), sqrt(shifted)),
      scale(log(scale(shifted, 1 / frequencies[0])), (2 / Math.PI) * ofDielectric),
      ...corners.map((corner, at) => div(complex(sizes[at] * corner), add(p, complex(corner)))),
    ];
  };
}

/** The sigmas of a rise of ln Zo with f and with f², at the top of the sweep. A microstrip's Zo rises so, and stays real, which no causal term can follow. */
const DISPERSION_SIZES = [0.01, 0.05];

/** Sizes of the scatter in ln Zo that the model may leave beyond the points' own errors. The most probable is taken. */
const MISFIT_SIGMAS = [1e-4, 4e-4, 1.6e-3, 6e-3, 2.5e-2];

export interface CausalZo {
  at(p: Complex): Complex;
  /** The slopes of ln Zo with the coefficients, whose covariance follows. */
  termsAt(p: Complex): Complex[];
  covariance: Rows;
}

/** `band` are the lowest and the highest frequency that matter to the result, in or beyond the sweep. */
export function causalZoOf({ zo: samples, names, spans }: QuotedSamples, band: [number, number]): CausalZo {
  const frequencies = samples.map(({ frequency }) => frequency);
  const top = largest(frequencies);
  const corners = cornersBetween(Math.min(band[0], frequencies[0]) / 10, 2 * Math.max(band[1], top));
  const termsAt = termsOf(samples, corners);

  const level = median(samples.map(({ measured }) => abs(measured.value)));
  const logarithms = samples.map(({ measured }) => UNCERTAIN.log(UNCERTAIN.div(measured, complex(level))));
  const termValues = frequencies.map((frequency) => termsAt(complex(0, frequency)));
  const count = termValues[0].length;
  // The simple models of a simulator are not causal: a constant loss tangent gives Zo a phase and no slope. Such shapes
  // are fitted so that they do not bend the causal terms.
  const strayPhaseSize = smallest(phaseBoundsOf(samples));
  // In order: the causal terms, the stray phase, the dispersion, and the errors that all frequencies share.
  const columns = [
    ...indices(count).map((term) => termValues.map((row) => row[term])),
    frequencies.map(() => scale(J, strayPhaseSize)),
    ...DISPERSION_SIZES.map((size, at) =>
      frequencies.map((frequency) => complex(size * (frequency / top) ** (at + 1))),
    ),
    ...sharedSourcesOf(logarithms, names).map((source) => logarithms.map((value) => slopeOf(value, source))),
  ];
  const variances = variancesOf(logarithms, names);
  const otherSigmas = logarithms.map((value) => {
    const { split = complex(0), passivity = complex(0) } = budgetOf(value, names);
    return Math.sqrt(absSquared(split) / 2 + absSquared(passivity));
  });
  const fits = MISFIT_SIGMAS.map((sigma) => {
    const fitter = new SweepFitter(
      samples.map(({ index }) => index),
      [
        ...sweepErrorsOf(variances, spans),
        { sigmas: otherSigmas, span: spans.firstCalibration },
        { sigmas: samples.map(() => sigma), span: 1 },
      ],
    );
    const fit = fitter.fit(
      columns.map((column) => fitter.whitened(column)),
      fitter.whitened(logarithms.map(({ value }) => value)),
    );
    return { ...fit, logEvidence: fit.logEvidence + fitter.logWeight() };
  });
  const { unknowns, covariance } = maxBy(fits, ({ logEvidence }) => logEvidence);
  // A line that is not causal has no one step response. Those of the causal lines near it differ by about its stray phase.
  const ofLevel = 0;
  const ofStrayPhase = count;
  covariance[ofLevel][ofLevel] += (strayPhaseSize * unknowns[ofStrayPhase]) ** 2;
  return {
    at: (p) => scale(exp(total(termsAt(p).map((term, at) => scale(term, unknowns[at])))), level),
    termsAt,
    covariance: covariance.slice(0, count).map((row) => row.slice(0, count)),
  };
}

/** γ as a delay and positive relaxations, so that it is passive. It has no uncertainty, since it only shapes an echo. */
export function causalGammaOf(samples: LineSample[]): (p: Complex) => Complex {
  const frequencies = samples.map(({ frequency }) => frequency);
  const corners = cornersBetween(frequencies[0] / 10, 4 * largest(frequencies));
  const termsAt = (p: Complex): Complex[] => [p, ...corners.map((corner) => div(p, add(p, complex(corner))))];
  const relative = samples.map(({ frequency, gamma }) =>
    termsAt(complex(0, frequency)).map((term) => div(term, gamma.value)),
  );
  const columns = indices(corners.length + 1).map((term) => relative.flatMap((row) => [row[term].re, row[term].im]));
  const norms = columns.map((column) => Math.hypot(...column));
  const units = columns.map((column, at) => column.map((entry) => entry / norms[at]));
  const wanted = samples.flatMap(() => [1, 0]);
  const sizes = solveNonNegative(
    gramOf(units),
    units.map((column) => dot(column, wanted)),
  );
  return (p) => total(termsAt(p).map((term, at) => scale(term, sizes[at] / norms[at])));
}
