/**
 * What the difference between boxes A and B shows of the bench's errors, by method (B7). It is all that a kit of two
 * lines has. Whatever the errors leave of the difference counts as the first calibration's error.
 */

import { mean, median } from "simple-statistics";
import { indices } from "../../base/lists.js";
import { productsOf } from "../../engine/matrices.js";
import { impedanceRatio } from "../../estimators/transition-models.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { absSquared, add, complex, div, log, polar, sqrt, ZERO } from "../../math/complex.js";
import type { Rows } from "../../math/dense.js";
import { addScaled, difference, inner, times, transposed } from "../../math/dense.js";
import type { Matrix } from "../../math/matrix.js";
import { adjugate, determinant, diagonal, matrixOf, product } from "../../math/matrix.js";
import { SIDES } from "../../network/two-port.js";
import { correlationSpan, smoothed } from "../../uncertainty/sweep-statistics.js";
import type { PointModel } from "../calibrating/junctions.js";
import { atInnerPort } from "../calibrating/junctions.js";
import { MAX_UNKNOWNS, overBoxUnknowns } from "../calibrating/unknowns.js";
import { ANALYZER_FLOOR, FILE_ROUNDING } from "../judgements.js";
import type { BenchErrors } from "./errors.js";
import { insertionsOf } from "./errors.js";
import type { ErrorEstimate, Weighed } from "./residual-evidence.js";
import { leastSquaresSolver, responseOf } from "./response.js";
import type { PointData } from "./solve-point.js";
import { linearize } from "./solve-point.js";

/** The cascade matrix of a matched line of this phase. */
export const delayOf = (phase: number): Matrix => diagonal(polar(1, -phase), polar(1, phase));

const delayed = (box: Matrix, phase: number): Matrix => product(SCALAR, delayOf(phase), box);

/** The two reflections by which box B, less its skew, differs from box A: real and imaginary parts in turn. */
export function boxDifferences({ boxes }: PointModel, skew: number): Float64Array {
  const { a, b, c, d } = product(SCALAR, adjugate(SCALAR, boxes.a), delayed(boxes.b, -skew));
  const first = div(b, d);
  const second = div(c, a);
  return Float64Array.of(first.re, first.im, second.re, second.im);
}

/** The slopes of those two with the unknowns, where the boxes are equal. */
const DIFFERENCE_SLOPES: Complex[][] = (["e11", "e22"] as const).map((reflection) => {
  const slopes = overBoxUnknowns((side, element) =>
    complex(element === reflection ? ((side === "b") === (reflection === "e11") ? 1 : -1) : 0),
  );
  return indices(MAX_UNKNOWNS).map((unknown) => slopes[unknown] ?? ZERO);
});

/** The variance of each reflection that the sides' own estimates of Zo imply. Their logarithms differ by the sum of the two. */
function varianceBySides({ boxes }: PointModel): number {
  const [a, b] = SIDES.map((side) => impedanceRatio(SCALAR, boxes[side], "symmetric"));
  return absSquared(log(div(b, a))) / 2;
}

export interface DifferenceSlopes {
  /** Of each of the four real numbers, with each error. */
  slopes: Rows;
  /** The variance of a difference, for a unit variance of the readings. */
  noiseGain: number;
}

/**
 * The slopes are taken with both boxes at their mean. At the boxes as they were found, the slopes would hold the very
 * noise that they are fitted to, and huge errors would seem to explain that noise.
 */
export function differenceSlopesAt(bench: BenchErrors, data: PointData): DifferenceSlopes | undefined {
  const a = data.start.boxes.a;
  const b = delayed(data.start.boxes.b, -data.skew);
  const sum = matrixOf((key) => add(div(a[key], a.d), div(b[key], b.d)));
  const root = sqrt(determinant(SCALAR, sum));
  const box = matrixOf((key) => div(sum[key], root));
  const model = { ...data.start, boxes: { a: box, b: delayed(box, data.skew) } };
  const linearized = linearize(bench, data, model);
  if (!linearized) return undefined;
  const responses = DIFFERENCE_SLOPES.map((slopes) => responseOf(leastSquaresSolver(linearized), slopes));
  const slopes = responses.flatMap(({ re, im }) => [re, im]);
  for (const [at, error] of bench.errors.entries()) {
    if (error.standards.length > 0) continue;
    const [insertion] = insertionsOf(error, { ...data, gamma: model.gamma }, 0, false);
    const { e11, e22 } = atInnerPort(model, insertion);
    for (const [part, slope] of [e11.re, e11.im, -e22.re, -e22.im].entries()) slopes[part][at] = insertion.size * slope;
  }
  return { slopes, noiseGain: mean(responses.map(({ ofNoise }) => inner(ofNoise, ofNoise))) };
}

