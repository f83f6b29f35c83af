/** Complex vectors here are real and imaginary parts in turn, since this is the hot loop of an extraction. */

const squaredLength = (vector: number[]): number => vector.reduce((sum, part) => sum + part * part, 0);

function removePartAlong(vector: number[], other: number[], otherSquared: number): void {
  let re = 0;
  let im = 0;
  for (let at = 0; at < vector.length; at += 2) {
    re += (other[at] * vector[at] + other[at + 1] * vector[at + 1]) / otherSquared;
    im += (other[at] * vector[at + 1] - other[at + 1] * vector[at]) / otherSquared;
  }
  for (let at = 0; at < vector.length; at += 2) {
    vector[at] -= re * other[at] - im * other[at + 1];
    vector[at + 1] -= re * other[at + 1] + im * other[at];
  }
}

/** A column left with less than this fraction of its squared length depends on the earlier ones, and is skipped. */
const DEPENDENT_COLUMN = 1e-16;

/** Leaves in `vector` the residual of its least-squares fit by the columns, which are overwritten. Modified Gram-Schmidt. */
export function reduceToResidual(vector: number[], columns: number[][]): void {
  const sizes = columns.map(squaredLength);
  columns.forEach((column, index) => {
    const size = squaredLength(column);
    if (size <= DEPENDENT_COLUMN * sizes[index]) return;
    for (let later = index + 1; later < columns.length; later++) removePartAlong(columns[later], column, size);
    removePartAlong(vector, column, size);
  });
}
