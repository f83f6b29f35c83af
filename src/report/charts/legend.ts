import type { Style } from "../plot.js";
import type { Spec } from "./spec.js";
import type { LegendLayout, Theme } from "./theme.js";

/** The channel that colours marks by the name in `field`, with its legend. `symbols` are further legend properties. */
export function colorChannel(
  theme: Theme,
  field: string,
  styles: Style[],
  symbols: Spec = {},
  layoutOnScreen?: LegendLayout,
): Spec {
  const names = styles.map(({ name }) => name);
  return {
    field,
    type: "nominal",
    scale: { domain: names, range: styles.map(({ color }) => color) },
    legend: { title: null, ...theme.legendLayout(names, layoutOnScreen), ...symbols },
  };
}

/** Styles from colours by name. */
export const namedColors = (colors: Record<string, string>): Style[] =>
  Object.entries(colors).map(([name, color]) => ({ name, color }));
