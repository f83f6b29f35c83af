/** Rasterizers fail on shapes far outside the image. Vega only clips them, so they are moved closer or removed here. */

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

/** In pixels, about ten times the plot's size. Moving a point in to this distance barely changes the visible part of its line. */
const MAX_COORDINATE = 4000;
/** A symbol this far outside the plot no longer reaches into it. */
const MARGIN = 20;

function clampPosition(item: SceneItem): void {
  const clamped = (value: number): number => Math.max(-MAX_COORDINATE, Math.min(MAX_COORDINATE, value));
  for (const { start, end, size } of AXES) {
    const [from, to, extent] = [item[start], item[end], item[size]];
    if (typeof from !== "number") continue;
    item[start] = clamped(from);
    if (typeof to === "number") item[end] = clamped(to);
    if (typeof extent === "number") item[size] = clamped(from + extent) - clamped(from);
  }
}

type SceneAxis = (typeof AXES)[number];

/** The lowest and the highest coordinate of a shape's items. Undefined if they have none. */
function extentOf(shape: SceneItem[], { start, end, size }: SceneAxis): [number, number] | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const item of shape) {
    if (item.defined === false) continue;
    for (const coordinate of [item[start], item[end], (item[start] ?? Number.NaN) + (item[size] ?? 0)]) {
      if (!Number.isFinite(coordinate)) continue;
      low = Math.min(low, coordinate as number);
      high = Math.max(high, coordinate as number);
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** Whether the items of one shape all lie beyond the same edge of the plot. */
const isOutside = (shape: SceneItem[], plot: SceneItem): boolean =>
  AXES.some((axis) => {
    const extent = extentOf(shape, axis);
    return extent !== undefined && (extent[1] < -MARGIN || extent[0] > (plot[axis.size] ?? Infinity) + MARGIN);
  });

/** To within half a pixel. */
const isInside = (shape: SceneItem[], plot: SceneItem): boolean =>
  AXES.every((axis) => {
    const [low, high] = extentOf(shape, axis) ?? [0, 0];
    return low > -0.5 && high < (plot[axis.size] ?? -Infinity) + 0.5;
  });

export function trimScene(mark: SceneMark, plot: SceneItem = {}): void {
  if (mark.marktype === "group") {
    for (const group of mark.items) for (const inner of group.items ?? []) trimScene(inner, group.width ? group : plot);
  } else if (mark.clip) {
    const joined = mark.marktype === "line" || mark.marktype === "area";
    if (joined) mark.items = isOutside(mark.items, plot) ? [] : mark.items;
    else mark.items = mark.items.filter((item) => !isOutside([item], plot));
    for (const item of mark.items) clampPosition(item);
    // Each clipped mark costs the rasterizer a layer as large as the image.
    if (joined && isInside(mark.items, plot)) mark.clip = false;
  }
}
