/** What surrounds a chart: its title, fonts and margins. */

import { oneLine } from "../../base/text.js";
import { INK } from "../palette.js";
import type { Figure, Spec } from "../presenter.js";
import type { Theme } from "./theme.js";
import { interactiveView, type View } from "./view.js";

export const FONT = "DejaVu Sans";

const configOf = ({ fontSize, spacing }: Theme): Spec => ({
  font: FONT,
  background: "white",
  padding: spacing.padding,
  view: { stroke: "#e8e8e8" },
  title: {
    anchor: "start",
    frame: "group",
    fontSize: fontSize(15),
    color: INK,
    subtitleFontSize: fontSize(11),
    subtitleColor: "#555555",
    subtitlePadding: 5,
    offset: 10,
  },
  axis: {
    labelFontSize: fontSize(12),
    titleFontSize: fontSize(13),
    titleFontWeight: "normal",
    ...spacing.axis,
    gridColor: "#e8e8e8",
    domainColor: "#444444",
    tickColor: "#444444",
    labelFlush: false,
  },
  legend: {
    orient: "bottom",
    labelFontSize: fontSize(12),
    titleFontSize: fontSize(12),
    titleFontWeight: "normal",
    ...spacing.legend,
    symbolLimit: 60,
    layout: { bottom: { direction: "vertical", margin: 6 } },
  },
});

/** Cuts a note to the 110 characters that fit above a chart. */
const shortened = (note: string): string => oneLine(note).replace(/^(.{109}).{2,}$/u, "$1…");

/** A figure as a complete specification. `notes` stand under its title, and say where its numbers come from. */
export function framed({ title, chart }: Figure, notes: string[], view: View = interactiveView("screen")): Spec {
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v6.json",
    ...(view.theme.hasTitle ? { title: { text: oneLine(title), subtitle: notes.map(shortened) } } : {}),
    ...chart(view),
    config: configOf(view.theme),
  };
}
