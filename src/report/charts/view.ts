import type { FigureSize } from "../figure-sizes.js";
import { THEMES, type Theme } from "./theme.js";

export type AxisKey = "x" | "y";
export type AxisRange = [number, number];

/** Everything that a chart is built from, other than its data. */
export interface View {
  theme: Theme;
  /** The ranges that the user's `figures` block asks for, in SI units. */
  ranges: Partial<Record<AxisKey, AxisRange>>;
  /** False for an image, which needs no invisible marks to show tooltips. */
  interactive: boolean;
}

export const interactiveView = (size: FigureSize): View => ({ theme: THEMES[size], ranges: {}, interactive: true });
export const imageView = (size: FigureSize): View => ({ ...interactiveView(size), interactive: false });
