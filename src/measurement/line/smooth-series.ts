/**
 * A smooth R + jωL through γ·Zo, Marks & Williams (16), by generalized least squares. The errors that all frequencies
 * share are further unknowns, so the fit also learns what smoothness says of the pads and the contacts.
 */

import { mean } from "simple-statistics";
import { indices } from "../../base/lists.js";
import { pairMultiplierOf } from "../../engine/matrices.js";
import type { Complex } from "../../math/complex.js";
import { add, complex, div, exp, log, mul, ONE, scale, total } from "../../math/complex.js";
import type { Rows } from "../../math/dense.js";
import { inner, zeros } from "../../math/dense.js";
import { dot } from "../../math/least-squares.js";
import type { LinearFit } from "../../uncertainty/least-squares.js";
import { SweepFitter } from "../../uncertainty/least-squares.js";
import { SourceList } from "../../uncertainty/sources.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { slopeOf, UNCERTAIN, zeroSlopes } from "../../uncertainty/uncertain.js";
import type { DispersionShare, EreffRise } from "./dispersion.js";
import { dispersionOf, fallOfEreff, HIDDEN_RISE_SIGMA, riseShape, riseWeightsOf } from "./dispersion.js";
import type { UncertainLine } from "./line-evidence.js";
import type { SeriesTerms } from "./series-terms.js";
import { seriesTermsFor } from "./series-terms.js";
import type { SourceName } from "./source-list.js";
import { sharedSourcesOf, sweepErrorsOf, variancesOf } from "./source-list.js";
import type { Suspects } from "./suspects.js";
import { suspectsIn } from "./suspects.js";

export interface SmoothSeries {
  /** χ² for each real datum, before any widening. */
  misfit: number;
  /** Of ln ε_eff, from DC to the top frequency. */
  rise: number;
  /** Whether the data are exact, and the model follows them to within rounding. */
  followsExactly: boolean;
  suspects: Suspects;
  /** The measurement's sources, and then the fit's own. */
  names: SourceName[];
  /** The R + jωL that gives the smooth Zo when it is divided by this γ. */
  at(frequency: number, gamma: Uncertain): Uncertain;
}

/** One choice of terms. Its unknowns are their coefficients, two for the dispersion, and then the shared sources. */
interface Candidate {
  terms: SeriesTerms;
  dispersion: EreffRise;
  columns: Float64Array[];
  data: Float64Array;
  fit: LinearFit;
}

/** The logarithm is linearized about the model, which settles after this many fits. */
const LINEARIZATIONS = 3;
/**
 * The causal terms are used unless the others fit better by this much in the logarithm of the evidence. The margin
 * depends on the fall of ε_eff that γ shows: that of a causal line, none at all, or too little to tell.
 */
const MIN_LOG_EVIDENCE = { causal: Infinity, unknown: 2, none: -2 };

/** The variances have a floor that suits real benches. For exact data this factor takes it down to a file's rounding. */
const EXACT_VARIANCE = 1e-6;
/** In sigmas of its prior. An unknown beyond this is making up for a shape that the terms do not have. */
const MAX_PLAUSIBLE = 3;

const seriesOf = (terms: Complex[], coefficients: Float64Array): Complex =>
  total(terms.map((term, at) => scale(term, coefficients[at])));

