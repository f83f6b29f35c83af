/** A line's cross-section as the solver takes it: the right half, in metres, with y = 0 under the strip. */
import { largest } from "../../base/lists.js";
import { interpolate } from "../../math/grid.js";

/** From left to right, and from bottom to top. */
export type Box = Record<"x" | "y", [number, number]>;

/** A thin conductor has no height. */
export interface Conductor extends Box {
  /** The strip carries the signal. All others are joined, and carry its return. */
  role: "strip" | "ground" | "plane";
}

/** A dielectric layer of infinite width. Its bottom or top may be infinitely far. */
export interface Layer {
  y: [number, number];
  /** A fixed relative permittivity. The substrate has none, since its permittivity is complex and changes with frequency. */
  permittivity?: number;
}

/** The metal alone, which decides the magnetic field. */
export interface Metal {
  /** The strip first. One that does not start at x = 0 is half of a pair. */
  conductors: Conductor[];
  /** Whether the two strips of a pair carry opposite signals. */
  isOdd?: boolean;
  /** By how much etching has moved each edge of the strip's layer inwards at its top. The boxes are those of its foot. */
  undercut?: number;
}

export interface CrossSection extends Metal {
  /** Air is everywhere else. */
  layers: Layer[];
  /** Where a second dielectric is: a solder mask, or a stripline's upper one. It leans with the metal's edges. */
  cover?: Box[];
}

export const sizeOf = ([from, to]: [number, number]): number => to - from;

/** The distance between two conductors. */
export function clearanceOf(a: Conductor, b: Conductor): number {
  const apart = (axis: "x" | "y"): number => Math.max(0, a[axis][0] - b[axis][1], b[axis][0] - a[axis][1]);
  return Math.hypot(apart("x"), apart("y"));
}

/** The half-width or the height of all the metal, whichever is more. */
export const extentOf = ({ conductors }: Metal): number =>
  largest(conductors.flatMap(({ x, y }) => [x[1], ...y.map(Math.abs)]));

/**
 * How far etching moves a point along x. It takes each box of the strip's layer to a trapezoid, stretches the space
 * between them to suit, and leaves the planes as they are.
 */
export function etchShiftOf({ conductors, undercut = 0 }: Metal): (x: number, y: number) => number {
  if (undercut === 0) return () => 0;
  const edges = conductors.flatMap(({ x: [left, right], role }) =>
    role === "plane" ? [] : [...(left > 0 ? [[left, undercut]] : []), [right, -undercut]],
  );
  const [outermost] = edges[edges.length - 1];
  const side = largest(conductors.map(({ x }) => x[1]));
  const knots = [[0, 0], ...edges, ...(side > outermost ? [[side, 0]] : [])];
  const [places, shifts] = [0, 1].map((column) => knots.map((knot) => knot[column]));
  const thickness = sizeOf(conductors[0].y);
  return (x, y) => interpolate(places, shifts, x) * Math.max(0, Math.min(1, y / thickness));
}
