/** Carries Zo from where the comparison is trusted to wherever γ is, through a smooth R + jωL. */

import { mean, median, sum } from "simple-statistics";
import { recordOf, smallest } from "../../base/lists.js";
import { MIN_PHASE_INDEX } from "../../calibration/phase-wraps.js";
import { effectivePermittivity } from "../../lines/line.js";
import type { SeriesSample } from "../../lines/series-fit.js";
import { SeriesFit } from "../../lines/series-fit.js";
import type { Complex } from "../../math/complex.js";
import {
  abs,
  absSquared,
  add,
  arg,
  complex,
  div,
  isFiniteComplex,
  mul,
  ONE,
  PARTS,
  polar,
  scale,
  square,
  sub,
  ZERO,
} from "../../math/complex.js";
import { dot } from "../../math/least-squares.js";
import { randomStream } from "../../math/random.js";
import { excessOver, neighbourMedian, neighbourRms } from "../../math/smoothing.js";
import { zoBy } from "../../measurement/estimates.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { EITHER_CAUSE } from "./intervals.js";
import type { BudgetPart, ComplexInterval, Estimate, ExtractPoint } from "./result.js";
import { BUDGET_PARTS, halfWidths } from "./result.js";
import { judged, relativeWidth, WIDEST_BAND } from "./trust.js";

/** Fewer trusted points than this cannot show whether the model fits. */
const FEWEST_SAMPLES = 5;
/** No point is taken as better than this, or exact data would let a few points decide. */
export const LEAST_BAND = 1e-4;
/** Repeats of the fit with fresh noise. They give the noise's part of the band to about 15 %. */
const NOISE_REPEATS = 24;
const NEIGHBOURS = 11;
/** Estimates that are this many times their bands apart disagree. */
const DISAGREEMENT = 2;
/** The most that ε_eff rises on a quasi-TEM line. */
const MOST_RISE = 0.2;
/** Above this loss tangent a dielectric conducts, and no longer relaxes slowly. */
const MOST_RELAXING = 0.05;

/** A band of Zo as fractions along Zo and across it. */
function alongAndAcross({ re, im }: Complex, zo: Complex): Complex {
  const size = absSquared(zo);
  return complex(Math.hypot(re * zo.re, im * zo.im) / size, Math.hypot(re * zo.im, im * zo.re) / size);
}

interface Sample extends SeriesSample {
  /** Its place among the points that get an estimate. */
  at: number;
  parts: Record<BudgetPart, Complex>;
  /** By what fraction each one-sided transition model would change it. */
  ends: Complex[];
}

function samplesOf(points: ExtractPoint[]): Sample[] {
  return points.flatMap(({ frequency, gamma, budget, transitions, estimators: { comparison } }, at) => {
    const { zo, trusted, interval } = comparison ?? {};
    if (!trusted || !zo || !interval || !gamma || !budget) return [];
    const { re, im } = alongAndAcross(halfWidths(interval), zo);
    const band = complex(Math.hypot(re, LEAST_BAND), Math.hypot(im, LEAST_BAND));
    return [
      {
        at,
        frequency,
        series: mul(gamma, zo),
        band,
        ends: (["shunt-series", "series-shunt"] as const).map((model) => sub(div(transitions?.[model] ?? zo, zo), ONE)),
        parts: recordOf(BUDGET_PARTS, (name) => alongAndAcross(budget[name], zo)),
      },
    ];
  });
}

/** One model fits clearly worse when it leaves this many times the other's squared misfit, and a quarter of the bands more. */
const CLEARLY_WORSE = { ratio: 2, more: (1 / 4) ** 2 };
/** A mean squared misfit above this lies well outside the bands, and rules a model out. */
const RULED_OUT = 1.5;

/** A fit's mean squared misfit in bands, for the transition between the one-sided models that suits it best. */
function misfitOf(fit: SeriesFit, samples: Sample[]): number {
  const misfits = [0, 1 / 4, 1 / 2, 3 / 4, 1].map((part) => {
    const changes = samples.map(({ ends }) => add(scale(ends[0], 1 - part), scale(ends[1], part)));
    const fitted = fit.values((sample) => changes[sample]);
    return mean(
      samples.map(({ at, series, band }, sample) => {
        const { re, im } = sub(div(fitted[at], series), add(ONE, changes[sample]));
        return ((re / band.re) ** 2 + (im / band.im) ** 2) / 2;
      }),
    );
  });
  return smallest(misfits);
}

