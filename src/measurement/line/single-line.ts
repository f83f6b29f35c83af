/** What can be said of the errors of one line by itself, which has no calibration to show them. */

import { rootMeanSquare } from "simple-statistics";
import { bandsWhere } from "../../base/bands.js";
import { smallest, thinned } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import type { Complex } from "../../math/complex.js";
import { abs, div, exp, log, mul, ONE, PARTS, scale, square, sub } from "../../math/complex.js";
import { fitPolynomial } from "../../math/least-squares.js";
import { SourceList } from "../../uncertainty/sources.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { Calibration } from "../calibrating/calibrate.js";
import type { Cause } from "../causes.js";
import { MAX_SAMPLES, MIN_POINTS_OF_A_CURVE } from "../judgements.js";
import type { KitSettings, Measurement } from "../reading/read-kit.js";
import type { PointDoubts } from "./doubts.js";
import { doubtsAbout } from "./doubts.js";
import { USUAL_NOISE } from "./flags.js";
import type { LineKey, LineSample, UncertainLine } from "./line-evidence.js";
import { pointValuesAt } from "./point-values.js";
import type { SourceName } from "./source-list.js";

/** One frequency of a single line. */
export interface JudgedPoint {
  frequency: number;
  gamma: Complex | null;
  conventionalZo: Complex | null;
  doubts: PointDoubts;
}

interface SingleLineValues {
  frequency: number;
  gamma: Complex;
  zo: Complex;
}

const isTrusted = ({ doubts }: JudgedPoint): boolean => doubts.estimates.conventional === null;

/** A real line's Zo is far closer to a smooth curve than this, as an RMS fraction. */
const MAX_SWING = 0.01;
/** A stretch has at least this many points, so that a parabola cannot follow a swing. */
const STRETCH_POINTS = 10;

/** The RMS distance from a parabola in ln f, of ln Zo. On a lossy line Zo bends, so C or L may be the smoother one. */
function swingOf(stretch: SingleLineValues[]): number {
  const x = stretch.map(({ frequency }) => Math.log(frequency / stretch[0].frequency));
  const scaled = x.map((value) => value / x[x.length - 1]);
  const quantities = [
    ({ zo }: SingleLineValues) => zo,
    ...[div, mul].map((by) => (one: SingleLineValues) => by(one.zo, one.gamma)),
  ];
  return smallest(
    quantities.map((read) => {
      const logarithms = stretch.map((one) => log(div(read(one), read(stretch[0]))));
      const residuals = PARTS.map((part) => {
        const y = logarithms.map((value) => value[part]);
        const [a, b, c] = fitPolynomial(scaled, y, 2).coefficients;
        return rootMeanSquare(y.map((value, at) => value - a - scaled[at] * (b + scaled[at] * c)));
      });
      // The parabola takes up three of the points' degrees of freedom.
      return Math.hypot(...residuals) * Math.sqrt(stretch.length / (stretch.length - 3));
    }),
  );
}

/**
 * Transitions make the conventional Zo swing once in every half wavelength, by Marks & Williams (6), and they grow with
 * frequency. This returns the frequency from which Zo swings, in a stretch of a whole wavelength. Infinity means never.
 */
function startOfSwings(points: JudgedPoint[], length: number): number {
  const readings = points
    .filter(isTrusted)
    .flatMap(({ frequency, gamma, conventionalZo: zo }): SingleLineValues[] =>
      zo && gamma ? [{ frequency, gamma, zo }] : [],
    );
  const phaseAt = (at: number): number => readings[at].gamma.im * length;
  for (let first = 0; readings.length >= MIN_POINTS_OF_A_CURVE; ) {
    let end = Math.min(first + STRETCH_POINTS, readings.length);
    while (end < readings.length && phaseAt(end - 1) - phaseAt(first) < 2 * Math.PI) end++;
    if (swingOf(readings.slice(first, end)) > MAX_SWING) return readings[first].frequency;
    if (end === readings.length) break;
    // Stretches overlap by half, and the last one ends with the sweep.
    first = Math.min((first + end) >> 1, readings.length - STRETCH_POINTS);
  }
  return Infinity;
}

/** Every point of a single line, with the conventional Zo in doubt wherever it swings. */
export function judgedPointsOf(measurement: Measurement, calibration: Calibration, tick: Tick): JudgedPoint[] {
  const points = measurement.points.map(({ frequency }, at): JudgedPoint => {
    tick(at / measurement.points.length);
    const values = pointValuesAt(measurement, calibration, at);
    const conventionalZo = values.estimates.conventional?.zo ?? null;
    return { frequency, gamma: values.gamma, conventionalZo, doubts: doubtsAbout(values, calibration, at) };
  });
  const start = startOfSwings(points, measurement.kit.lines[0].length);
  return points.map((point) =>
    point.frequency >= start && isTrusted(point)
      ? { ...point, doubts: { ...point.doubts, estimates: { ...point.doubts.estimates, conventional: "swing" } } }
      : point,
  );
}

/** What the search for a swing has found, or could not look for. */
export function swingCauses(points: JudgedPoint[]): Cause[] {
  if (points.some(({ doubts }) => doubts.estimates.conventional === "swing")) return [{ kind: "swing" }];
  const trusted = points.filter(isTrusted).length;
  return trusted > 0 && trusted < STRETCH_POINTS ? [{ kind: "too-few-for-swings" }] : [];
}

/**
 * γ and the conventional Zo, with no error but noise in each S-parameter, as a fit needs them. For a nearly matched
 * line with z = e^(−γl), S21 gives γl with an error of δ/z, and S11 gives ln Zo with one of 2δ/(1 − z²).
 */
export function withNoiseAlone(
  points: JudgedPoint[],
  { lines: [{ length }], noise = USUAL_NOISE }: KitSettings,
): { line: UncertainLine; noise: number; samples: Partial<Record<LineKey, LineSample>>[] } {
  const sources = new SourceList<SourceName>();
  const ofS21 = sources.complex("noise");
  const ofS11 = sources.complex("noise");
  const samples = points.map((point, index): Partial<Record<"gamma" | "zo", LineSample>> => {
    const { frequency, gamma: value, conventionalZo: zo, doubts } = point;
    if (!value || doubts.gamma) return {};
    const z = exp(scale(value, -length));
    const gamma = ofS21.complexError(noise / abs(z) / length, value);
    const sampleOf = (measured: Uncertain): LineSample => ({ index, frequency, measured, gamma });
    const ofZo = zo && isTrusted(point) && ofS11.complexError((2 * noise * abs(zo)) / abs(sub(ONE, square(z))), zo);
    return { gamma: sampleOf(gamma), zo: ofZo ? sampleOf(ofZo) : undefined };
  });
  const [gamma, zo] = (["gamma", "zo"] as const).map((key) => ({
    samples: thinned(
      samples.flatMap((sample) => sample[key] ?? []),
      MAX_SAMPLES,
    ),
    bands: bandsWhere(points, (_, at) => samples[at][key] !== undefined),
  }));
  return {
    line: {
      names: sources.names,
      // Noise is drawn anew at each point, so no error spans more than one.
      spans: { leftover: 1, firstCalibration: 1 },
      bands: { gamma: gamma.bands, zo: zo.bands },
      gamma: gamma.samples,
      zo: zo.samples,
    },
    noise,
    samples,
  };
}
