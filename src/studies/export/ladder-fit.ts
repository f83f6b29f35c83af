/** The ladder of positive elements whose S-parameters are nearest a line's. */

import { indices, largest, minBy } from "../../base/lists.js";
import { angular } from "../../lines/line.js";
import type { LadderTerm, LineLadder } from "../../lines/line-ladder.js";
import { ladderConstants, sectionOf, termAt } from "../../lines/line-ladder.js";
import { abs, complex, div, mul, scale, sinh, sub } from "../../math/complex.js";
import { expand } from "../../math/grid.js";
import { dot, gramOf, solveNonNegative } from "../../math/least-squares.js";
import type { LinePoint } from "../../scenario/line-model.js";

export interface LadderGoal {
  points: LinePoint[];
  length: number;
  reference: number;
  /** If it is given, the ladder has just this R at DC, and no G there. */
  dcResistance?: number;
}

/** Corners in each decade, from below the band to above it. */
const CORNERS = { perDecade: 2, below: 4, above: 8 };
/** Resonances, at multiples of the band's top, give the rise of ε_eff that dispersion has. Those in the band are broad. */
const RESONANCES = [
  ...[1.5, 2.5, 5].flatMap((multiple) => [3, 40].map((q) => ({ multiple, q }))),
  ...[0.25, 0.4, 0.6, 0.9, 1.3].map((multiple) => ({ multiple, q: 1.3 })),
];

function termsFor(points: LinePoint[]): LadderTerm[] {
  const [low, high] = [points[0], points[points.length - 1]].map(({ frequency }) => angular(frequency));
  const [start, stop] = [low / CORNERS.below, high * CORNERS.above];
  const corners = expand({
    start,
    stop,
    points: Math.ceil(CORNERS.perDecade * Math.log10(stop / start)) + 1,
    spacing: "log",
  });
  return [
    { kind: "constant" },
    { kind: "reactive" },
    ...corners.map((omega): LadderTerm => ({ kind: "relaxing", omega })),
    ...RESONANCES.map(({ multiple, q }): LadderTerm => ({ kind: "resonant", omega: multiple * high, q })),
  ];
}

/**
 * γ is weighted by the line's transmission, but by no less than this, so that γ is still fitted on a very lossy line.
 */
const MIN_TRANSMISSION_WEIGHT = 0.05;
/** A term that moves no S-parameter by this much is left out. */
const NEGLIGIBLE_TERM = 1e-6;

/** The mean of the relative errors of R + jωL and G + jωC is γ's, and half their difference is Zo's. Both are linear in the sizes. */
function fitLadder(
  { points, length, reference, dcResistance }: LadderGoal,
  sections: number,
  pointWeights: number[],
): LineLadder {
  const terms = termsFor(points).filter(({ kind }) => dcResistance === undefined || kind !== "constant");
  const columns: number[][] = [...terms, ...terms].map(() => []);
  const wanted: number[] = [];
  for (const [at, { frequency, zo, gamma }] of points.entries()) {
    // Lumped sections add dispersion, so γ is prewarped to cancel it.
    const half = scale(gamma, length / sections / 2);
    const warped = sections === Infinity ? gamma : mul(gamma, div(sinh(half), half));
    const targets = [mul(warped, zo), div(warped, zo)];
    const electrical = abs(gamma) * length;
    const zoWeight = pointWeights[at] * Math.min(1, electrical * Math.max(abs(zo) / reference, reference / abs(zo)));
    const gammaWeight = Math.max(
      zoWeight,
      pointWeights[at] * electrical * Math.max(MIN_TRANSMISSION_WEIGHT, Math.exp(-gamma.re * length)),
    );
    const known = div(complex(dcResistance ?? 0), targets[0]);
    wanted.push(gammaWeight * (2 - known.re), -gammaWeight * known.im, -zoWeight * known.re, -zoWeight * known.im);
    for (const [index, column] of columns.entries()) {
      const branch = Math.floor(index / terms.length);
      const { re, im } = div(termAt(terms[index % terms.length], frequency), targets[branch]);
      const apart = branch === 0 ? zoWeight : -zoWeight;
      column.push(gammaWeight * re, gammaWeight * im, apart * re, apart * im);
    }
  }
  const norms = columns.map((column) => largest(column.map(Math.abs)));
  const units = columns.map((column, at) => column.map((entry) => entry / norms[at]));
  const sizes = solveNonNegative(
    gramOf(units),
    units.map((column) => dot(column, wanted)),
  );
  const [series, shunt] = [0, terms.length].map((first) =>
    terms.flatMap((term, at) =>
      sizes[first + at] > NEGLIGIBLE_TERM ? [{ ...term, size: sizes[first + at] / norms[first + at] }] : [],
    ),
  );
  if (dcResistance !== undefined) series.unshift({ kind: "constant", size: dcResistance });
  return { series, shunt, length, sections };
}

export interface FittedLadder {
  ladder: LineLadder;
  /** The largest distance of S11 or S21 from the line's. */
  error: number;
}

/** Rounds that shift the weight to where the error is largest, after Lawson. */
const ROUNDS = 8;

export function bestLadder(goal: LadderGoal, sections: number): FittedLadder {
  const { points, length, reference } = goal;
  let pointWeights = points.map(() => 1);
  const tried = indices(ROUNDS).map(() => {
    const ladder = fitLadder(goal, sections, pointWeights);
    const errors = points.map((point) => {
      const [ofLadder, ofLine] = [ladderConstants(ladder, point.frequency), point].map((one) =>
        sectionOf(one, length, reference),
      );
      return Math.max(abs(sub(ofLadder.s11, ofLine.s11)), abs(sub(ofLadder.s21, ofLine.s21)));
    });
    const error = errors.every(Number.isFinite) ? largest(errors) : Infinity;
    pointWeights = pointWeights.map((weight, at) => weight * Math.sqrt(0.2 + (errors[at] / error || 0)));
    return { ladder, error };
  });
  return minBy(tried, ({ error }) => error);
}

/**
 * The search for the number of sections. It starts with `phase` radians in each and at least `fewest` of them, and
 * multiplies their number by `growth`. It ends when the error is under `enough`, or when a step does not cut it to
 * `gain` times the last.
 */
const SECTIONS = { phase: 0.3, fewest: 4, growth: 1.4, enough: 0.003, gain: 0.9 };
/** A circuit simulator slows down past this. */
export const MAX_SECTIONS = 1500;

/** Undefined if the line is too many wavelengths long. */
export function lumpedLadder(goal: LadderGoal): FittedLadder | undefined {
  const phase = largest(goal.points.map(({ gamma }) => abs(gamma))) * goal.length;
  let sections = Math.max(SECTIONS.fewest, Math.ceil(phase / SECTIONS.phase));
  if (sections > MAX_SECTIONS) return undefined;
  let best = bestLadder(goal, sections);
  while (best.error > SECTIONS.enough && sections < MAX_SECTIONS) {
    sections = Math.min(MAX_SECTIONS, Math.ceil(SECTIONS.growth * sections));
    const finer = bestLadder(goal, sections);
    if (finer.error > SECTIONS.gain * best.error) break;
    best = finer;
  }
  return best;
}
