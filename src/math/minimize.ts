/**
 * Levenberg and Marquardt's least squares. Each evaluation here may be a field solution, so it stops as soon as it has
 * settled, and it lets the model refuse a point.
 */
import { indices, largest } from "../base/lists.js";
import { dot, gramOf, solvePositive } from "./least-squares.js";

/** Undefined where the model has no value. */
export type Residuals = (values: number[]) => number[] | undefined;

/** By central differences, or on one side where the other is refused. One column for each value. */
export function jacobianAt(residuals: Residuals, values: number[], steps: number[]): number[][] {
  const centre = residuals(values) as number[];
  return steps.map((step, which) => {
    const [below, above] = [-step, step].map((change) => residuals(values.with(which, values[which] + change)));
    const span = step * (Number(Boolean(below)) + Number(Boolean(above))) || 1;
    return centre.map((_, at) => ((above ?? centre)[at] - (below ?? centre)[at]) / span);
  });
}

export interface Search {
  /** For the slopes. */
  step: number;
  /** The most that any value moves in one round, and from 0 in all. */
  stride: number;
  reach: number;
}

const MOST_ROUNDS = 60;
/** A round that lowers the sum of squares by less than this part of it, or moves no value by this, is the last. */
const SETTLED = 1e-7;
const DAMPING = { first: 1e-3, change: 8, most: 1e9 };

/** Starts with every value at 0. `onRound` hears of progress. */
export function leastSquares(
  residuals: Residuals,
  count: number,
  { step, stride, reach }: Search,
  onRound: (round: number) => void,
): { values: number[]; settled: boolean } {
  const clamped = (value: number, most: number): number => Math.max(-most, Math.min(most, value));
  let values = indices(count).map(() => 0);
  let misses = residuals(values) as number[];
  for (let [round, damping] = [0, DAMPING.first]; round < MOST_ROUNDS; round++) {
    onRound(round);
    const columns = jacobianAt(
      residuals,
      values,
      values.map(() => step),
    );
    const [gram, downhill, cost] = [
      gramOf(columns),
      columns.map((column) => -dot(column, misses)),
      dot(misses, misses),
    ];
    // A value that the data hardly see is damped too, or it would leap about and hold the others back.
    const least = SETTLED * largest(gram.map((row, at) => row[at])) + Number.MIN_VALUE;
    for (; ; damping *= DAMPING.change) {
      if (damping > DAMPING.most) return { values, settled: true };
      const damped = gram.map((row, at) => row.with(at, row[at] + damping * (row[at] + least) + SETTLED * least));
      const tried = solvePositive(damped, downhill).map((change, at) =>
        clamped(values[at] + clamped(change, stride), reach),
      );
      const moved = largest(tried.map((value, at) => Math.abs(value - values[at])));
      if (moved < SETTLED) return { values, settled: true };
      const found = residuals(tried);
      if (!found || !(dot(found, found) < cost)) continue;
      [values, misses, damping] = [tried, found, damping / DAMPING.change];
      if (cost - dot(found, found) < SETTLED * cost) return { values, settled: true };
      break;
    }
  }
  return { values, settled: false };
}
