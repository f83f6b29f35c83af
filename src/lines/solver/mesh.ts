/** A rectangular mesh whose cells grow geometrically away from the conductors' edges. */
import { minBy, smallest } from "../../base/lists.js";
import type { CrossSection } from "./cross-section.js";
import { clearanceOf, etchShiftOf, extentOf, sizeOf } from "./cross-section.js";

/**
 * The size ratio of neighbouring cells. With quadratic elements the error is about 0.1 % on the usual mesh and 0.5 % on
 * the coarse one.
 */
const GROWTH = { usual: 3, coarse: 5 };
/** The work of a mesh above which it is made coarse, and that above which it is refused. Each takes a few seconds. */
const MAX_WORK = { usual: 1e7, coarse: 6e6 };
/** The cell at a sharp edge, as a fraction of the smallest width or clearance. */
const EDGE_CELL = 1 / 200;
/** The decay length of the current that the mesh resolves, as a fraction of the metal's smallest dimension. */
const THINNEST_SKIN = 1 / 16;
/** The mesh ends this many times the metal's extent away, where a dipole's field has no energy left. */
const BOUNDARY_DISTANCE = 25;
/** Mesh lines closer than this fraction of a cell are merged, to avoid degenerate cells. */
const MIN_LINE_SPACING = 1e-4;

/** A coordinate that must be a mesh line, and the size of the cells beside it. */
interface RequiredLine {
  at: number;
  cell: number;
}

/**
 * The mesh lines along one axis. As the geometry changes, a new line always first appears at the position of an
 * existing one, so the results change smoothly.
 */
function gradedLines(wanted: RequiredLine[], growth: number): number[] {
  const cellAt = (place: number): number =>
    smallest(wanted.map(({ at, cell }) => cell + (growth - 1) * Math.abs(place - at)));
  const marks = [...new Set(wanted.map(({ at }) => at))].sort((a, b) => a - b);
  const between = marks.slice(1).flatMap((to, index) => {
    const from = marks[index];
    const middle = (from + to) / 2 + (cellAt(to) - cellAt(from)) / (2 * (growth - 1));
    const lines = [middle];
    for (let at = from + cellAt(from); at < middle; at += cellAt(at)) lines.push(at);
    for (let at = to - cellAt(to); at > middle; at -= cellAt(at)) lines.push(at);
    return lines
      .sort((a, b) => a - b)
      .filter((at, place) => Math.min(at - (lines[place - 1] ?? from), to - at) > MIN_LINE_SPACING * cellAt(at));
  });
  return [...marks, ...between].sort((a, b) => a - b);
}

export interface Mesh {
  x: number[];
  y: number[];
  /** The thinnest skin that it resolves, as a decay length. */
  skin: number;
  coarse: boolean;
  /** How far a node is moved along x, so that the mesh follows sloping edges. */
  shiftAt(x: number, y: number): number;
}

/** In proportion to the operations of a factorization. */
const workOf = ({ x, y }: Mesh): number => x.length * y.length * Math.min(x.length, y.length) ** 2;

export function meshOf(section: CrossSection): Mesh {
  const { conductors, layers, cover = [] } = section;
  const [strip, ...returns] = conductors;
  const feature = smallest([
    // The gap of a pair.
    2 * strip.x[0] || Infinity,
    ...conductors.map(({ x }) => (x[0] === 0 ? 2 : 1) * sizeOf(x)),
    ...returns.map((other) => clearanceOf(strip, other)),
  ]);
  const skin = THINNEST_SKIN * Math.min(feature, sizeOf(strip.y) || Infinity);
  const finest = Math.min(EDGE_CELL * feature, skin);
  // An edge far from the strip holds little charge and current, so its cells may be large.
  const edgeCell = (at: number, inner: number): number => finest * Math.max(1, at / inner) ** 2;
  const far = BOUNDARY_DISTANCE * extentOf(section);
  const [x, y]: RequiredLine[][] = [
    [0, far],
    [-far, far],
  ].map((ends) => ends.map((at) => ({ at, cell: Infinity })));
  for (const conductor of conductors) {
    const [left, right] = conductor.x;
    const outer = edgeCell(right, Math.max(left, strip.x[1] + clearanceOf(strip, conductor)));
    x.push(
      { at: right, cell: Math.min(outer, sizeOf(conductor.x) / 10) },
      ...(left > 0 ? [{ at: left, cell: finest }] : []),
    );
    // Current flows on the face of a plane that is turned to the strip.
    const facing = minBy(conductor.y, Math.abs);
    for (const at of conductor.y)
      y.push({ at, cell: conductor.role === "plane" ? Math.min(outer, at === facing ? skin : Infinity) : finest });
  }
  for (const at of layers.flatMap((layer) => layer.y)) if (Math.abs(at) < far) y.push({ at, cell: Infinity });
  for (const [axis, lines] of [["x", x] as const, ["y", y] as const])
    for (const at of cover.flatMap((box) => box[axis]))
      if (Math.abs(at) < far && lines.every((line) => Math.abs(line.at - at) > MIN_LINE_SPACING * finest))
        lines.push({ at, cell: Infinity });
  const graded = (growth: number): Mesh => ({
    x: gradedLines(x, growth),
    y: gradedLines(y, growth),
    skin,
    coarse: growth > GROWTH.usual,
    shiftAt: etchShiftOf(section),
  });
  const usual = graded(GROWTH.usual);
  return workOf(usual) <= MAX_WORK.usual ? usual : graded(GROWTH.coarse);
}

export function isTooLarge(section: CrossSection): boolean {
  const mesh = meshOf(section);
  return mesh.coarse && workOf(mesh) > MAX_WORK.coarse;
}
