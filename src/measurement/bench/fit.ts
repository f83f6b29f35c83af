/** Fits the errors of a bench across the sweep. It finds the posterior of method (B9). */

import { sum } from "simple-statistics";
import { indices } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { NORMAL_95 } from "../../math/coverage.js";
import { factorize, inner, solveLower, solveUpper } from "../../math/dense.js";
import type { ErrorGroup, Posterior } from "../../uncertainty/unknown-sigmas.js";
import { averageOverSigmas } from "../../uncertainty/unknown-sigmas.js";
import { FILE_ROUNDING, LINEAR_ENOUGH } from "../judgements.js";
import type { DifferenceSlopes } from "./box-evidence.js";
import { BoxEvidence, differenceSlopesAt } from "./box-evidence.js";
import { ERROR_KINDS } from "./error-kinds.js";
import type { BenchErrors } from "./errors.js";
import type { ErrorEstimate, Weighed } from "./residual-evidence.js";
import { addEquations, effectOn, ResidualEvidence } from "./residual-evidence.js";
import type { PointData } from "./solve-point.js";
import { solvePoint } from "./solve-point.js";
import type { Standout } from "./standouts.js";
import { findStandout } from "./standouts.js";

/** What the errors leave unexplained, at the frequencies that were fitted. */
export type Unexplained = Omit<Weighed, "equations">;

export interface BenchFit {
  /** In rad/s. */
  omegas: number[];
  /** Its sigmas are those of the kinds, and then one for each error of each standout. */
  posterior: Posterior;
  groups: ErrorGroup[];
  standouts: Standout[];
  leftover: Unexplained;
  /** The first calibration's errors. Raw data have none. */
  firstCalibration?: Unexplained;
  /** Whether the residuals were no more than rounding before anything was fitted. */
  isExact: boolean;
}

/** The weights and the errors depend on each other, so each is found from the other this many times for each solution. */
const PASSES = 3;
const MAX_SOLUTIONS = 6;
const MAX_STANDOUTS = 3;

/**
 * Draws of the sigmas for the last pass. The work of a draw grows as the cube of the number of errors, but more errors
 * also fix the sigmas better, so that fewer draws will do.
 */
const sweepsFor = (errors: number): number => Math.max(4, Math.min(100, Math.round(3e5 / errors ** 2)));

/** The prior of a standout's error, which may be as small as any other or thousands of times that. */
const STANDOUT_PRIOR = { logWidth: 3, maxSigma: 1e4 };

/** Each error of a standout gets a sigma to itself, so that it neither pulls the result nor widens that of the others. */
function groupsOf({ kinds, errors }: BenchErrors, standouts: Standout[]): ErrorGroup[] {
  const apart = standouts.flat();
  const ordinary = indices(errors.length).filter((at) => !apart.includes(at));
  return [
    ...kinds.map(({ name, logWidth, maxSigma }) => ({
      members: ordinary.filter((at) => errors[at].kind === name),
      logWidth,
      maxSigma,
    })),
    ...apart.map((error) => ({ members: [error], ...STANDOUT_PRIOR })),
  ];
}

/**
 * The differences of the sides that would explain most of the difference of the boxes, with all other errors at 0. A
 * smooth difference looks like just one value of the first calibration's errors, which is too little evidence to start
 * from. So every point counts in full here, and the passes that follow give back what the sides do not explain.
 */
function startOfSides({ errors }: BenchErrors, { equations: { matrix, vector }, span }: Weighed): Float64Array {
  // The sigma is put at the upper end of its prior.
  const precision = Math.exp(NORMAL_95 * ERROR_KINDS.unlikeSides.prior.logWidth) ** -2;
  const sides = indices(errors.length).filter((at) => errors[at].standards.length === 0);
  const factor = factorize(
    sides.map((row) =>
      Float64Array.from(sides, (column) => span * matrix[row][column] + (row === column ? precision : 0)),
    ),
  );
  const sizes = solveUpper(
    factor,
    solveLower(
      factor,
      Float64Array.from(sides, (row) => span * vector[row]),
    ),
  );
  return Float64Array.from(errors, (_, at) => sizes[sides.indexOf(at)] ?? 0);
}

