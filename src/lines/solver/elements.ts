/** Biquadratic finite elements on a rectangular mesh. Nodes are numbered along its shorter axis first, for a narrow matrix. */

import { indices } from "../../base/lists.js";
import type { Conductor } from "./cross-section.js";
import type { Mesh } from "./mesh.js";

/** Of a quadratic element of unit length, row by row. */
const STIFFNESS = [7, -8, 1, -8, 16, -8, 1, -8, 7].map((entry) => entry / 3);
const MASS = [4, 2, -1, 2, 16, 2, -1, 2, 4].map((entry) => entry / 30);

/** A node meets those within two steps along each axis. */
const REACH = 2;
const SIDE = 2 * REACH + 1;
export const NEIGHBOURS = SIDE ** 2;

/** A symmetric matrix, as each node's entries for its neighbours. */
export type Stencil = Float64Array;

/** A coefficient at the centre of a cell. */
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

  /** 1 on the nodes of these conductors, and 0 elsewhere. */
  indicator(conductors: Conductor[]): Float64Array {
    const values = new Float64Array(this.size);
    for (const conductor of conductors) {
      const [[left, right], [bottom, top]] = this.axes.map((axis) =>
        conductor[axis].map((at) => 2 * this.mesh[axis].indexOf(at)),
      );
      for (let i = left; i <= right; i++) values.fill(1, i * this.rows + bottom, i * this.rows + top + 1);
    }
    return values;
  }

  /** The matrix of ∫ k·|∇u|² or of ∫ k·u². */
  assemble(of: "gradient" | "value", material: Material): Stencil {
    const [x, y] = this.axes.map((axis) => this.mesh[axis]);
    const stencil = new Float64Array(this.size * NEIGHBOURS);
    for (let i = 0; i + 1 < x.length; i++) {
      for (let j = 0; j + 1 < y.length; j++) {
        const [width, height] = [x[i + 1] - x[i], y[j + 1] - y[j]];
        const [along, across] = [x[i] + width / 2, y[j] + height / 2];
        const k = this.axes[0] === "x" ? material(along, across) : material(across, along);
        const [alongX, alongY, plain] =
          of === "gradient" ? [(k * height) / width, (k * width) / height, 0] : [0, 0, k * width * height];
        for (let pair = 0; pair < 81 && k !== 0; pair++) {
          const inX = Math.floor(pair / 9);
          const inY = pair % 9;
          const a = Math.floor(inX / 3);
          const b = Math.floor(inY / 3);
          const neighbour = ((inX % 3) - a + REACH) * SIDE + (inY % 3) - b + REACH;
          stencil[((2 * i + a) * this.rows + 2 * j + b) * NEIGHBOURS + neighbour] +=
            alongX * STIFFNESS[inX] * MASS[inY] + MASS[inX] * (alongY * STIFFNESS[inY] + plain * MASS[inY]);
        }
      }
    }
    return stencil;
  }

  times(stencil: Stencil, vector: Float64Array): Float64Array {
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
