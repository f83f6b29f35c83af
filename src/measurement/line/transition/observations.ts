/** What a calibration shows of its transition: the mean error box at some frequencies, and the errors of that box. */

import { sum } from "simple-statistics";
import { indices, keysOf } from "../../../base/lists.js";
import { productsOf } from "../../../engine/matrices.js";
import type { Complex } from "../../../math/complex.js";
import { abs, absSquared, add, complex, div, mul, ONE, scale, square, total, ZERO } from "../../../math/complex.js";
import type { Rows } from "../../../math/dense.js";
import { transposed, zeros } from "../../../math/dense.js";
import { bracket, expand } from "../../../math/grid.js";
import { dot } from "../../../math/least-squares.js";
import { product } from "../../../math/matrix.js";
import { transformer } from "../../../network/line-section.js";
import { correlationAt } from "../../../uncertainty/least-squares.js";
import type { SourceHandle } from "../../../uncertainty/sources.js";
import type { Uncertain } from "../../../uncertainty/uncertain.js";
import { bothParts, slopeOf, UNCERTAIN } from "../../../uncertainty/uncertain.js";
import type { CalibratedSweep } from "../calibrated-sweep.js";
import { withTrustedGamma } from "../calibrated-sweep.js";
import { MAX_LINEAR_UNCERTAINTY } from "../doubts.js";
import { sharedSourcesOf } from "../source-list.js";
import type { UncertainPoint } from "../uncertain-point.js";
import type { BoxValues } from "./cascade.js";
import { slopesWithZo } from "./cascade.js";

export interface BoxSample {
  /** The point's place in the sweep. */
  index: number;
  frequency: number;
  uncertain: UncertainPoint;
  /** γ without its noise. A network that was given the noise could fit itself to that. */
  gamma: Complex;
  /** The box has the observations' one real reference at its outer port, and the Zo that goes with `gamma` at its inner one. */
  box: BoxValues<Uncertain>;
}

/**
 * A vector of observations has six numbers for each sample: the real and the imaginary part of each of the box's three
 * values.
 */
export const PER_SAMPLE = 6;

export function putBox(into: Float64Array, sample: number, box: BoxValues, factor = ONE): void {
  for (let value = 0, at = PER_SAMPLE * sample; value < box.length; value++, at += 2) {
    into[at] = box[value].re * factor.re - box[value].im * factor.im;
    into[at + 1] = box[value].re * factor.im + box[value].im * factor.re;
  }
}

export const valuesOfBox = ({ box }: BoxSample): BoxValues => [box[0].value, box[1].value, box[2].value];

/** The names of the errors that are drawn anew along the sweep. */
export const SWEEP_ERRORS = ["noise", "leftover", "firstCalibration"] as const;

export interface BoxObservations {
  samples: BoxSample[];
  /** In ohms. */
  reference: number;
  /** The highest frequency of the samples. */
  top: number;
  /** The electrical length of the box at `top`, in radians. */
  delay: number;
  /** The sources that hold across the sweep. */
  shared: number[];
  /**
   * How each shared source moves the observations. An error of γ is also one of Zo = (R + jωL)/γ, so this needs the
   * slopes of each sample's box with ln Zo.
   */
  sharedErrors(withZo: BoxValues[]): Rows;
  covariances: Record<(typeof SWEEP_ERRORS)[number], Rows>;
  /** The covariance of what the network may miss, for a misfit of 1 at `top`. */
  misfitCovariance: Rows;
  /** The covariance that a line would give whose ln Zo departs from any smooth one by 1. */
  roughnessCovariance(): Rows;
}

/** The samples are spread evenly in frequency, and some more evenly in its logarithm, where the line's R shows. */
const SAMPLE_COUNTS = { linear: 40, log: 14 };
/**
 * In radians. The fit ends where the transition grows longer than this. Higher frequencies would need ever more pieces,
 * and would say nothing more about Zo.
 */
const MAX_FITTED_DELAY = 12;
/** What a network misses grows with this power of the frequency, and is correlated over this part of the band. */
const MISFIT_SHAPE = { power: 1.5, span: 0.1 };

/** The sigma of the window in which γ is smoothed, in ln f. */
const GAMMA_WINDOW = 0.1;

