/**
 * What the residual of a calibration shows of the bench's errors, by method (B5). The normal equations are weighted by
 * what the errors leave of that residual, method (B6).
 */

import { mean } from "simple-statistics";
import { chunksOf, indices } from "../../base/lists.js";
import { productsOf } from "../../engine/matrices.js";
import type { Rows } from "../../math/dense.js";
import { addScaled, difference, inner, zeros } from "../../math/dense.js";
import { correlationSpan, smoothed } from "../../uncertainty/sweep-statistics.js";
import type { NormalEquations } from "../../uncertainty/unknown-sigmas.js";
import { READING } from "../calibrating/junctions.js";
import { MAX_UNKNOWNS } from "../calibrating/unknowns.js";
import { FILE_ROUNDING } from "../judgements.js";
import type { BenchErrors } from "./errors.js";
import type { SolvedModel } from "./solve-point.js";

/** What is known of the errors so far. */
export interface ErrorEstimate {
  mean: Float64Array;
  /** Left out at the start, when nothing has been fitted. */
  covariance?: Rows;
}

/** What the errors leave of some evidence, and what the evidence then says of them. */
export interface Weighed {
  equations: NormalEquations;
  /** At each point, the variance of one complex number: of both its parts together. */
  variances: number[];
  /** How many neighbouring points count as one. */
  span: number;
}

const noEquations = (count: number): NormalEquations => ({
  matrix: zeros(count),
  vector: new Float64Array(count),
});

/** The trace of a product of symmetric matrices, of which the first has only its lower triangle. */
const traceOfProduct = (lower: Rows, whole: Rows): number =>
  lower.reduce((total, row, at) => total + 2 * inner(row, whole[at], at) + row[at] * whole[at][at], 0);

/** Neighbouring points share one weight, so that their information is summed once and not in every pass. */
const RESIDUAL_BINS = 20;
/** The sigma of the window in which the leftover's variance is averaged, as a share of the points. */
const LEFTOVER_WINDOW = 0.05;

/** The unweighted normal equations of some points. They are Hᴴ·P·H and Hᴴ·residual, where P = 1 − Q·Qᴴ. */
function residualEquations(
  { errors, touches }: BenchErrors,
  points: SolvedModel[],
  removed: Float64Array,
): NormalEquations {
  const { matrix, vector } = noEquations(errors.length);
  const absorbed = zeros(errors.length, 2 * MAX_UNKNOWNS * points.length);
  const slopes = zeros(touches.length, READING * points.length);
  for (const [at, point] of points.entries()) {
    const width = point.absorbed.length / errors.length;
    for (let error = 0; error < errors.length; error++)
      for (let part = 0; part < width; part++)
        absorbed[error][2 * MAX_UNKNOWNS * at + part] = point.absorbed[width * error + part];
    for (let touch = 0; touch < touches.length; touch++) {
      const { error, standard } = touches[touch];
      for (let part = 0; part < READING; part++) {
        slopes[touch][READING * at + part] = point.slopes[READING * touch + part];
        vector[error] += point.slopes[READING * touch + part] * point.residual[READING * standard + part];
      }
    }
  }
  for (const [row, entries] of productsOf(absorbed, absorbed).entries()) addScaled(matrix[row], -1, entries, row + 1);
  // In Hᴴ·H only the errors of one standard meet.
  for (let one = 0; one < touches.length; one++)
    for (let other = 0; other <= one; other++)
      if (touches[one].standard === touches[other].standard)
        matrix[touches[one].error][touches[other].error] += inner(slopes[one], slopes[other]);
  // The equations are for the whole errors, and not for what was left of them.
  for (const [row, entries] of matrix.entries()) {
    vector[row] += inner(entries, removed, row + 1);
    addScaled(vector, removed[row], entries, row);
  }
  return { matrix, vector };
}

/** How a change of the errors moves the readings of a point. */
export function effectOn(
  { residual, slopes }: SolvedModel,
  { touches }: BenchErrors,
  change: Float64Array,
): Float64Array {
  const effect = new Float64Array(residual.length);
  for (let touch = 0; touch < touches.length; touch++) {
    const { error, standard } = touches[touch];
    for (let part = 0; part < READING; part++)
      effect[READING * standard + part] += change[error] * slopes[READING * touch + part];
  }
  return effect;
}

export class ResidualEvidence {
  private readonly bins: { points: number[]; equations: NormalEquations }[];

  /** `removed` are the sizes of the errors that were taken out before the points were solved. */
  constructor(
    private readonly bench: BenchErrors,
    private readonly points: SolvedModel[],
    private readonly removed: Float64Array,
  ) {
    this.bins = chunksOf(indices(points.length), Math.ceil(points.length / RESIDUAL_BINS)).map((members) => ({
      points: members,
      equations: residualEquations(
        bench,
        members.map((at) => points[at]),
        removed,
      ),
    }));
  }

  /** `minVariance` is that of a declared noise. */
  weigh({ mean: sizes, covariance }: ErrorEstimate, minVariance: number): Weighed {
    const putBack = difference(this.removed, sizes);
    const leftovers = this.points.map((point) => {
      const leftover = effectOn(point, this.bench, putBack);
      point.qr.reduceToResidual(leftover);
      addScaled(leftover, 1, point.residual);
      return leftover;
    });
    // What the fit leaves is too small by what is still unknown of the errors.
    const powers = this.bins.flatMap(({ points, equations }) => {
      const unknown = covariance ? Math.max(0, traceOfProduct(equations.matrix, covariance)) / points.length : 0;
      return points.map((at) => (inner(leftovers[at], leftovers[at]) + unknown) / this.points[at].freedom);
    });
    const variances = smoothed(powers, LEFTOVER_WINDOW).map((variance) => Math.max(variance, minVariance));
    const forWeights = variances.map((variance) => variance + FILE_ROUNDING ** 2);
    const span = correlationSpan(
      leftovers.map((leftover, at) => leftover.map((part) => part / Math.sqrt(forWeights[at]))),
    );
    const equations = noEquations(sizes.length);
    for (const bin of this.bins)
      addEquations(equations, 2 / (span * mean(bin.points.map((at) => forWeights[at]))), bin.equations);
    return { equations, variances, span };
  }
}

export function addEquations(total: NormalEquations, weight: number, { matrix, vector }: NormalEquations): void {
  for (const [row, entries] of matrix.entries()) addScaled(total.matrix[row], weight, entries, row + 1);
  addScaled(total.vector, weight, vector);
}
