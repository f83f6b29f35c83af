/** Biquadratic finite elements on a mesh of rows and columns. Nodes are numbered along its shorter axis first, for a narrow matrix. */

import { indices } from "../../base/lists.js";
import type { Integral } from "./cell-matrix.js";
import { rectangleMatrix, trapezoidMatrix } from "./cell-matrix.js";
import type { Box } from "./cross-section.js";
import type { Mesh } from "./mesh.js";

/** A node meets those within two steps along each axis. */
const REACH = 2;
const SIDE = 2 * REACH + 1;
export const NEIGHBOURS = SIDE ** 2;

/** A symmetric matrix, as each node's entries for its neighbours. */
export type MeshStencil = Float64Array;

/** A coefficient at the centre of a cell, before any etching moves it. */
export type Material = (x: number, y: number) => number;

export class Elements {
  /** Node i along the first and j along the second has the number i·rows + j. */
  private readonly axes: ("x" | "y")[];
  private readonly rows: number;
  readonly size: number;
  /** By how much each neighbour's number differs from the node's. */
  readonly offsets: Int32Array;

  constructor(readonly mesh: Mesh) {
    this.axes = mesh.x.length < mesh.y.length ? ["y", "x"] : ["x", "y"];
    const [columns, rows] = this.axes.map((axis) => 2 * mesh[axis].length - 1);
    [this.rows, this.size] = [rows, rows * columns];
    this.offsets = Int32Array.from(
      indices(NEIGHBOURS),
      (at) => (Math.floor(at / SIDE) - REACH) * this.rows + (at % SIDE) - REACH,
    );
  }

  /** 1 on the nodes of these boxes, and 0 elsewhere. */
  indicator(boxes: Box[]): Float64Array {
    const values = new Float64Array(this.size);
    for (const box of boxes) {
      const [[left, right], [bottom, top]] = this.axes.map((axis) =>
        box[axis].map((at) => 2 * this.mesh[axis].indexOf(at)),
      );
      for (let i = left; i <= right; i++) values.fill(1, i * this.rows + bottom, i * this.rows + top + 1);
    }
    return values;
  }

  /** The matrix of ∫ k·|∇u|² or of ∫ k·u². */
  assemble(of: Integral, material: Material): MeshStencil {
    const { x, y, shiftAt } = this.mesh;
    const [first, second] = this.axes.map((axis) => this.mesh[axis].length - 1);
    const isXFirst = this.axes[0] === "x";
    const stencil = new Float64Array(this.size * NEIGHBOURS);
    const matrix = new Float64Array(81);
    // For each of a cell's nodes, its number and its place in a stencil, both counted from the cell's first node.
    const [nodes, places] = [this.rows, SIDE].map((step) =>
      indices(9).map((node) => Math.floor(node / 3) * step + (node % 3)),
    );
    for (let a = 0; a < first; a++) {
      for (let b = 0; b < second; b++) {
        const [i, j] = isXFirst ? [a, b] : [b, a];
        const k = material((x[i] + x[i + 1]) / 2, (y[j] + y[j + 1]) / 2);
        if (k === 0) continue;
        const [left, right] = [shiftAt(x[i], y[j]), shiftAt(x[i + 1], y[j])];
        const [width, height] = [x[i + 1] - x[i] + (right - left), y[j + 1] - y[j]];
        const lean: [number, number] = [shiftAt(x[i], y[j + 1]) - left, shiftAt(x[i + 1], y[j + 1]) - right];
        if (lean[0] !== 0 || lean[1] !== 0) trapezoidMatrix(matrix, of, k, { width, height, lean }, isXFirst);
        else rectangleMatrix(matrix, of, k, isXFirst ? [width, height] : [height, width]);
        for (let row = 0; row < 9; row++) {
          const itself = (2 * (a * this.rows + b) + nodes[row]) * NEIGHBOURS + (NEIGHBOURS >> 1);
          for (let column = 0; column < 9; column++)
            stencil[itself + places[column] - places[row]] += matrix[9 * row + column];
        }
      }
    }
    return stencil;
  }

  times(stencil: MeshStencil, vector: Float64Array): Float64Array {
    const { size, offsets } = this;
    const product = new Float64Array(size);
    for (let node = 0; node < size; node++) {
      const first = node * NEIGHBOURS;
      if (stencil[first + (NEIGHBOURS >> 1)] === 0) continue;
      let total = 0;
      for (let at = 0; at < NEIGHBOURS; at++) {
        const entry = stencil[first + at];
        if (entry !== 0) total += entry * vector[node + offsets[at]];
      }
      product[node] = total;
    }
    return product;
  }
}