type CalibratedPoint = Pick<BoxSample, "index" | "frequency" | "uncertain">;

/** The result need not be exact, since the box is referred to whatever Zo goes with it. */
function smoothGammaAt(frequency: number, points: CalibratedPoint[]): Complex {
  const weights = points.map((point) => Math.exp(-((Math.log(point.frequency / frequency) / GAMMA_WINDOW) ** 2) / 2));
  const terms = points.map((point, at) => scale(point.uncertain.gamma.value, weights[at] / point.frequency));
  return scale(total(terms), frequency / sum(weights));
}

function sampleAt(point: CalibratedPoint, gamma: Complex, reference: number): BoxSample {
  const { uncertain } = point;
  // Zo is (R + jωL)/γ, so it changes in inverse proportion to γ.
  const { a, b, c, d } = product(
    UNCERTAIN,
    uncertain.meanBox(complex(reference)),
    transformer(uncertain.gamma.value, gamma),
  );
  const { sub, mul, div } = UNCERTAIN;
  const box = [div(b, d), div(sub(ZERO, c), d), div(sub(mul(a, d), mul(b, c)), mul(d, d))];
  return { ...point, gamma, box: box.map((value) => uncertain.onAllSources(value)) as BoxSample["box"] };
}

function isLinear({ box: [s11], uncertain: { sources } }: BoxSample, inflation: number): boolean {
  const [ofBench, ofNoise, ofLeftover] = [sources.benchErrors, sources.noise, sources.leftover].map((handle) =>
    sum(handle.slopesOf(s11).map(absSquared)),
  );
  return inflation ** 2 * ofBench + ofNoise + ofLeftover < MAX_LINEAR_UNCERTAINTY ** 2;
}

/** Of the candidates, those that lie nearest to the wanted frequencies. */
function spreadOut(candidates: number[], frequencies: number[]): number[] {
  if (candidates.length <= SAMPLE_COUNTS.linear + SAMPLE_COUNTS.log) return candidates;
  const range = { start: frequencies[0], stop: frequencies[frequencies.length - 1] };
  const wanted = keysOf(SAMPLE_COUNTS).flatMap((spacing) =>
    expand({ ...range, points: SAMPLE_COUNTS[spacing], spacing }),
  );
  const nearest = wanted.map((frequency) => {
    const { low, high, part } = bracket(frequencies, frequency);
    return candidates[part < 0.5 ? low : high];
  });
  return [...new Set(nearest)].sort((a, b) => a - b);
}

/** The covariance of errors that have `slopesAt` each sample with a few sources, which are correlated between samples. */
function covarianceAlong(
  samples: BoxSample[],
  slopesAt: (sample: BoxSample) => BoxValues[],
  correlation: (a: BoxSample, b: BoxSample) => number,
): Rows {
  const columns: Rows = [];
  for (const [at, sample] of samples.entries())
    for (const [source, slopes] of slopesAt(sample).entries()) {
      columns[source] ??= new Float64Array(PER_SAMPLE * samples.length);
      putBox(columns[source], at, slopes);
    }
  const rows = transposed(columns);
  const covariance = productsOf(rows, rows);
  for (const [at, sample] of samples.entries()) {
    const factors = samples.map((other) => correlation(sample, other));
    for (const row of covariance.slice(PER_SAMPLE * at, PER_SAMPLE * (at + 1)))
      for (let column = 0; column < row.length; column++) row[column] *= factors[Math.floor(column / PER_SAMPLE)];
  }
  return covariance;
}

/** Each complex error of this variance is two real sources. */
const bothPartsOf = (slopes: BoxValues[], variance: number): BoxValues[] =>
  slopes.flatMap((box) =>
    bothParts(Math.sqrt(variance / 2)).map((part) => box.map((value) => mul(value, part)) as BoxValues),
  );

/** The first calibration's errors of directivity, of source match and of tracking. Method (T6). */
function firstCalibrationSlopes(sample: BoxSample): BoxValues[] {
  const [s11, , through] = valuesOfBox(sample);
  const slopes: BoxValues[] = [
    [ONE, ZERO, ZERO],
    [square(s11), through, scale(mul(s11, through), 2)],
    [s11, ZERO, through],
  ];
  return bothPartsOf(slopes, sample.uncertain.firstCalibrationVariance);
}