/** `noise` is a declared sigma of each part of a reading. Undefined if no point can be solved. */
export function fitBench(bench: BenchErrors, data: PointData[], noise: number, tick: Tick): BenchFit | undefined {
  let estimate: ErrorEstimate = { mean: new Float64Array(bench.errors.length) };
  let posterior: Posterior | undefined;
  let isExact = false;
  const standouts: Standout[] = [];
  const ofDifferences = bench.isRaw ? [] : data.map((point) => differenceSlopesAt(bench, point));
  for (let solution = 1; ; solution++) {
    const removed = estimate.mean.map((size, at) => (bench.errors[at].standards.length > 0 ? size : 0));
    const solved = data.flatMap((point, at) => {
      const found = (bench.isRaw || ofDifferences[at]) && solvePoint(bench, point, solution > 1 ? removed : undefined);
      return found
        ? [{ ...found, omega: point.omega, skew: point.skew, differences: ofDifferences[at] as DifferenceSlopes }]
        : [];
    });
    if (solved.length === 0) return undefined;
    if (solution === 1)
      isExact =
        sum(solved.map(({ residual, freedom }) => inner(residual, residual) / freedom)) <
        solved.length * FILE_ROUNDING ** 2;
    const omegas = solved.map(({ omega }) => omega);
    const residuals = new ResidualEvidence(bench, solved, removed);
    const boxes = bench.isRaw
      ? undefined
      : new BoxEvidence(
          solved.map(({ model, omega, skew, differences }) => ({ model, omega, skew, ...differences })),
          removed,
        );
    const weigh = (): { leftover: Weighed; firstCalibration?: Weighed } => {
      const leftover = residuals.weigh(estimate, 2 * noise ** 2);
      return { leftover, firstCalibration: boxes?.weigh(estimate, leftover) };
    };
    const refit = (sweeps: number): Posterior => {
      const { leftover, firstCalibration } = weigh();
      if (firstCalibration) addEquations(leftover.equations, 1, firstCalibration.equations);
      const groups = groupsOf(bench, standouts);
      // A new standout, or a difference of the sides, starts from the size that it has been found to have.
      const start = groups.map(
        ({ members }, at) =>
          posterior?.lastSigmas[at] ?? Math.max(1, ...members.map((error) => Math.abs(estimate.mean[error]))),
      );
      posterior = averageOverSigmas(leftover.equations, groups, sweeps, start);
      // Exact data leave nothing over, however little is known of the errors.
      estimate = isExact ? { mean: posterior.mean } : posterior;
      return posterior;
    };

    if (solution === 1 && boxes) estimate = { mean: startOfSides(bench, weigh().firstCalibration as Weighed) };
    const standoutsBefore = standouts.length;
    for (let pass = 0; pass < PASSES; pass++) {
      tick(1 - 0.5 ** (solution - 1 + pass / PASSES));
      const sofar = refit(1);
      const standout = solution > 1 && standouts.length < MAX_STANDOUTS && findStandout(bench, sofar, standouts);
      if (standout) standouts.push(standout);
    }
    const change = estimate.mean.map((size, at) => size - removed[at]);
    const isSettled =
      solution > 1 &&
      standouts.length === standoutsBefore &&
      solved.every((point) => effectOn(point, bench, change).every((part) => Math.abs(part) < LINEAR_ENOUGH));
    if (!isExact && !isSettled && solution < MAX_SOLUTIONS) continue;

    const last = refit(sweepsFor(bench.errors.length));
    const { leftover, firstCalibration } = weigh();
    const unexplained = ({ variances, span }: Weighed): Unexplained => ({ variances, span });
    return {
      omegas,
      posterior: last,
      groups: groupsOf(bench, standouts),
      standouts,
      leftover: unexplained(leftover),
      firstCalibration: firstCalibration && unexplained(firstCalibration),
      isExact,
    };
  }
}