/** The causal fit, unless it is clearly worse. While the data allow the other too, the band must hold it. */
function chooseModel(samples: Sample[], frequencies: number[]): { fit: SeriesFit; alternative?: SeriesFit } {
  const [causal, free] = [true, false].map((isCausal) => new SeriesFit(samples, frequencies, isCausal));
  const misfit = misfitOf(causal, samples);
  if (misfit <= CLEARLY_WORSE.ratio * misfitOf(free, samples) + CLEARLY_WORSE.more)
    return { fit: causal, alternative: free };
  return { fit: free, alternative: misfit < RULED_OUT ? causal : undefined };
}

/** How far the comparison's errors move the fit, as squared fractions. All but the noise are taken as the same at every frequency. */
function carriedVariances(fit: SeriesFit, fitted: Complex[], samples: Sample[], seed: number): Complex[] {
  const variances = fitted.map(() => ({ re: 0, im: 0 }));
  const include = (weight: number, error: (sample: number) => Complex): void => {
    for (const [at, value] of fit.values(error).entries()) {
      const { re, im } = sub(div(value, fitted[at]), ONE);
      variances[at].re += weight * re * re;
      variances[at].im += weight * im * im;
    }
  };
  for (const name of BUDGET_PARTS.filter(
    (one) => one !== "noise" && samples.some(({ parts }) => abs(parts[one]) > 0),
  )) {
    for (const sign of [1, -1]) {
      include(1 / 2, (at) => complex(sign * samples[at].parts[name].re));
      include(1 / 2, (at) => complex(0, sign * samples[at].parts[name].im));
    }
  }
  const random = randomStream(seed, "broadband");
  const either = (size: number): number => (random() < 0.5 ? size : -size);
  for (let repeat = 0; repeat < NOISE_REPEATS; repeat++)
    include(1 / NOISE_REPEATS, (at) => complex(either(samples[at].parts.noise.re), either(samples[at].parts.noise.im)));
  return variances;
}

/**
 * How much of ln C's change from the first point is dispersion. That may as well belong to L, where the fit cannot
 * follow it. A dielectric of constant loss tangent makes C fall by 2·tanδ/π in each e-fold, which would hide as much.
 */
function dispersionOf(points: ExtractPoint[], fitted: Complex[]): number[] {
  const shunts = points.map(({ gamma }, at) => div(square(gamma as Complex), fitted[at]));
  const third = Math.ceil(points.length / 3);
  const [low, high] = [shunts.slice(0, third), shunts.slice(-third)].map((part) =>
    median(part.map(({ re, im }) => re / im)),
  );
  const relaxing = Math.max(low, high) < Math.min(MOST_RELAXING, 2 * Math.min(low, high));
  const fall = relaxing ? (low + high) / Math.PI : 0;
  const levels = neighbourMedian(
    points.map(({ frequency }, at) => Math.log(Math.abs(shunts[at].im) / frequency) + fall * Math.log(frequency)),
    NEIGHBOURS,
  ) as number[];
  // Only a rise counts, and only one that stands clear of γ's own scatter at the low end.
  const doubts = points.map(({ gamma, gammaInterval }) => 2 * relativeWidth(gamma, gammaInterval));
  const clearest = smallest(doubts);
  let floor = Infinity;
  return levels.map((level, at) => {
    floor = Math.min(floor, level + excessOver(doubts[at], clearest));
    return Math.max(0, level - floor);
  });
}

/** The nearest Zo that gives neither R nor G below 0. Its phase is within that of γ from the imaginary axis. */
function passive(zo: Complex, gamma: Complex): Complex {
  // Just inside the limit, so that rounding cannot undo it.
  const limit = (1 - 1e-9) * Math.atan2(Math.max(0, gamma.re), gamma.im);
  return polar(abs(zo), Math.max(-limit, Math.min(limit, arg(zo))));
}

