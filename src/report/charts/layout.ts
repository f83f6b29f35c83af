/** The size of a chart, and the arrangement of its panels. */

import type { Spec } from "./spec.js";
import type { AxisLabels, Theme } from "./theme.js";

/** The width and height of a chart of one panel. `height` is as on a screen. */
export const chartSize = (theme: Theme, height = 320): Spec => ({ ...theme.width, height: theme.height(height) });

export interface Panel {
  title: string;
  spec: Spec;
}

/** The size of each panel and the gap between them, as on a screen. */
interface PanelLayout {
  width: number;
  height: number;
  spacing: number;
  yLabels: AxisLabels;
}

/** A chart of several panels, side by side or, in a narrow column, above each other. */
export function panelChart(theme: Theme, panels: Panel[], { width, height, spacing, yLabels }: PanelLayout): Spec {
  return {
    [theme.panels.stacked ? "vconcat" : "hconcat"]: panels.map(({ title, spec }) => ({
      title: { text: title, fontSize: theme.fontSize(13), fontWeight: "normal", anchor: "middle" },
      width: theme.panels.width(width, panels.length, yLabels),
      height: theme.height(height),
      ...spec,
    })),
    spacing: theme.panels.spacing(spacing),
  };
}
