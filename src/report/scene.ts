/** Rasterizers fail on shapes far outside the image. Vega only clips them, so they are pulled in or left out here. */
import { largest, smallest } from "../base/lists.js";

type SceneItem = Partial<Record<"x" | "y" | "x2" | "y2" | "width" | "height", number>> & {
  /** False for a gap in a line. */
  defined?: boolean;
  items?: SceneMark[];
};

export interface SceneMark {
  marktype: string;
  clip?: unknown;
  items: SceneItem[];
}

const AXES = [
  { start: "x", end: "x2", size: "width" },
  { start: "y", end: "y2", size: "height" },
] as const;

/** In pixels, some ten times the plot. A line to a point this far out leaves the plot within a hair of where it should. */
const FARTHEST = 4000;
/** A symbol this far outside the plot no longer reaches into it. */
const MARGIN = 20;

function pullIn(item: SceneItem): void {
  const near = (value: number): number => Math.max(-FARTHEST, Math.min(FARTHEST, value));
  for (const { start, end, size } of AXES) {
    const [from, to, extent] = [item[start], item[end], item[size]];
    if (typeof from !== "number") continue;
    item[start] = near(from);
    if (typeof to === "number") item[end] = near(to);
    if (typeof extent === "number") item[size] = near(from + extent) - near(from);
  }
}

/** Whether the items of one shape all lie beyond the same edge of the plot. */
function isOutside(shape: SceneItem[], plot: SceneItem): boolean {
  return AXES.some(({ start, end, size }) => {
    const places = shape
      .filter(({ defined }) => defined !== false)
      .flatMap((item) => [item[start], item[end], (item[start] ?? Number.NaN) + (item[size] ?? 0)])
      .filter((place): place is number => Number.isFinite(place));
    return places.length > 0 && (largest(places) < -MARGIN || smallest(places) > (plot[size] ?? Infinity) + MARGIN);
  });
}

export function trimScene(mark: SceneMark, plot: SceneItem = {}): void {
  if (mark.marktype === "group") {
    for (const group of mark.items) for (const inner of group.items ?? []) trimScene(inner, group.width ? group : plot);
  } else if (mark.clip) {
    const joined = mark.marktype === "line" || mark.marktype === "area";
    if (joined) mark.items = isOutside(mark.items, plot) ? [] : mark.items;
    else mark.items = mark.items.filter((item) => !isOutside([item], plot));
    for (const item of mark.items) pullIn(item);
  }
}
