/** Multiline TRL across a sweep. */

import { median, sum } from "simple-statistics";
import { indices, largest, minBy, smallest } from "../../base/lists.js";
import type { LineWaves } from "../../calibration/line-waves.js";
import { multilineWaves, singleLineWaves } from "../../calibration/line-waves.js";
import type { LineFit, LineSet } from "../../calibration/multiline.js";
import { fitLines, withFirstColumnScaled } from "../../calibration/multiline.js";
import type { Wraps } from "../../calibration/phase-wraps.js";
import { findWraps } from "../../calibration/phase-wraps.js";
import type { WrapCount } from "../../calibration/wrap-rivals.js";
import { wrapCounts } from "../../calibration/wrap-rivals.js";
import type { Tick } from "../../engine/tick.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, isFiniteComplex, ONE, scale, sub } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import type { Side, SParameters } from "../../network/two-port.js";
import { cascadeOf, S_KEYS } from "../../network/two-port.js";
import { lineResiduals, residualFreedom, scaleBoxes } from "./line-residuals.js";
import type { Clearance, LineReadings } from "./noise-floor.js";
import { linesClearOfNoise } from "./noise-floor.js";

export interface SolvedPoint extends Clearance {
  frequency: number;
  /** Not finite if the point could not be solved. */
  gamma: Complex;
  /** The transmission of the line that transmits most, against which a residual is judged. */
  strongest: number;
  /** Each used line's sum of squared residuals. */
  residuals?: number[];
}

/** A solved point with the error boxes that the lines give, before a reflect has split them. */
export interface FittedPoint extends SolvedPoint {
  fit?: LineFit;
}

export interface LineSweep extends LineReadings {
  lengths: number[];
  corrected: boolean;
  ereff?: number;
  trustEreff?: boolean;
  noise?: number;
}

export interface SolvedSweep {
  wraps: Wraps;
  /** Empty if the wraps are undecided. */
  points: FittedPoint[];
  /** The ε_eff of other counts of wraps that fit too. */
  rivals: number[];
}

/** Corrected data have error boxes that mostly transmit. That decides γ's sign when its two values are within 0.5 rad. */
const SIGN_WEIGHT = 0.25;
const MAX_PASSES = 8;
/** In radians across the kit. A further pass would move the result by about this fraction of its scatter. */
const CONVERGED = 1e-3;

export const offsetsOf = (lengths: number[]): number[] =>
  lengths.length === 1 ? [0, lengths[0]] : lengths.map((length) => length - lengths[0]);
export const spanOf = (lengths: number[]): number =>
  lengths.length === 1 ? lengths[0] : largest(lengths) - smallest(lengths);
export const pick = <T>(items: T[], places: number[]): T[] => places.map((place) => items[place]);

export const lineSetOf = (lines: SParameters[], lengths: number[], used: number[]): LineSet => ({
  measured: used.map((line) => cascadeOf(SCALAR, lines[line])),
  lengths: pick(lengths, used),
});

export function wavesOf(
  { frequencies, linesAt, lengths, corrected }: LineSweep,
  clearances?: Clearance[],
): LineWaves[] {
  const all = indices(lengths.length);
  return frequencies.map((frequency, at) => {
    const lines = linesAt(at);
    const { used, enough } = clearances?.[at] ?? { used: all, enough: true };
    const waves =
      lines.length === 1
        ? singleLineWaves(frequency, lines[0])
        : multilineWaves(frequency, lineSetOf(lines, lengths, all).measured, corrected ? SIGN_WEIGHT : 0, used);
    // Noise must not steer the phase of the points that follow.
    return enough ? waves : { ...waves, separation: 0 };
  });
}

/** Without a reflect the split of the last factor is unknown. Any split gives the same lines. */
export const anySplit = ({ boxes, factorProduct }: LineFit): Record<Side, Matrix> => ({
  a: withFirstColumnScaled(SCALAR, boxes.a, factorProduct),
  b: boxes.b,
});