const EACH_VALUE: BoxValues[] = [
  [ONE, ZERO, ZERO],
  [ZERO, ONE, ZERO],
  [ZERO, ZERO, ONE],
];

function slopesWithSource({ box, uncertain: { gamma } }: BoxSample, withZo: BoxValues, source: number): BoxValues {
  const ofGamma = div(slopeOf(gamma, source), gamma.value);
  return box.map((value, at) => add(slopeOf(value, source), mul(withZo[at], ofGamma))) as BoxValues;
}

function errorsOf(samples: BoxSample[], top: number): Omit<BoxObservations, "samples" | "reference" | "top" | "delay"> {
  const { sources, bench } = samples[0].uncertain;
  const correlatedOver = (span: number) => (a: BoxSample, b: BoxSample) =>
    correlationAt(Math.abs(a.index - b.index), span);
  const overPartOfBand = (a: BoxSample, b: BoxSample): number =>
    Math.exp(-Math.abs(a.frequency - b.frequency) / (MISFIT_SHAPE.span * top));
  const ofReadings = ({ first, count }: SourceHandle): Rows =>
    covarianceAlong(
      samples,
      (sample) => indices(count).map((at) => slopesWithSource(sample, slopesWithZo(valuesOfBox(sample)), first + at)),
      correlatedOver(bench.spans.leftover),
    );
  const shared = sharedSourcesOf(
    samples.flatMap(({ box, uncertain }) => [...box, uncertain.gamma]),
    sources.names,
  );
  return {
    shared,
    sharedErrors: (withZo) =>
      zeros(shared.length, PER_SAMPLE * samples.length).map((column, which) => {
        for (const [at, sample] of samples.entries())
          putBox(column, at, slopesWithSource(sample, withZo[at], shared[which]));
        return column;
      }),
    covariances: {
      noise: ofReadings(sources.noise),
      leftover: ofReadings(sources.leftover),
      firstCalibration: covarianceAlong(samples, firstCalibrationSlopes, correlatedOver(bench.spans.firstCalibration)),
    },
    misfitCovariance: covarianceAlong(
      samples,
      ({ frequency }) => bothPartsOf(EACH_VALUE, (frequency / top) ** (2 * MISFIT_SHAPE.power)),
      overPartOfBand,
    ),
    roughnessCovariance: () =>
      covarianceAlong(samples, (sample) => bothPartsOf([slopesWithZo(valuesOfBox(sample))], 1), overPartOfBand),
  };
}

/** Undefined if no frequency shows the transition well enough, when the bench's errors are `inflation` times their sigmas. */
export function boxObservationsOf(sweep: CalibratedSweep, inflation = 1): BoxObservations | undefined {
  const { points } = sweep.measurement;
  const { boxes, rawSign } = sweep.calibration;
  if (rawSign || !points[0].hasReference) return undefined;
  const candidates = sweep.soundPoints.filter((at) => {
    const found = boxes[at];
    return found && !found.slipped && !found.inverted && Math.abs(found.electricalLength) <= MAX_FITTED_DELAY;
  });
  const reference = abs(points[points.length - 1].reference);
  const chosen = spreadOut(
    candidates,
    candidates.map((at) => points[at].frequency),
  ).flatMap((index) => {
    const uncertain = withTrustedGamma(sweep, index);
    return uncertain ? [{ index, frequency: points[index].frequency, uncertain }] : [];
  });
  const samples = chosen
    .map((point) => sampleAt(point, smoothGammaAt(point.frequency, chosen), reference))
    .filter((sample) => isLinear(sample, inflation));
  if (samples.length === 0) return undefined;
  const top = samples[samples.length - 1].frequency;
  // The slope of a straight line through DC.
  const fractions = samples.map(({ frequency }) => frequency / top);
  const lengths = samples.map(({ index }) => boxes[index]?.electricalLength ?? 0);
  const delay = dot(fractions, lengths) / dot(fractions, fractions);
  return { samples, reference, top, delay, ...errorsOf(samples, top) };
}
