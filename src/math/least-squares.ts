/** Least squares from the normal equations, for problems of a few dozen unknowns. */
import { indices, largest, maxBy, minBy } from "../base/lists.js";
import { factorize, solveLower, solveUpper } from "./dense.js";

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

/** The inner products of the columns with each other. */
export const gramOf = (columns: ArrayLike<number>[]): number[][] => columns.map((a) => columns.map((b) => dot(a, b)));

/** Added to each diagonal element, as a fraction of it, so that nearly equal columns share their coefficient. */
const RIDGE = 1e-13;

/** Solves a symmetric positive system by Cholesky's factors. */
export function solvePositive(matrix: number[][], right: number[]): number[] {
  const factor = factorize(matrix.map((row, at) => Float64Array.from(row).fill(row[at] * (1 + RIDGE), at)));
  return [...solveUpper(factor, solveLower(factor, Float64Array.from(right)))];
}

/** The best coefficients that are all at least 0, by Lawson and Hanson's active set. `right` is the columns times the data. */
export function solveNonNegative(gram: number[][], right: number[]): number[] {
  let solution = right.map(() => 0);
  let free: number[] = [];
  const solved = (): number[] => {
    const values = solvePositive(
      free.map((row) => free.map((column) => gram[row][column])),
      free.map((row) => right[row]),
    );
    return right.map((_, at) => values[free.indexOf(at)] ?? 0);
  };
  const scaledGradient = (at: number): number => (right[at] - dot(gram[at], solution)) / Math.sqrt(gram[at][at]);
  const rounding = RIDGE * largest(indices(right.length).map(scaledGradient));
  for (let step = 0; step < 4 * right.length; step++) {
    const next = maxBy(
      indices(right.length).filter((at) => !free.includes(at)),
      scaledGradient,
    );
    if (next === undefined || !(scaledGradient(next) > rounding)) break;
    free.push(next);
    let wanted = solved();
    if (!(wanted[next] > 0)) break;
    // Go towards the wanted solution until a coefficient reaches 0, and hold that one there.
    for (
      let blocked = free.filter((at) => wanted[at] <= 0);
      blocked.length > 0;
      blocked = free.filter((at) => wanted[at] <= 0)
    ) {
      const stepToZero = (at: number): number => solution[at] / (solution[at] - wanted[at]);
      const first = minBy(blocked, stepToZero);
      const part = stepToZero(first);
      solution = solution.map((value, at) => value + part * (wanted[at] - value));
      free = free.filter((at) => at !== first);
      wanted = solved();
    }
    solution = wanted;
  }
  return solution;
}

/** A polynomial's coefficients from the constant up, and the standard error of the last if the residuals are independent. */
export function fitPolynomial(x: number[], y: number[], degree: number): { coefficients: number[]; lastError: number } {
  const columns = indices(degree + 1).map((power) => x.map((value) => value ** power));
  const gram = gramOf(columns);
  const coefficients = solvePositive(
    gram,
    columns.map((column) => dot(column, y)),
  );
  const residuals = y.map(
    (value, at) =>
      value -
      dot(
        coefficients,
        columns.map((column) => column[at]),
      ),
  );
  const spread = solvePositive(
    gram,
    columns.map((_, power) => Number(power === degree)),
  )[degree];
  return {
    coefficients,
    lastError: Math.sqrt((spread * dot(residuals, residuals)) / Math.max(1, x.length - degree - 1)),
  };
}
