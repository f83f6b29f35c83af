/** The 9 by 9 matrix of one biquadratic element. Node (a, b), with a along the first axis and b along the second, is number 3a + b. */

/** ∫ |∇u|² or ∫ u². */
export type Integral = "gradient" | "value";

/** Of a quadratic element of unit length, row by row. */
const STIFFNESS = [7, -8, 1, -8, 16, -8, 1, -8, 7].map((entry) => entry / 3);
const MASS = [4, 2, -1, 2, 16, 2, -1, 2, 4].map((entry) => entry / 30);

/** Fills `matrix` for a rectangle of coefficient k, whose width is along the first axis. */
export function rectangleMatrix(matrix: Float64Array, of: Integral, k: number, [width, height]: number[]): void {
  const [alongX, alongY, plain] =
    of === "gradient" ? [(k * height) / width, (k * width) / height, 0] : [0, 0, k * width * height];
  for (let row = 0; row < 9; row++)
    for (let column = 0; column < 9; column++) {
      const inX = 3 * Math.floor(row / 3) + Math.floor(column / 3);
      const inY = 3 * (row % 3) + (column % 3);
      matrix[9 * row + column] =
        alongX * STIFFNESS[inX] * MASS[inY] + MASS[inX] * (alongY * STIFFNESS[inY] + plain * MASS[inY]);
    }
}

/** Gauss's three points on 0 to 1, each with the three shape functions and their slopes there. */
const GAUSS_POINTS = [-1, 0, 1].map((side) => {
  const at = (1 + side * Math.sqrt(0.6)) / 2;
  return {
    at,
    weight: side === 0 ? 4 / 9 : 5 / 18,
    shapes: [(1 - at) * (1 - 2 * at), 4 * at * (1 - at), at * (2 * at - 1)],
    slopes: [4 * at - 3, 4 - 8 * at, 4 * at - 1],
  };
});

/** A cell with a level bottom and top. `lean` is how far the top of its left side, and of its right, lies along x from the foot. */
export interface Trapezoid {
  width: number;
  height: number;
  lean: [number, number];
}

/** Fills `matrix` for a trapezoid of coefficient k, by mapping the unit square onto it. */
export function trapezoidMatrix(
  matrix: Float64Array,
  of: Integral,
  k: number,
  cell: Trapezoid,
  isXFirst: boolean,
): void {
  const [{ width, height }, [left, right]] = [cell, cell.lean];
  const [value, byX, byY] = [0, 1, 2].map(() => new Float64Array(9));
  matrix.fill(0);
  for (const across of GAUSS_POINTS)
    for (const up of GAUSS_POINTS) {
      const [localWidth, lean] = [width + up.at * (right - left), left + across.at * (right - left)];
      for (let node = 0; node < 9; node++) {
        const [a, b] = isXFirst ? [Math.floor(node / 3), node % 3] : [node % 3, Math.floor(node / 3)];
        value[node] = across.shapes[a] * up.shapes[b];
        byX[node] = (across.slopes[a] * up.shapes[b]) / localWidth;
        byY[node] = (across.shapes[a] * up.slopes[b] - lean * byX[node]) / height;
      }
      const weight = k * across.weight * up.weight * localWidth * height;
      for (let row = 0; row < 9; row++)
        for (let column = 0; column < 9; column++)
          matrix[9 * row + column] +=
            weight * (of === "value" ? value[row] * value[column] : byX[row] * byX[column] + byY[row] * byY[column]);
    }
}
