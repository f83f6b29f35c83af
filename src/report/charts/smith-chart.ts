/** Reflections on a Smith chart, with the ellipse that holds each marked one at 95 %. */

import { indices, isPresent, largest, thinned } from "../../base/lists.js";
import { oneLine, sentences, significant } from "../../base/text.js";
import type { Complex } from "../../math/complex.js";
import { abs, add, complex, div, ONE, PARTS, polar, scale, sub } from "../../math/complex.js";
import { NORMAL_95_IN_A_PLANE } from "../../math/coverage.js";
import { INK } from "../palette.js";
import type { Style } from "../plot.js";
import type { Chart, Spec } from "../presenter.js";
import { chartSize } from "./layout.js";
import { colorChannel } from "./legend.js";
import type { View } from "./view.js";

interface SmithMark {
  value: Complex;
  label: string;
  /** The standard uncertainties of the real and the imaginary part, and their correlation. */
  spread?: { sigmas: Complex; correlation: number };
}

export interface SmithTrace extends Style {
  /** The curve is broken at a null. */
  values: (Complex | null)[];
  marks: SmithMark[];
}

/** Small reflections get the middle of the chart alone. Each radius has its lines of constant r and x. */
const GRIDS = [
  { radius: 0.03, r: [0.96, 0.98, 1, 1.02, 1.04], x: [0.02, 0.04] },
  { radius: 0.1, r: [0.9, 1, 1.1], x: [0.05, 0.1, 0.15] },
  { radius: 0.3, r: [0.6, 0.8, 1, 1.2, 1.5], x: [0.2, 0.4] },
  { radius: 1, r: [0.2, 0.5, 1, 2, 5], x: [0.2, 0.5, 1, 2, 5] },
];
/** Ellipses are enlarged by the greatest of these factors that keeps them within this part of the radius. */
const MAGNIFICATIONS = [1, 2, 5, 10, 20, 50, 100];
const LARGEST_ELLIPSE = 0.14;
const MAX_POINTS = 1600;
const GRID_COLOR = "#cfcfcf";

const reflectionOf = (r: number, x: number): Complex => div(sub(complex(r, x), ONE), add(complex(r, x), ONE));
const around = (count: number): number[] => indices(count + 1).map((step) => (2 * Math.PI * step) / count);

/** The part of a grid line that lies within the radius. `at` gives its point for any number from `from` to `to`. */
function within(radius: number, at: (position: number) => Complex, from: number, to: number): Complex[] {
  const inside = (position: number): boolean => abs(at(position)) <= radius * (1 + 1e-9);
  const fine = indices(4001).map((step) => from + ((to - from) * step) / 4000);
  return thinned(fine.filter(inside), 60).map(at);
}

/** Lines of constant r and of constant x, each with a label and its place. */
function gridLines({ radius, r, x }: (typeof GRIDS)[number]): { path: Complex[]; label: string; at: Complex }[] {
  const ofR = r.map((resistance) => ({
    path: within(
      radius,
      (angle) => reflectionOf(resistance, (1 + resistance) * Math.tan(angle)),
      -Math.PI / 2,
      Math.PI / 2,
    ),
    label: String(resistance),
    at: add(reflectionOf(resistance, 0), complex(0, 0.04 * radius)),
  }));
  const ofX = [0, ...x, ...x.map((reactance) => -reactance)].map((reactance) => {
    const path = within(radius, (angle) => reflectionOf(Math.tan(angle), reactance), 0, Math.PI / 2);
    return { path, label: reactance ? `${reactance}j`.replace("-", "−") : "", at: scale(path[0], 1.11) };
  });
  return [...ofR, ...ofX];
}

/** From the mark's value to each point of its ellipse. */
function ellipseOf({ spread }: SmithMark): Complex[] {
  if (!spread) return [];
  const [{ re, im }, { correlation }] = [scale(spread.sigmas, NORMAL_95_IN_A_PLANE), spread];
  const independent = Math.sqrt(Math.max(0, 1 - correlation ** 2));
  return around(36).map((angle) =>
    complex(re * Math.cos(angle), im * (correlation * Math.cos(angle) + independent * Math.sin(angle))),
  );
}

const place = ({ re, im }: Complex): { re: number; im: number } => ({
  re: Number(re.toPrecision(5)),
  im: Number(im.toPrecision(5)),
});

/** Rows for a line mark: one path for each list, and a new one after each gap. */
function pathRows(paths: { series?: string; values: (Complex | null)[] }[]): object[] {
  let path = 0;
  return paths.flatMap(({ series, values }) =>
    [null, ...values].flatMap((value, order) => {
      if (!value) path++;
      return value ? [{ ...place(value), series, path, order }] : [];
    }),
  );
}

/** A label takes about this much room, in radii. */
const LABEL_ROOM = { re: 0.5, im: 0.11 };