function fitPoint(
  lines: SParameters[],
  used: number[],
  lengths: number[],
  start: Complex,
): Pick<FittedPoint, "gamma" | "fit" | "residuals"> {
  const set = lineSetOf(lines, lengths, used);
  const span = spanOf(set.lengths);
  let fit = fitLines(SCALAR, set, start);
  for (let pass = 1, last = start; pass < MAX_PASSES && abs(sub(fit.gamma, last)) * span > CONVERGED; pass++) {
    last = fit.gamma;
    fit = fitLines(SCALAR, set, last);
  }
  const boxes = scaleBoxes(anySplit(fit), set.measured[0], scale(fit.gamma, set.lengths[0]), ONE);
  const residuals = lineResiduals(pick(lines, used), set.lengths, fit.gamma, boxes);
  return isFiniteComplex(fit.gamma) && residuals.every(Number.isFinite)
    ? { gamma: fit.gamma, fit, residuals }
    : { gamma: scale(start, Number.NaN) };
}

/** The RMS residual of one line's S-parameters. Null where that line is not used. */
export const residualOfLine = ({ residuals, used }: SolvedPoint, line: number): number | null =>
  residuals && used.includes(line) ? Math.sqrt(residuals[used.indexOf(line)] / S_KEYS.length) : null;

/** The sigma of noise on each S-parameter that would explain a point's residuals. */
export function noiseOf({ residuals }: SolvedPoint): number | undefined {
  return residuals && Math.sqrt(sum(residuals) / residualFreedom(residuals.length));
}

/** The noise that would explain a point's residuals, relative to the strongest line's transmission. */
export const misfitOf = (point: SolvedPoint): number => (noiseOf(point) ?? Infinity) / point.strongest;

/** The median of `misfitOf` over a sweep. */
export function typicalMisfit(points: SolvedPoint[]): number {
  const misfits = points.map(misfitOf);
  return misfits.length > 0 ? median(misfits.map((misfit) => (Number.isFinite(misfit) ? misfit : 1e9))) : Infinity;
}

/** A residual this large, relative to the signal, is more than any probing explains. */
export const GROSS_MISFIT = 0.05;

/** The counts of wraps that the usable points allow, and the one to take. */
function chooseCount({ lengths, ereff }: LineSweep, points: SolvedPoint[]): { chosen?: WrapCount; rivals: number[] } {
  const usable = points.filter(
    (point) => point.enough && isFiniteComplex(point.gamma) && (lengths.length === 1 || misfitOf(point) < GROSS_MISFIT),
  );
  const lengthsAboveNoise = lengths.filter((_, line) => usable.some(({ used }) => used.includes(line)));
  const counts = wrapCounts(usable, offsetsOf(lengthsAboveNoise));
  const chosen =
    ereff === undefined ? counts[0] : minBy(counts, (count) => Math.abs(Math.sqrt(count.ereff) - Math.sqrt(ereff)));
  return { chosen, rivals: counts.filter((count) => count !== chosen).map((count) => count.ereff) };
}

export function solveSweep(sweep: LineSweep, tick: Tick = () => {}): SolvedSweep {
  const { frequencies, lengths, ereff, trustEreff } = sweep;
  const clearances = linesClearOfNoise(sweep, lengths, sweep.noise);
  const waves = wavesOf(sweep, clearances);
  const wraps = findWraps(waves, offsetsOf(lengths), ereff, trustEreff);
  if (wraps.basis === "undecided") return { wraps, points: [], rivals: [] };
  const solveFrom = (starts: Complex[]): FittedPoint[] =>
    frequencies.map((frequency, at) => {
      tick(at / frequencies.length);
      const lines = sweep.linesAt(at);
      const { used, enough } = clearances[at];
      const strongest = largest(lines.map(({ s21, s12 }) => Math.sqrt(abs(s21) * abs(s12))));
      const { gamma, fit, residuals } =
        lengths.length > 1
          ? fitPoint(lines, used, lengths, starts[at])
          : { gamma: waves[at].exponents.every(isFiniteComplex) ? starts[at] : scale(ONE, Number.NaN) };
      return { frequency, used, enough, strongest, gamma, fit, residuals };
    });
  const points = solveFrom(wraps.gammas);
  const { chosen, rivals } = trustEreff ? { chosen: undefined, rivals: [] } : chooseCount(sweep, points);
  const basis = rivals.length > 0 && ereff !== undefined ? "guess" : wraps.basis;
  if (!chosen || (chosen.atDc === 0 && chosen.perHertz === 0)) return { wraps: { ...wraps, basis }, points, rivals };
  const gammas = wraps.gammas.map(({ re, im }, at) =>
    complex(re, im + chosen.atDc + chosen.perHertz * frequencies[at]),
  );
  return { wraps: { basis, gammas }, points: solveFrom(gammas), rivals };
}
