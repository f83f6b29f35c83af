/** Multiline TRL across a sweep. */
import { median } from "simple-statistics";
import { largest, smallest } from "../../base/lists.js";
import { lineResiduals, residualFreedom, scaleBoxes } from "../../calibration/fit-residual.js";
import type { LineWaves } from "../../calibration/line-waves.js";
import { multilineWaves, singleLineWaves } from "../../calibration/line-waves.js";
import type { LineFit } from "../../calibration/multiline.js";
import { fitLines, withFirstColumnScaled } from "../../calibration/multiline.js";
import type { Wraps } from "../../calibration/phase-wraps.js";
import { findWraps } from "../../calibration/phase-wraps.js";
import type { Tick } from "../../engine/tick.js";
import { SCALAR } from "../../math/arithmetic.js";
import { abs, type Complex, isFiniteComplex, ONE, scale, sub } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import { cascadeOf, type Side, type SParameters } from "../../network/two-port.js";

/** Lines at one frequency, the thru first. */
export interface LineReadings {
  frequency: number;
  lines: SParameters[];
}

export interface SolvedPoint extends LineReadings {
  /** Not finite if the point could not be solved. */
  gamma: Complex;
  fit?: LineFit;
  /** Each line's sum of squared residuals. */
  residuals?: number[];
}

export interface Sweep {
  readings: LineReadings[];
  lengths: number[];
  corrected: boolean;
  ereff?: number;
  trustEreff?: boolean;
}

/** Corrected data have error boxes that mostly transmit. That decides γ's sign when its two values are within 0.5 rad. */
const SIGN_WEIGHT = 0.25;
const MOST_PASSES = 8;
/** In radians across the kit. A further pass would move the result by about this fraction of its scatter. */
const SETTLED = 1e-3;

export const offsetsOf = (lengths: number[]): number[] =>
  lengths.length === 1 ? [0, lengths[0]] : lengths.map((length) => length - lengths[0]);
const cascades = (lines: SParameters[]): Matrix[] => lines.map((line) => cascadeOf(SCALAR, line));

export function wavesOf({ readings, corrected }: Sweep): LineWaves[] {
  return readings.map(({ frequency, lines }) =>
    lines.length === 1
      ? singleLineWaves(frequency, lines[0])
      : multilineWaves(frequency, cascades(lines), corrected ? SIGN_WEIGHT : 0),
  );
}

/** Without a reflect the split of the last factor is unknown. Any split gives the same lines. */
export const anySplit = ({ boxes, factorProduct }: LineFit): Record<Side, Matrix> => ({
  a: withFirstColumnScaled(SCALAR, boxes.a, factorProduct),
  b: boxes.b,
});

function solvePoint(reading: LineReadings, lengths: number[], start: Complex): SolvedPoint {
  const set = { measured: cascades(reading.lines), lengths };
  const span = largest(lengths) - smallest(lengths);
  let fit = fitLines(SCALAR, set, start);
  for (let pass = 1, last = start; pass < MOST_PASSES && abs(sub(fit.gamma, last)) * span > SETTLED; pass++) {
    last = fit.gamma;
    fit = fitLines(SCALAR, set, last);
  }
  const boxes = scaleBoxes(anySplit(fit), set.measured[0], scale(fit.gamma, lengths[0]), ONE);
  const residuals = lineResiduals(reading.lines, lengths, fit.gamma, boxes);
  return isFiniteComplex(fit.gamma) && residuals.every(Number.isFinite)
    ? { ...reading, gamma: fit.gamma, fit, residuals }
    : { ...reading, gamma: scale(start, Number.NaN) };
}

export function solveSweep(sweep: Sweep, tick: Tick = () => {}): { wraps: Wraps; points: SolvedPoint[] } {
  const { readings, lengths, ereff, trustEreff } = sweep;
  const waves = wavesOf(sweep);
  const wraps = findWraps(waves, offsetsOf(lengths), ereff, trustEreff);
  if (wraps.basis === "undecided") return { wraps, points: [] };
  const points = readings.map((reading, at) => {
    tick(at / readings.length);
    if (lengths.length > 1) return solvePoint(reading, lengths, wraps.gammas[at]);
    return {
      ...reading,
      gamma: waves[at].exponents.every(isFiniteComplex) ? wraps.gammas[at] : scale(ONE, Number.NaN),
    };
  });
  return { wraps, points };
}

/** The sigma of noise on each S-parameter that would explain a point's residuals. */
export function noiseOf({ residuals }: SolvedPoint): number | undefined {
  return residuals && Math.sqrt(residuals.reduce((a, b) => a + b) / residualFreedom(residuals.length));
}

/** The median over a sweep of that noise, relative to the strongest line's transmission. */
export function typicalMisfit(points: SolvedPoint[]): number {
  const misfits = points.map(
    (point) =>
      (noiseOf(point) ?? Infinity) / largest(point.lines.map(({ s21, s12 }) => Math.sqrt(abs(s21) * abs(s12)))),
  );
  return misfits.length > 0 ? median(misfits.map((misfit) => (Number.isFinite(misfit) ? misfit : 1e9))) : Infinity;
}