/** The first calibration's errors vary slowly along a sweep, so their variance needs a wider window than the leftover's. */
const VARIANCE_WINDOW = 0.15;
/**
 * The variance that reaches Zo is taken from the boxes, since on a real bench the sides' Zo can agree by chance. But
 * transitions may also differ by design, in a way that leaves Zo alone. So the variance is limited to this many times
 * the one that the two sides' estimates of Zo show.
 */
const MAX_VARIANCE_OVER_SIDES = 25;
/**
 * A first calibration's errors are smooth, even where noise hides that or the fit has taken up their slow part. However
 * many points a sweep has, they count as no more than this many independent values.
 */
const MAX_INDEPENDENT_VALUES = 12;
/** A first calibration's errors are taken to grow linearly with frequency, to five times their size at DC. */
const SIZE_AT_DC = 0.25;

export class BoxEvidence {
  /** The differences as they would be with no error removed. */
  private readonly values: Float64Array[];
  /** The usual shape of a first calibration's residual errors, which grow with frequency. */
  private readonly shape: number[];
  /** The rows of every point's `slopes` in one matrix, so that one product gives the normal equations. */
  private readonly slopes: Rows;

  /** `removed` are the sizes of the errors that were taken out before the points were solved. */
  constructor(
    private readonly points: (DifferenceSlopes & { model: PointModel; omega: number; skew: number })[],
    removed: Float64Array,
  ) {
    this.shape = points.map(({ omega }) => (SIZE_AT_DC + omega / points[points.length - 1].omega) ** 2);
    this.slopes = points.flatMap(({ slopes }) => slopes);
    this.values = points.map(({ model, slopes, skew }) => {
      const values = boxDifferences(model, skew);
      addScaled(values, 1, times(slopes, removed));
      return values;
    });
  }

  /** The `variances` that it returns are those of the first calibration's errors that reach Zo. */
  weigh({ mean: sizes, covariance }: ErrorEstimate, ofReadings: Weighed): Weighed {
    const leftovers = this.points.map(({ slopes }, at) => difference(this.values[at], times(slopes, sizes)));
    // What the fit leaves is too small by what is still unknown of the errors: sᵀ·C·s for each row s of slopes.
    const spread = covariance && productsOf(this.slopes, covariance);
    const squares = this.points.map(({ slopes }, at) =>
      slopes.map(
        (slope, part) => leftovers[at][part] ** 2 + (spread ? inner(spread[slopes.length * at + part], slope) : 0),
      ),
    );
    // The differences also hold the readings' leftover, which a weak kit magnifies.
    const passedOn = this.points.map(({ noiseGain }, at) => noiseGain * ofReadings.variances[at]);
    const levelOf = (powers: number[]): number[] => {
      const typical = median(powers.map((power, at) => power / this.shape[at]));
      const weights = passedOn.map((variance, at) => (variance / this.shape[at] + typical + FILE_ROUNDING ** 2) ** -2);
      const excesses = powers.map((power, at) => (power - passedOn[at]) / this.shape[at]);
      return smoothed(excesses, VARIANCE_WINDOW, weights).map((level, at) =>
        Math.max(level * this.shape[at], ANALYZER_FLOOR ** 2),
      );
    };
    const ofBoth = levelOf(squares.map((parts) => (parts[0] + parts[1] + parts[2] + parts[3]) / 2));
    const ofSides = levelOf(this.points.map(({ model }) => varianceBySides(model)));
    const scaled = leftovers.map((leftover, at) => leftover.map((part) => part / Math.sqrt(ofBoth[at] + passedOn[at])));
    const span = Math.max(correlationSpan(scaled), this.points.length / MAX_INDEPENDENT_VALUES);

    const roots = this.points.flatMap(({ slopes }, at) => {
      // The fit takes up the slowest part of the first calibration's errors, so the span that is left shows only about half of the true one.
      const variance = 2 * span * ofBoth[at] + ofReadings.span * passedOn[at];
      // These are the roots of the weights. Each real part has half of a complex number's variance.
      return slopes.map(() => Math.sqrt(2 / variance));
    });
    const columns = transposed(this.slopes);
    for (const column of columns) for (let row = 0; row < roots.length; row++) column[row] *= roots[row];
    const data = Float64Array.from(
      this.values.flatMap((parts) => [...parts]),
      (value, row) => value * roots[row],
    );
    return {
      equations: { matrix: productsOf(columns, columns), vector: times(columns, data) },
      span,
      variances: ofBoth.map((level, at) => Math.min(level, MAX_VARIANCE_OVER_SIDES * (ofSides[at] + passedOn[at]))),
    };
  }
}