/** `points` all have a trusted γ. */
function estimatesFor(points: ExtractPoint[], samples: Sample[], kit: Kit): Estimate[] {
  const { fit, alternative } = chooseModel(
    samples,
    points.map(({ frequency }) => frequency),
  );
  const [fitted, other] = [fit.values(), alternative?.values()];
  const carried = carriedVariances(fit, fitted, samples, kit.seed).map(({ re, im }, at) => {
    const apart = other ? sub(div(other[at], fitted[at]), ONE) : ZERO;
    return complex(re + apart.re ** 2, im + apart.im ** 2);
  });
  const residuals: (Complex | undefined)[] = points.map(() => undefined);
  for (const { at, series } of samples) residuals[at] = sub(div(series, fitted[at]), ONE);
  const weights = samples.map(({ band }) => band.re ** -2);
  const weighted = (value: (sample: Sample) => number): number => dot(weights, samples.map(value)) / sum(weights);
  const rises = dispersionOf(points, fitted);
  const centre = weighted(({ at }) => rises[at]);
  // Where the comparison is trusted, the misfit is what its own band does not explain. Elsewhere it is that of the best points.
  const bands = new Map(samples.map(({ at, band }) => [at, band]));
  const misfits = PARTS.map((part) => {
    const beyond = residuals.map((residual, at) => residual && excessOver(residual[part], bands.get(at)?.[part] ?? 0));
    const overall = Math.sqrt(
      weighted(({ at, parts }) => excessOver(residuals[at]?.[part] ?? 0, parts.noise[part]) ** 2),
    );
    return neighbourRms(beyond, NEIGHBOURS).map((near, at) => Math.max(overall, bands.has(at) ? (near ?? 0) : 0));
  });

  const gammaBands = points.map(({ gamma, gammaInterval }) =>
    alongAndAcross(halfWidths(gammaInterval as ComplexInterval), gamma as Complex),
  );
  // R + jωL was formed with the same γ that now divides it, so an error of the lengths that all points share cancels.
  const commonBand = recordOf(PARTS, (part) => smallest(samples.map(({ at }) => gammaBands[at][part])));
  const estimates = points.map(({ frequency, gamma }, at) => {
    const observation = { frequency, transition: kit.transition, gamma: gamma as Complex, series: fitted[at] };
    const free = zoBy("broadband", observation, {}) ?? complex(Number.NaN);
    const zo = passive(free, observation.gamma);
    const ofGamma = recordOf(PARTS, (part) => excessOver(gammaBands[at][part], EITHER_CAUSE * commonBand[part]));
    const [along, across] = PARTS.map((part, which) =>
      Math.sqrt(carried[at][part] + misfits[which][at] ** 2 + ofGamma[part] ** 2),
    );
    const rise = rises[at] - centre;
    const [sizeRe, sizeIm] = [Math.hypot(along * zo.re, across * zo.im), Math.hypot(along * zo.im, across * zo.re)];
    // The dispersion gives a bound, which a line may reach, so it adds in full.
    const reach = (sign: number): number => sizeRe + Math.max(0, sign * rise) * zo.re;
    const sideways = Math.hypot(sizeIm, rise * zo.im);
    const interval: ComplexInterval = {
      re: [zo.re - reach(-1), zo.re + reach(1)],
      im: [zo.im - sideways, zo.im + sideways],
    };
    const [residual, band] = [residuals[at], bands.get(at)];
    const apart =
      residual &&
      band &&
      PARTS.some(
        (part) =>
          Math.abs(residual[part]) >
          DISAGREEMENT * (band[part] + Math.sqrt(carried[at][part]) + ofGamma[part] + Math.abs(rise)),
      );
    const active = Math.abs(arg(div(free, zo))) > DISAGREEMENT * across + LEAST_BAND;
    const fast = abs(effectivePermittivity(observation.gamma, frequency)) < MIN_PHASE_INDEX ** 2;
    return { zo, interval, disagrees: Boolean(apart || active || fast || rises[at] > MOST_RISE) };
  });
  // One point may disagree by chance, and a stretch does not.
  const shares = neighbourRms(
    estimates.map(({ disagrees }) => Number(disagrees)),
    NEIGHBOURS,
  ) as number[];
  return estimates.map(({ zo, interval }, at) => {
    if (!isFiniteComplex(zo)) return judged({ zo: null, interval: null }, "unsolved");
    const wide = !(relativeWidth(zo, interval) <= WIDEST_BAND);
    return judged({ zo, interval }, shares[at] ** 2 > 1 / 3 ? "not-quasi-tem" : wide ? "wide-band" : null);
  });
}

export function addBroadband(kit: Kit, points: ExtractPoint[]): ExtractPoint[] {
  const usable = points.filter(({ gammaTrusted }) => gammaTrusted);
  const samples = samplesOf(usable);
  const estimates = samples.length >= FEWEST_SAMPLES ? estimatesFor(usable, samples, kit) : [];
  let next = 0;
  return points.map((point) => {
    const { gammaTrusted, gammaReason, estimators } = point;
    const lacking = estimators.comparison?.reason === "raw" ? "raw" : point.reference ? "no-basis" : "unavailable";
    const broadband =
      (gammaTrusted && estimates[next++]) ||
      judged({ zo: null, interval: null }, (point.reference && gammaReason) ?? lacking);
    return { ...point, estimators: { ...estimators, broadband } };
  });
}
