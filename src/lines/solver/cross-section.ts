/** A line's cross-section as the solver takes it: the right half, in metres, with y = 0 under the strip. */
import { largest } from "../../base/lists.js";

export interface Conductor {
  /** From left to right, and from bottom to top. A thin conductor has no height. */
  x: [number, number];
  y: [number, number];
  /** The strip carries the signal. All others are joined, and carry its return. */
  role: "strip" | "ground" | "plane";
}

/** A dielectric layer of infinite width. Its bottom or top may be infinitely far. */
export interface Layer {
  y: [number, number];
  /** A fixed relative permittivity. The substrate has none, since its permittivity is complex and changes with frequency. */
  permittivity?: number;
}

export interface CrossSection {
  /** The strip first. */
  conductors: Conductor[];
  /** Air is everywhere else. */
  layers: Layer[];
}

export const sizeOf = ([from, to]: [number, number]): number => to - from;

/** The distance between two conductors. */
export function clearanceOf(a: Conductor, b: Conductor): number {
  const apart = (axis: "x" | "y"): number => Math.max(0, a[axis][0] - b[axis][1], b[axis][0] - a[axis][1]);
  return Math.hypot(apart("x"), apart("y"));
}

/** The half-width or the height of all the metal, whichever is more. */
export const extentOf = ({ conductors }: CrossSection): number =>
  largest(conductors.flatMap(({ x, y }) => [x[1], ...y.map(Math.abs)]));
