/** Finds a clear place beside each curve for its name. All positions are in pixels, from the plot's top left corner. */

import { indices, minBy } from "../../base/lists.js";
import { bracket } from "../../math/grid.js";

export interface Point {
  x: number;
  y: number;
}

export interface LabelledCurve {
  /** From left to right. The curve is broken at a null. */
  path: (Point | null)[];
  /** Left out for a curve that is only to be kept clear of. */
  text?: string;
}

/** A label is centred `offset` pixels below one point of its curve. */
export interface LabelPlace {
  at: number;
  offset: number;
}

interface Canvas {
  width: number;
  height: number;
  fontSize: number;
}

/** The width of an average character, and the height of a label with the space around it, in font sizes. */
const LABEL = { character: 0.6, height: 1.25 };
/** How many points of a curve are tried, and how many distances from each, in label heights. */
const TRIED = { points: 40, distances: [0.7, 1.1, 1.6] };
/** Where along a curve a label is best placed, as a part of the plot's width. */
const BEST_PLACE = 0.7;

interface LabelBox {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** A path's straight pieces from left to right, and the x at which each ends. A lone point is a piece too. */
interface Segments {
  pieces: { from: Point; to: Point }[];
  ends: number[];
}

function segmentsOf({ path }: LabelledCurve): Segments {
  const pieces = path.flatMap((to, at) => (to ? [{ from: (at > 0 && path[at - 1]) || to, to }] : []));
  return { pieces, ends: pieces.map(({ to }) => to.x) };
}

/** How far a path stays above or below a box, over the box's width. It is 0 if it enters, and infinite if it is not there. */
function clearanceOf({ pieces, ends }: Segments, { left, right, top, bottom }: LabelBox): number {
  let least = Infinity;
  for (let at = bracket(ends, left).low; at < pieces.length && least > 0; at++) {
    const { from, to } = pieces[at];
    if (to.x < left) continue;
    if (from.x > right) break;
    const slope = (to.y - from.y) / (to.x - from.x);
    const a = from.x < left ? from.y + slope * (left - from.x) : from.y;
    const b = to.x > right ? to.y - slope * (to.x - right) : to.y;
    least = Math.min(least, Math.max(0, top - Math.max(a, b), Math.min(a, b) - bottom));
  }
  return least;
}

const overlap = (a: LabelBox, b: LabelBox): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Undefined for a curve that has no place where its label would be clear of all curves, and nearest to its own. */
export function placeLabels(curves: LabelledCurve[], { width, height, fontSize }: Canvas): (LabelPlace | undefined)[] {
  const [taken, segments]: [LabelBox[], Segments[]] = [[], curves.map(segmentsOf)];
  return curves.map(({ path, text }, which) => {
    if (text === undefined) return undefined;
    const [halfWidth, tall] = [(LABEL.character * fontSize * text.length) / 2 + 2, LABEL.height * fontSize];
    const tried = new Set(
      indices(TRIED.points + 1).map((step) => Math.round((step * (path.length - 1)) / TRIED.points)),
    );
    const places = [...tried].flatMap((at) =>
      [-1, 1].flatMap((side) =>
        TRIED.distances.flatMap((distance) => {
          const [point, offset] = [path[at], side * distance * tall];
          if (!point || point.y < 0 || point.y > height) return [];
          const middle = point.y + offset;
          const box = {
            left: point.x - halfWidth,
            right: point.x + halfWidth,
            top: middle - tall / 2,
            bottom: middle + tall / 2,
          };
          if (box.left < 0 || box.right > width || box.top < 0 || box.bottom > height) return [];
          const own = clearanceOf(segments[which], box);
          if (own === 0 || taken.some((other) => overlap(box, other))) return [];
          const nearest = Math.min(
            ...segments.map((other, index) => (index === which ? Infinity : clearanceOf(other, box))),
          );
          // A curve that coincides with this one may be as near, to within a pixel or two.
          if (nearest === 0 || nearest < own - 2) return [];
          // Best is close to its curve, towards the right, and with no other curve nearly as close.
          const cost = own / tall + Math.abs(point.x / width - BEST_PLACE) + (nearest < own + tall / 2 ? 2 : 0);
          return [{ at, offset, box, cost }];
        }),
      ),
    );
    if (places.length === 0) return undefined;
    const { at, offset, box } = minBy(places, ({ cost }) => cost);
    taken.push(box);
    return { at, offset };
  });
}
