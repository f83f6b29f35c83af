/** What a TDR shows on an open-ended length of a measured line, after IPC-TM-650 2.5.5.7. */

import { indices } from "../../../base/lists.js";
import { angular } from "../../../lines/line.js";
import type { Complex } from "../../../math/complex.js";
import { add, complex, div, exp, mul, ONE, scale, square, sub } from "../../../math/complex.js";
import { quadraticForm } from "../../../math/dense.js";
import { expand, interpolate } from "../../../math/grid.js";
import type { QuotedSamples } from "./causal-line.js";
import { causalGammaOf, causalZoOf } from "./causal-line.js";

export interface TdrSetup {
  length: number;
  /** From 10 to 90 %. */
  riseTime: number;
  /** The TDR's own impedance. */
  reference: number;
}

/** An impedance, with its standard uncertainty. */
export interface TdrReading {
  impedance: number;
  sigma: number;
}

export interface TdrTrace {
  roundTrip: number;
  /** The times over which the reflection is averaged. */
  zone: [number, number];
  mean: TdrReading;
  times: number[];
  readings: TdrReading[];
}

/** The measurement zone, as fractions of the round trip. */
const ZONE = [0.3, 0.7];
/** The trace that is kept, in round trips. */
const SHOWN = { start: -0.1, stop: 1.1, points: 121 };
/** A Gaussian edge rises from 10 to 90 % in this many of its sigmas. */
const RISE_IN_SIGMAS = 2.5631;
/** An edge has half its power left at this frequency times its rise time. Its delay is that of this frequency. */
const EDGE_FREQUENCY = 0.35;
/** An edge that is faster than this fraction of the round trip is slowed to it. That saves work and changes no reading. */
const FASTEST_EDGE = 1 / 200;

/**
 * The inverse Laplace transform is a Fourier series of the damped response. Its period is this many times the time
 * shown, and what comes back a period later is damped by e to this power. It ends where the edge's spectrum is e⁻¹⁸.
 */
const SERIES = { period: 4, damping: 14, edgeSigmas: 6 };

export function traceOf(line: QuotedSamples, { length, riseTime, reference }: TdrSetup): TdrTrace {
  const frequencies = line.zo.map(({ frequency }) => frequency);
  const delays = line.zo.map(({ frequency, gamma }) => gamma.value.im / angular(frequency));
  const roundTrip = 2 * length * interpolate(frequencies, delays, EDGE_FREQUENCY / riseTime);
  const edge = Math.max(riseTime, FASTEST_EDGE * roundTrip) / RISE_IN_SIGMAS;
  const zo = causalZoOf(line, [1 / (2 * Math.PI * roundTrip), 1 / (2 * Math.PI * edge)]);
  const gammaAt = causalGammaOf(line.zo);

  const period = SERIES.period * (roundTrip + SERIES.edgeSigmas * edge);
  const spectrum = indices(Math.ceil((SERIES.edgeSigmas * period) / (2 * Math.PI * edge))).map((harmonic) => {
    const s = complex(SERIES.damping / period, angular(harmonic / period));
    const p = scale(s, 1 / (2 * Math.PI));
    const impedance = zo.at(p);
    const step = div(sub(impedance, complex(reference)), add(impedance, complex(reference)));
    const echo = exp(scale(gammaAt(p), -2 * length));
    const denominator = add(ONE, mul(step, echo));
    // The incident edge, with the series' weight. The harmonics below 0 are the conjugates of these.
    const incident = scale(div(exp(scale(square(s), edge ** 2 / 2)), s), (harmonic === 0 ? 1 : 2) / period);
    const reflection = div(add(step, echo), denominator);
    // dΓ/d ln Zo = (1 − Γ₁²)·(1 − echo²)/2(1 + Γ₁·echo)², with Γ₁ the reflection of the step into the line.
    const slope = div(mul(sub(ONE, square(step)), sub(ONE, square(echo))), scale(square(denominator), 2));
    return {
      s,
      reflected: mul(incident, reflection),
      slopes: zo.termsAt(p).map((term) => mul(mul(incident, slope), term)),
    };
  });

  /** `weightOf` gives e^st at one time, or its mean over some. */
  const readingOf = (weightOf: (s: Complex) => Complex): TdrReading => {
    let rho = 0;
    const gradient = new Float64Array(zo.covariance.length);
    for (const { s, reflected, slopes } of spectrum) {
      const { re, im } = weightOf(s);
      rho += re * reflected.re - im * reflected.im;
      for (const [at, slope] of slopes.entries()) gradient[at] += re * slope.re - im * slope.im;
    }
    return {
      impedance: (reference * (1 + rho)) / (1 - rho),
      sigma: ((2 * reference) / (1 - rho) ** 2) * Math.sqrt(quadraticForm(zo.covariance, gradient)),
    };
  };
  const [from, to] = ZONE.map((fraction) => fraction * roundTrip);
  const times = expand({ ...SHOWN, spacing: "linear" }).map((fraction) => fraction * roundTrip);
  return {
    roundTrip,
    zone: [from, to],
    mean: readingOf((s) => div(sub(exp(scale(s, to)), exp(scale(s, from))), scale(s, to - from))),
    times,
    readings: times.map((time) => readingOf((s) => exp(scale(s, time)))),
  };
}
