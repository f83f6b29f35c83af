/** What all charts share: size, type, axes and zoom. */

import { oneLine } from "../../base/text.js";
import { isMapping } from "../../schema/fields.js";
import { INK } from "../palette.js";
import type { Axis } from "../plot.js";
import type { Figure, Spec } from "../presenter.js";

const WIDTH = 640;
const HEIGHT = 320;
export const FONT = "DejaVu Sans";

/** Marks a layer that only catches the pointer, and that a still image leaves out. */
export const POINTER_LAYER = "pointer";

export const zoom = (name = "zoom"): Spec[] => [{ name, select: "interval", bind: "scales" }];

/** Seven digits are more than a figure shows, and keep the page small. */
export const shown = (axis: Axis, value: number): number => Number((value / (axis.factor ?? 1)).toPrecision(7));

/** Round values for a log axis: every 1, 2 and 5 over a short range, and decades over a long one. */
export function logTicks(low: number, high: number): number[] {
  const decades = Math.log10(high / low);
  const digits =
    decades > 3.2
      ? [1]
      : decades > 1.4
        ? [1, 2, 5]
        : decades > 0.7
          ? [1, 1.5, 2, 3, 5, 7]
          : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power += Math.ceil(decades / 9) || 1) {
    ticks.push(...digits.map((digit) => Number(`${digit}e${power}`)));
  }
  return ticks.filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
}

const NUMBER_LABEL =
  "datum.value !== 0 && (abs(datum.value) < 1e-4 || abs(datum.value) >= 1e6) ? format(datum.value, '.6~e') : format(datum.value, '.9~r')";

/** The axis that each channel was made for, so that its range can be changed later. */
const AXIS_OF = new WeakMap<object, Axis>();

/** A chart with another range on one axis. Undefined if it has no such axis, or that cannot show the range. */
export function withRange(spec: Spec, key: "x" | "y", range: [number, number]): Spec | undefined {
  let changed = false;
  const visit = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.map(visit);
    if (!isMapping(node)) return node;
    const entries = Object.entries(node).map(([name, child]) => {
      const axis = name === key && isMapping(child) && isMapping(child.scale) ? AXIS_OF.get(child.scale) : undefined;
      if (!axis || (axis.log && range[0] <= 0))
        return [name, name === "data" || name === "scale" ? child : visit(child)];
      changed = true;
      return [name, { ...(child as Spec), ...channel(String((child as Spec).field), axis, range) }];
    });
    return Object.fromEntries(entries);
  };
  const result = visit(spec) as Spec;
  return changed ? result : undefined;
}

export function channel(field: string, axis: Axis, range: [number, number]): Spec {
  const domain = range.map((end) => shown(axis, end));
  const ticks = axis.log ? logTicks(domain[0], domain[1]) : [];
  const scale = { type: axis.log ? "log" : "linear", domain, nice: false, ...(axis.log ? {} : { zero: false }) };
  AXIS_OF.set(scale, axis);
  return {
    field,
    type: "quantitative",
    scale,
    axis: {
      title: oneLine(axis.title),
      labelExpr: NUMBER_LABEL,
      ...(ticks.length > 1 ? { values: ticks } : { tickCount: 8, ...(axis.whole ? { tickMinStep: 1 } : {}) }),
    },
  };
}

export const tip = (field: string, title: string): Spec => ({
  field,
  type: "quantitative",
  title: oneLine(title),
  format: ".5~g",
});

const CONFIG = {
  font: FONT,
  background: "white",
  padding: 14,
  view: { stroke: "#e8e8e8" },
  title: {
    anchor: "start",
    frame: "group",
    fontSize: 15,
    color: INK,
    subtitleFontSize: 11,
    subtitleColor: "#555555",
    subtitlePadding: 5,
    offset: 10,
  },
  axis: {
    labelFontSize: 12,
    titleFontSize: 13,
    titleFontWeight: "normal",
    titlePadding: 8,
    gridColor: "#e8e8e8",
    domainColor: "#444444",
    tickColor: "#444444",
    labelFlush: false,
  },
  legend: {
    orient: "bottom",
    labelFontSize: 12,
    titleFontSize: 12,
    titleFontWeight: "normal",
    labelLimit: 260,
    titleLimit: 320,
    rowPadding: 4,
    symbolLimit: 60,
    layout: { bottom: { direction: "vertical", margin: 6 } },
  },
};

/** A figure as a complete specification. `notes` stand under its title, and say where its numbers come from. */
export function framed({ title, spec }: Figure, notes: string[]): Spec {
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v6.json",
    title: { text: oneLine(title), subtitle: notes.map((note) => oneLine(note).replace(/^(.{109}).{2,}$/u, "$1…")) },
    ...("hconcat" in spec ? {} : { width: WIDTH, height: HEIGHT }),
    ...spec,
    config: CONFIG,
  };
}
