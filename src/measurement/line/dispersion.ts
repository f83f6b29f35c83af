/** How much a line's ε_eff rises with frequency. The data cannot say whether L or C rose with it. */

import { linearRegression, mean } from "simple-statistics";
import { isPresent } from "../../base/lists.js";
import { MIN_PHASE_INDEX } from "../../calibration/phase-wraps.js";
import { effectivePermittivity } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, ZERO } from "../../math/complex.js";
import { dot, fitPolynomial } from "../../math/least-squares.js";
import { standardUncertainty } from "../../uncertainty/summary.js";
import { smoothed } from "../../uncertainty/sweep-statistics.js";
import { dependingOn } from "../../uncertainty/uncertain.js";
import { LOW_END } from "../judgements.js";
import type { GammaSample } from "./calibrated-sweep.js";

/** The part of a rise of ln ε_eff that belongs to ln L. */
export interface DispersionShare {
  mean: number;
  sigma: number;
}

/** From 0, as in some coplanar models, to 1.5, as in microstrip. */
export const UNKNOWN_SHARE: DispersionShare = { mean: 0.75, sigma: 1.5 / Math.sqrt(12) };
/** A line model's own share is that of a fitted formula, and of one definition of Zo. */
export const MODEL_SHARE_SIGMA = 0.2;

/**
 * The rise is given a fixed smooth shape, or a fit would learn a false share from the ripple of γ. The power lies between
 * the 1.58 of Kirschning and Jansen's microstrip and the 2 with which every dispersion starts.
 */
export const riseShape = (fractionOfTop: number): number => fractionOfTop ** 1.7;

/** Above this loss tangent a line conducts, and no longer relaxes slowly. */
const MAX_RELAXING_TANGENT = 0.06;
/**
 * Causal loss makes ln ε_eff fall by this times the loss tangent in each e-fold of frequency. It is 2/π for a dielectric,
 * and 1/2 for skin effect.
 */
const FALL_PER_TANGENT = 0.55;
/** The part of the rise that this fall hides is known to about this fraction, and is limited where ε_eff falls by more. */
const HIDDEN_RISE_SIGMA = 0.2;
const MAX_FALL_OVER_EXPECTED = 1.3;
/** The sigma of the window that takes the noise out of a loss, as a share of the points. */
export const LOSS_WINDOW = 0.02;

/** The most that ln ε_eff rises on a quasi-TEM line. */
const MAX_RISE = 0.2;

type GammaPoint = { frequency: number; gamma: Complex };

const valuesOf = (samples: GammaSample[]): GammaPoint[] =>
  samples.map(({ frequency, gamma }) => ({ frequency, gamma: gamma.value }));

const levelOf = ({ frequency, gamma }: GammaPoint): number => 2 * Math.log(gamma.im / frequency);

/** How far causal loss has lowered ln ε_eff at each point. `limited` gives the part of a loss tangent that counts. */
function fallsOf(points: GammaPoint[], limited: (tangent: number) => number): number[] {
  const tangents = smoothed(
    points.map(({ gamma }) => (2 * gamma.re) / gamma.im),
    LOSS_WINDOW,
  );
  let fall = 0;
  return points.map(({ frequency }, at) => {
    if (at > 0) fall += FALL_PER_TANGENT * limited(tangents[at]) * Math.log(frequency / points[at - 1].frequency);
    return fall;
  });
}

/** The weight of each point's ln ε_eff in the rise, which is the slope of a straight line against `riseShape`. */
function riseWeightsOf(points: { frequency: number }[]): number[] {
  const top = points[points.length - 1].frequency;
  const shapes = points.map(({ frequency }) => (frequency > LOW_END * top ? riseShape(frequency / top) : undefined));
  const centre = mean(shapes.filter(isPresent));
  const offsets = shapes.map((shape = centre) => shape - centre);
  const spread = dot(offsets, offsets);
  return offsets.map((offset) => offset / spread || 0);
}

/**
 * The rise of ln L from DC to the top frequency. `isCausal` is false for a line whose loss brings no change of ε_eff,
 * as a scenario's ideal line.
 */
export function riseOfInductance(
  samples: GammaSample[],
  isCausal: boolean,
  share: DispersionShare,
): { mean: number; sigma: number } {
  const points = valuesOf(samples);
  const falls = fallsOf(points, (tangent) => (isCausal && tangent < MAX_RELAXING_TANGENT ? tangent : 0));
  const weights = riseWeightsOf(points);
  const [seen, fall] = [points.map(levelOf), falls].map((values) => dot(weights, values));
  // A narrow sweep can show any slope, but then only the small part of the rise that lies within it matters.
  const rise = Math.min(MAX_RISE, Math.max(0, seen + fall));
  const hidden = Math.min(fall, Math.max(0, seen + MAX_FALL_OVER_EXPECTED * fall));
  // An error that bends β, as crosstalk does, passes for dispersion.
  const ofErrors = dependingOn(
    ZERO,
    points.map(({ gamma }, at) => complex((2 * weights[at]) / gamma.im)),
    samples.map(({ gamma }) => gamma),
  );
  const riseSigma = Math.min(rise, standardUncertainty(ofErrors).im);
  return {
    mean: share.mean * rise,
    sigma: Math.hypot(share.sigma * rise, HIDDEN_RISE_SIGMA * hidden, share.mean * riseSigma),
  };
}

/** Whether γ itself shows that the line is not quasi-TEM: its wave is faster than light, or it disperses strongly. */
export function isWaveguide(samples: GammaSample[]): boolean {
  const points = valuesOf(samples);
  const fast = points.filter(
    ({ frequency, gamma }) => abs(effectivePermittivity(gamma, frequency)) < MIN_PHASE_INDEX ** 2,
  );
  const withinSweep = 1 - riseShape(points[0].frequency / points[points.length - 1].frequency);
  return fast.length >= points.length / 2 || withinSweep * dot(riseWeightsOf(points), points.map(levelOf)) > MAX_RISE;
}

/** The fall is clearly there, or clearly not, if it is this far from the other case: as a part of it, and in standard errors. */
const CLEARLY = { part: 0.5, standardErrors: 5 };
/** Only a simulated line has no fall to within this part of it, or within three standard errors. */
const NO_FALL = 0.05;

/**
 * Whether ε_eff falls with frequency as its loss requires of a causal line, or stays flat as on a scenario's ideal line.
 * γ shows that far better than Zo does.
 */
export function fallOfEreff(samples: GammaSample[]): "causal" | "none" | "unknown" {
  const points = valuesOf(samples);
  const top = points[points.length - 1].frequency;
  const rises = points.map(({ frequency }) => riseShape(frequency / top));
  const withoutRise = (values: number[]): number[] => {
    const { m, b } = linearRegression(values.map((value, at) => [rises[at], value]));
    return values.map((value, at) => value - b - m * rises[at]);
  };
  const falls = fallsOf(points, (tangent) => Math.min(tangent, MAX_RELAXING_TANGENT));
  const { coefficients, lastError } = fitPolynomial(withoutRise(falls), withoutRise(points.map(levelOf)), 1);
  const part = -coefficients[1];
  const margin = Math.max(CLEARLY.part, CLEARLY.standardErrors * lastError);
  if (part > margin) return "causal";
  return 1 - part > margin && Math.abs(part) < Math.max(NO_FALL, 3 * lastError) ? "none" : "unknown";
}
