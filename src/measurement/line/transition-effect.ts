/** What a transition adds to the interval of the paper's comparison. */

import type { TransitionModel } from "../../estimators/transition-models.js";
import { impedanceRatio } from "../../estimators/transition-models.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, div, log, ONE, PARTS, total } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import type { Side } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import { COVERAGE_FACTOR, standardUncertainty, subtractInQuadrature } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { dependingOn } from "../../uncertainty/uncertain.js";
import type { Doubt } from "../causes.js";
import type { MeasurementSources } from "./source-list.js";

/** An error of ln Zo, with the standard uncertainty of each of its parts. */
export interface Bias {
  mean: Complex;
  sigma: Complex;
}

/** Whether a bias is clearly there, beside the comparison's other errors. */
export const standsOut = ({ mean, sigma }: Bias, others: number): boolean =>
  PARTS.some((part) => Math.abs(mean[part]) > COVERAGE_FACTOR * Math.hypot(sigma[part], others));

/** What the transition does to the comparison at one frequency. */
export interface TransitionEffect extends Bias {
  /** The error of the phase of Zo from an inductance of the first calibration's load that was not declared. */
  ofLoad: number;
  doubt: Doubt | null;
}

/** `boxes` are those of the point. */
export type TransitionEffects = (frequency: number, boxes: Record<Side, Matrix>) => TransitionEffect;

/**
 * Where no network is fitted, as on a waveguide. A pad of L and C lies somewhere between the two one-sided transition
 * models, so its bias is uniform between theirs.
 */
export const bracketedEffectsOf =
  (model: TransitionModel, doubt: Doubt | null): TransitionEffects =>
  (_, boxes) => {
    const zoUnder = (one: TransitionModel): Complex =>
      total(SIDES.map((side) => impedanceRatio(SCALAR, boxes[side], one)));
    const sigma = abs(log(div(zoUnder("shunt-series"), zoUnder("symmetric")))) / Math.sqrt(3);
    return { mean: log(div(zoUnder(model), zoUnder("symmetric"))), sigma: complex(sigma, sigma), ofLoad: 0, doubt };
  };

/** The normal distribution's one-sided 95 % quantile. */
const ONE_SIDED_95 = 1.645;

/** The half-width about 0 that holds a normal error of this mean 95 % of the time. Exact at both extremes, and at most 3 % too wide. */
const halfWidthAbout = (mean: number, sigma: number): number =>
  ONE_SIDED_95 * sigma + Math.hypot(mean, (COVERAGE_FACTOR - ONE_SIDED_95) * sigma);

/** The comparison keeps the paper's value, so its interval is widened until it holds the truth in spite of the bias. */
export function withTransitionEffect(
  zo: Uncertain,
  { mean, sigma, ofLoad }: TransitionEffect,
  { ofComparison }: MeasurementSources,
): Uncertain {
  const own = standardUncertainty(zo, div(ONE, zo.value));
  const added = (bias: number, part: keyof Complex): number =>
    subtractInQuadrature(halfWidthAbout(bias, Math.hypot(own[part], sigma[part])) / COVERAGE_FACTOR, own[part]);
  const ofPhase = added(mean.im + ofLoad, "im");
  const loadPart = ofLoad && (ofPhase * Math.abs(ofLoad)) / Math.hypot(ofLoad, mean.im, sigma.im);
  const errors = [
    ofComparison.transition.error([complex(added(mean.re, "re")), complex(0, subtractInQuadrature(ofPhase, loadPart))]),
    ofComparison.load.error([complex(0, loadPart)]),
  ];
  return dependingOn(zo.value, [ONE, zo.value, zo.value], [zo, ...errors]);
}
