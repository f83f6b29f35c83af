/**
 * Levenberg-Marquardt least squares. Each evaluation may need a field solution, so the search stops as soon as it has
 * converged. The model may also reject a point as invalid.
 */
import { largest } from "../base/lists.js";
import { dot, gramOf, solvePositive } from "./least-squares.js";

/** Undefined where the model has no value. */
export type Residuals = (values: number[]) => Float64Array | undefined;

/** By central differences, or on one side where the other is refused. One column for each value. */
export function jacobianAt(residuals: Residuals, values: number[], steps: number[]): Float64Array[] {
  const centre = residuals(values) as Float64Array;
  return steps.map((step, which) => {
    const [below, above] = [-step, step].map((change) => residuals(values.with(which, values[which] + change)));
    const span = step * (Number(Boolean(below)) + Number(Boolean(above))) || 1;
    return centre.map((_, at) => ((above ?? centre)[at] - (below ?? centre)[at]) / span);
  });
}

export interface Search {
  /** The finite-difference step for the Jacobian. */
  step: number;
  /** The most that any value may change in one iteration, and its largest size. */
  maxStep: number;
  maxDistance: number;
}

const MAX_ITERATIONS = 60;
/**
 * The search ends when an iteration lowers the sum of squares by less than this fraction, or changes no value by this
 * much.
 */
const CONVERGENCE_TOLERANCE = 1e-7;
const DAMPING = { first: 1e-3, change: 8, most: 1e9 };

/** `maxDistance` counts from 0, wherever the search starts. `onRound` is called at the start of each iteration. */
export function leastSquares(
  residuals: Residuals,
  start: number[],
  { step, maxStep, maxDistance }: Search,
  onRound: (round: number) => void,
): { values: number[]; settled: boolean } {
  const clamped = (value: number, most: number): number => Math.max(-most, Math.min(most, value));
  let values = start;
  let currentResiduals = residuals(values) as Float64Array;
  for (let [round, damping] = [0, DAMPING.first]; round < MAX_ITERATIONS; round++) {
    onRound(round);
    const columns = jacobianAt(
      residuals,
      values,
      values.map(() => step),
    );
    const [gram, downhill, cost] = [
      gramOf(columns),
      columns.map((column) => -dot(column, currentResiduals)),
      dot(currentResiduals, currentResiduals),
    ];
    // A value that hardly affects the residuals gets a minimum damping. Otherwise it would take huge steps and slow the
    // convergence of the others.
    const least = CONVERGENCE_TOLERANCE * largest(gram.map((row, at) => row[at])) + Number.MIN_VALUE;
    for (; ; damping *= DAMPING.change) {
      if (damping > DAMPING.most) return { values, settled: true };
      const damped = gram.map((row, at) =>
        row.with(at, row[at] + damping * (row[at] + least) + CONVERGENCE_TOLERANCE * least),
      );
      const tried = solvePositive(damped, downhill).map((change, at) =>
        clamped(values[at] + clamped(change, maxStep), maxDistance),
      );
      const moved = largest(tried.map((value, at) => Math.abs(value - values[at])));
      if (moved < CONVERGENCE_TOLERANCE) return { values, settled: true };
      const found = residuals(tried);
      if (!found || !(dot(found, found) < cost)) continue;
      [values, currentResiduals, damping] = [tried, found, damping / DAMPING.change];
      if (cost - dot(found, found) < CONVERGENCE_TOLERANCE * cost) return { values, settled: true };
      break;
    }
  }
  return { values, settled: false };
}