/** The marks' labels, less any that would lie on an earlier one. */
function labelRows(marks: SmithMark[], radius: number): object[] {
  const shown: SmithMark[] = [];
  for (const mark of marks) {
    const isClear = ({ value }: SmithMark): boolean =>
      PARTS.some((part) => Math.abs(value[part] - mark.value[part]) > LABEL_ROOM[part] * radius);
    if (shown.every(isClear)) shown.push(mark);
  }
  // Where all the marks lie in one place, a label would pass for that of all of them.
  return (shown.length > 1 || marks.length === 1 ? shown : []).map(({ value, label }) => ({ ...place(value), label }));
}

/** `note` says in words what the chart's scale and its ellipses are. */
export function smithChart(traces: SmithTrace[]): Chart & { note: string } {
  const marks = traces.flatMap(({ name, marks: own }) => own.map((mark) => ({ ...mark, series: oneLine(name) })));
  const reach = largest(traces.flatMap(({ values }) => values.filter(isPresent).map(abs)));
  const widest = largest([0, ...marks.flatMap(ellipseOf).map(abs)]);
  const grid = GRIDS.find(({ radius }) => reach + widest <= radius) ?? GRIDS[GRIDS.length - 1];
  const magnification = MAGNIFICATIONS.findLast((factor) => factor * widest <= LARGEST_ELLIPSE * grid.radius) ?? 1;
  const ellipseName = `95 % ellipse${magnification > 1 ? `, ${magnification} times its size` : ""}`;
  const lines = gridLines(grid);
  const rim = (radius: number): Complex[] => around(120).map((angle) => polar(radius, angle));

  const chart = ({ theme }: View): Spec => {
    // A map's projection keeps a circle round at any width of the chart, which two axes would not.
    const position = {
      longitude: { field: "re", type: "quantitative" },
      latitude: { field: "im", type: "quantitative" },
    };
    const along = { ...position, detail: { field: "path" }, order: { field: "order" } };
    const styles = traces.map((trace) => ({ ...trace, name: oneLine(trace.name) }));
    const color = colorChannel(theme, "series", styles, {
      ...theme.legendSymbols.curve,
      symbolStrokeWidth: undefined,
      symbolOpacity: 1,
    });
    const widths = styles.map(({ thin }) => theme.strokeWidth(thin ? 1.1 : 2.4));
    const strokeWidth = {
      ...color,
      type: "ordinal",
      scale: { type: "ordinal", domain: styles.map(({ name }) => name), range: widths },
    };
    const line = (width: number, more: Spec = {}): Spec => ({
      type: "line",
      strokeWidth: theme.strokeWidth(width),
      ...more,
    });
    const text = (values: object[], more: Spec): Spec => ({
      data: { values },
      mark: { type: "text", fontSize: theme.fontSize(11), ...more },
      encoding: { ...position, text: { field: "label" } },
    });
    const ellipses = marks.map((mark) => ({
      series: mark.series,
      values: ellipseOf(mark).map((offset) => add(mark.value, scale(offset, magnification))),
    }));
    const curves = traces.map(({ name, values }) => ({ series: oneLine(name), values: thinned(values, MAX_POINTS) }));
    const margin = 1.28 * Math.max(reach, grid.radius);
    const legend = sentences(grid.radius < 1 && `|S| up to ${grid.radius}`, widest > 0 && ellipseName).join("; ");
    const corner = [{ ...place(complex(0, -margin)), label: legend }];
    return {
      ...chartSize(theme, 440),
      view: { stroke: null },
      projection: { type: "identity", reflectY: true },
      layer: [
        // The projection fits whatever is drawn, so an unseen circle leaves room for the labels.
        { data: { values: pathRows([{ values: rim(margin) }]) }, mark: line(0), encoding: along },
        {
          data: { values: pathRows([{ values: rim(grid.radius) }, ...lines.map(({ path }) => ({ values: path }))]) },
          mark: line(1, { color: GRID_COLOR }),
          encoding: along,
        },
        text(
          lines.map(({ at, label }) => ({ ...place(at), label })),
          { color: "#777777" },
        ),
        {
          data: { values: pathRows(curves) },
          mark: line(2, { strokeJoin: "round" }),
          encoding: { ...along, color, strokeWidth },
        },
        { data: { values: pathRows(ellipses) }, mark: line(1), encoding: { ...along, color } },
        {
          data: { values: marks.map(({ value, series }) => ({ ...place(value), series })) },
          mark: { type: "circle", size: theme.markerSize(24), opacity: 1 },
          encoding: { ...position, color },
        },
        text(labelRows(marks, grid.radius), { color: INK, align: "left", dx: 6, dy: 9 }),
        text(corner, { color: INK, baseline: "bottom" }),
      ],
    };
  };
  const note = sentences(
    grid.radius < 1 && `This is the middle of the chart, out to a reflection of ${significant(grid.radius)}.`,
    widest > 0 &&
      `Each ellipse holds both parts of its value with 95 % probability${magnification > 1 ? `, and is drawn ${magnification} times its size` : ""}.`,
  ).join(" ");
  return { axes: {}, chart, note };
}