/** The line's Zo is the comparison's. `isExact` says whether the lines fit one another to within rounding. */
export function fitSmoothSeries(line: UncertainLine, share: DispersionShare, isExact: boolean): SmoothSeries {
  const { zo: samples, names, spans } = line;
  const points = line.gamma.map(({ frequency, gamma }) => ({ frequency, gamma: gamma.value }));
  const top = points[points.length - 1].frequency;
  const measured = samples.map(({ gamma, measured: zo }) => UNCERTAIN.mul(gamma, zo));
  // Weights that were taken from the data would pull the level down (Peelle's puzzle), so logarithms are fitted.
  const logarithms = measured.map(UNCERTAIN.log);
  const shared = sharedSourcesOf(logarithms, names);
  const variances = variancesOf(logarithms, names);

  // An error that bends β, as crosstalk does, passes for dispersion, and so moves the rise that is given to L.
  const riseWeights = riseWeightsOf(points);
  const riseSlopes = shared.map((source) =>
    dot(
      riseWeights,
      line.gamma.map(({ gamma }) => (2 * slopeOf(gamma, source).im) / gamma.value.im),
    ),
  );
  /** A slope of ln(R + jωL) with each shared source, less what that source adds to L's mean rise. */
  const lessRise = ({ rise }: EreffRise, frequency: number, slope: Complex, source: number): Complex =>
    rise > 0 ? complex(slope.re - share.mean * riseSlopes[source] * riseShape(frequency / top), slope.im) : slope;

  /** ln L's mean rise at a frequency, and its slopes with the two unknowns of the dispersion. */
  const dispersionAt = ({ rise, hidden }: EreffRise, frequency: number): { mean: number; slopes: Complex[] } => {
    const shape = riseShape(frequency / top);
    return {
      mean: share.mean * rise * shape,
      slopes: [complex(share.sigma * rise * shape), complex(HIDDEN_RISE_SIGMA * hidden * shape)],
    };
  };

  function candidatesWith(widening: number): { fitter: SweepFitter; candidate(isCausal: boolean): Candidate } {
    const fitter = new SweepFitter(
      samples.map(({ index }) => index),
      sweepErrorsOf(variances, spans, widening),
    );
    const candidate = (isCausal: boolean): Candidate => {
      const dispersion = dispersionOf(points, isCausal);
      const values = samples.map(({ frequency, measured: zo }, at) => ({
        frequency,
        zo: zo.value,
        series: measured[at].value,
      }));
      const terms = seriesTermsFor(points, values, isCausal);
      const termValues = samples.map(({ frequency }) => terms(frequency));
      const rises = samples.map(({ frequency }) => dispersionAt(dispersion, frequency));
      const ofDispersion = [0, 1].map((unknown) => fitter.whitened(rises.map(({ slopes }) => slopes[unknown])));
      const ofShared = shared.map((source, which) =>
        fitter.whitened(
          samples.map(({ frequency }, at) => lessRise(dispersion, frequency, slopeOf(logarithms[at], source), which)),
        ),
      );
      const targets = values.map(({ series }, at) => scale(series, Math.exp(-rises[at].mean)));
      let model = targets;
      for (let round = 1; ; round++) {
        const ofTerms = indices(termValues[0].length).map((term) =>
          fitter.whitened(termValues.map((row, at) => div(row[term], model[at]))),
        );
        const columns = [...ofTerms, ...ofDispersion, ...ofShared];
        const data = fitter.whitened(targets.map((target, at) => add(ONE, log(div(target, model[at])))));
        const fit = fitter.fit(columns, data);
        if (round === LINEARIZATIONS) return { terms, dispersion, columns, data, fit };
        model = termValues.map((row) => seriesOf(row, fit.unknowns));
      }
    };
    return { fitter, candidate };
  }

  const first = candidatesWith(1);
  const causal = first.candidate(true);
  const needed = MIN_LOG_EVIDENCE[fallOfEreff(points)];
  const notCausal = needed < Infinity && first.candidate(false);
  const chosen = notCausal && notCausal.fit.logEvidence > causal.fit.logEvidence + needed ? notCausal : causal;
  const isCausal = chosen === causal;
  // Where the misfit is more than the points' own errors explain, those errors are widened to match it.
  const { misfit } = chosen.fit;
  const last = misfit > 1 ? candidatesWith(misfit) : first;
  const { terms, dispersion, columns, fit } = last === first ? chosen : last.candidate(isCausal);

  // Exact data of a line that the terms can follow exactly give that line, and no compromise with the priors.
  const exactFit = isExact ? candidatesWith(EXACT_VARIANCE).candidate(isCausal).fit : undefined;
  const followsExactly =
    exactFit !== undefined &&
    exactFit.misfit < 1 &&
    exactFit.unknowns.every((unknown) => Math.abs(unknown) < MAX_PLAUSIBLE);
  const { unknowns } = followsExactly ? exactFit : fit;

  const termCount = columns.length - shared.length - 2;
  const [ofReadings, ofFirstCalibration] = last.fitter.sourcesOfErrors(columns, fit);
  const { noise, leftover } = variances;
  const noiseShare = mean(noise.map((variance, at) => variance / (variance + leftover[at]) || 0));
  const fitSources: [SourceName, Rows, number][] = [
    ["smoothModel", fit.covariance.slice(0, termCount), -1],
    ["dispersion", fit.covariance.slice(termCount, termCount + 2), -1],
    ["firstCalibration", ofFirstCalibration, 1],
    ["noise", ofReadings, Math.sqrt(noiseShare)],
    ["leftover", ofReadings, Math.sqrt(1 - noiseShare)],
  ];
  const list = new SourceList<SourceName>();
  list.each(names);
  const own = list.each(fitSources.flatMap(([name, rows]) => rows.map(() => name)));
  const allNames = list.names;
  const transition = names.indexOf("transition");
  // Every point fills these anew, which is quicker than to allocate its own.
  const [re, im] = zeros(2, columns.length);
  const products = zeroSlopes(2 * allNames.length);
  // From the gains of the unknowns to the slopes with the shared sources, and then with the fit's own.
  const toSources = pairMultiplierOf([
    ...fit.covariance.slice(termCount + 2),
    ...fitSources.flatMap(([, rows, factor]) => rows.map((row) => row.map((entry) => factor * entry))),
  ]);
  return {
    misfit,
    rise: dispersion.rise,
    followsExactly,
    suspects: suspectsIn({
      ...chosen,
      fitter: first.fitter,
      samples: samples.map(({ frequency }, at) => ({
        frequency,
        transitionSlope: slopeOf(logarithms[at], transition).re,
      })),
      transitionColumn: shared.includes(transition) ? termCount + 2 + shared.indexOf(transition) : undefined,
    }),
    names: allNames,
    at(frequency, gamma) {
      const termValues = terms(frequency);
      const rise = dispersionAt(dispersion, frequency);
      const series = seriesOf(termValues, unknowns);
      // What the fit has learnt of the shared errors corrects γ too. The result carries that, to cancel γ's own.
      const ofGamma = shared.map((source) => div(slopeOf(gamma, source), gamma.value));
      const gains = [
        ...termValues.map((term) => div(term, series)),
        ...rise.slopes,
        ...ofGamma.map((slope, which) => lessRise(dispersion, frequency, slope, which)),
      ];
      for (const [unknown, gain] of gains.entries()) {
        re[unknown] = gain.re;
        im[unknown] = gain.im;
      }
      const learnt = unknowns.subarray(termCount);
      const value = mul(
        series,
        exp(complex(rise.mean + inner(learnt, re.subarray(termCount)), inner(learnt, im.subarray(termCount)))),
      );

      const slopes = zeroSlopes(2 * allNames.length);
      toSources(re, im, products);
      const put = (source: number, ofRe: number, ofIm: number): void => {
        slopes[2 * source] = value.re * ofRe - value.im * ofIm;
        slopes[2 * source + 1] = value.re * ofIm + value.im * ofRe;
      };
      for (let at = 0; at < shared.length; at++)
        put(shared[at], ofGamma[at].re - products[2 * at], ofGamma[at].im - products[2 * at + 1]);
      for (let at = 0; at < own.count; at++)
        put(own.first + at, products[2 * (shared.length + at)], products[2 * (shared.length + at) + 1]);
      return { value, slopes };
    },
  };
}
