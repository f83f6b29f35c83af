/**
 * What a line's S11 against its S22 shows. Between equal transitions the two are equal, wherever the probes land. A
 * delay τ at port 2 alone makes S22 = S11·e^(−2jωτ). One that all lines share is a longer transition, and one that
 * differs between them is a cable that drifted.
 */

import { median, sum } from "simple-statistics";
import { largest, smallest, thinned } from "../../base/lists.js";
import { angular } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import {
  abs,
  absSquared,
  add,
  arg,
  complex,
  conj,
  mul,
  ONE,
  polar,
  scale,
  square,
  sub,
  wrap,
} from "../../math/complex.js";
import type { SParameters } from "../../network/two-port.js";
import { MAX_SAMPLES } from "../judgements.js";
import type { MeasuredPoint } from "../reading/read-kit.js";
import { linesAt } from "../reading/read-kit.js";
import type { PortDelays } from "./signs.js";

type LineReading = SParameters & { omega: number };

/**
 * In radians of round trip at the top frequency. Ordinary contacts differ by a quarter of this, and the bench's other
 * errors already allow for that.
 */
const MIN_PHASE = 0.05;
/** The largest share of a line's asymmetry that a skew, or a drift, may leave unexplained. */
const MAX_UNEXPLAINED = { skew: 0.3, drift: 0.1 };
/** By chance a contact's C and L can match a delay. So a line must have this many times the asymmetry that others keep. */
const MIN_OVER_OTHERS = 25;
/** A contact's C or L can look much like a delay. Either is believed if the other leaves this many times as much. */
const CLEARLY_BETTER = 4;

/** What is left of Σ|S22 − S11|² once a delay is taken out of port 2. */
const asymmetryOf = (readings: LineReading[], delay: number): number =>
  sum(readings.map(({ omega, s11, s22 }) => absSquared(sub(s22, mul(s11, polar(1, -2 * omega * delay))))));

/** Least squares on the phase of S11/S22. The readings rise in frequency, and the fit so far unwraps each of them. */
function bestDelay(readings: LineReading[]): number {
  let delay = 0;
  let moment = 0;
  let weights = 0;
  for (const { omega, s11, s22 } of readings) {
    const ratio = mul(s11, conj(s22));
    const phase = 2 * omega * delay + wrap(arg(ratio) - 2 * omega * delay);
    moment += abs(ratio) * 2 * omega * phase;
    weights += abs(ratio) * (2 * omega) ** 2;
    delay = moment / weights || 0;
  }
  return delay;
}

/**
 * The least that is left by one shunt C or one series L. They change S22 − S11 in proportion to jω·((1 ± S)² − S21²),
 * where S is the mean of the two.
 */
function asymmetryWithContact(readings: LineReading[]): number {
  const leftBy = (combine: (a: Complex, b: Complex) => Complex): number => {
    let along = 0;
    let energy = 0;
    for (const { omega, s11, s12, s21, s22 } of readings) {
      const shape = mul(complex(0, omega), sub(square(combine(ONE, scale(add(s11, s22), 1 / 2))), mul(s12, s21)));
      along += mul(conj(shape), sub(s22, s11)).re;
      energy += absSquared(shape);
    }
    return asymmetryOf(readings, 0) - (along ** 2 / energy || 0);
  };
  return smallest([leftBy(add), leftBy(sub)]);
}

/** `points` are corrected data at which the lines fit one another. `topFrequency` is that of the whole sweep. */
export function portDelaysOf(points: MeasuredPoint[], lineCount: number, topFrequency: number): PortDelays {
  const sampled = thinned(points, MAX_SAMPLES);
  const all = sampled.map((point) => linesAt(point, true).map((s) => ({ ...s, omega: angular(point.frequency) })));
  const byLine = Array.from({ length: lineCount }, (_, line) => all.map((readings) => readings[line]));
  const isLarge = (delay: number): boolean => Math.abs(2 * angular(topFrequency) * delay) > MIN_PHASE;
  const unexplained = (readings: LineReading[], delay: number): number =>
    asymmetryOf(readings, delay) / asymmetryOf(readings, 0);

  // Contacts differ from line to line, so a skew has to show in most lines, and not only in their sum.
  const shared = bestDelay(all.flat());
  const shares = byLine.map((readings) => unexplained(readings, shared));
  const isShared = largest(shares) < 1 && shares.filter((share) => share < MAX_UNEXPLAINED.skew).length > lineCount / 2;
  const skew = isLarge(shared) && isShared ? shared : 0;

  const fitted = byLine.map((withSkew) => {
    const readings = withSkew.map((s) => {
      const back = polar(1, s.omega * skew);
      return { ...s, s12: mul(s.s12, back), s21: mul(s.s21, back), s22: mul(s.s22, square(back)) };
    });
    const drift = bestDelay(readings);
    return { readings, drift, before: asymmetryOf(readings, 0), after: asymmetryOf(readings, drift) };
  });
  const candidates = fitted.map(({ readings, drift, before, after }, line) => {
    const explains =
      isLarge(drift) &&
      after < MAX_UNEXPLAINED.drift * before &&
      before > MIN_OVER_OTHERS * median(fitted.toSpliced(line, 1).map((other) => other.after));
    return { drift, advantage: explains ? asymmetryWithContact(readings) / after : 0 };
  });
  // What the skew leaves unexplained could as well have been more or less of it.
  return {
    skew,
    skewSigma: skew && Math.abs(skew) * Math.sqrt(unexplained(all.flat(), skew)),
    drifts: candidates.map(({ drift, advantage }) => (advantage > CLEARLY_BETTER ? drift : 0)),
    possibleDrifts: candidates.map(({ drift, advantage }) => (advantage > 1 / CLEARLY_BETTER ? drift : 0)),
  };
}
