/** A plot as rows of Braille characters with labelled axes. */

import { indices, largest } from "../base/lists.js";
import { oneLine, significant } from "../base/text.js";
import { logTicks } from "../report/charts/axes.js";
import { GREY } from "../report/palette.js";
import {
  type Axis,
  cutOffCurves,
  drawnSeries,
  hiddenSeries,
  isDrawable,
  OFF_SCALE_MARK,
  type Plot,
  type Series,
  xRange,
  yRange,
} from "../report/plot.js";

export interface Segment {
  text: string;
  color?: string;
}

export type ScreenLine = Segment[];

const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];

/** A report's darkest colours would vanish on a dark terminal. They are brightened, and greys become the default text colour. */
function terminalColor(hex: string): string | undefined {
  const parts = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  const brightest = Math.max(...parts);
  if (brightest > 150 || hex === GREY) return hex;
  if (brightest === Math.min(...parts)) return undefined;
  return `#${parts.map((part) => Math.round(120 + (110 * part) / brightest).toString(16)).join("")}`;
}

/** Where a value lies along an axis, from 0 to 1. */
function scaleOf(axis: Axis, [low, high]: [number, number]): (value: number) => number {
  return axis.log ? (value) => Math.log(value / low) / Math.log(high / low) : (value) => (value - low) / (high - low);
}

function ticksOf(axis: Axis, range: [number, number], maxTicks: number): { value: number; label: string }[] {
  const factor = axis.factor ?? 1;
  const [low, high] = range.map((end) => end / factor);
  const rough = (high - low) / maxTicks;
  const step =
    [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough * 0.999) ??
    rough;
  const even = indices(Math.max(0, Math.floor(high / step + 1e-9) - Math.ceil(low / step - 1e-9) + 1)).map(
    (at) => (Math.ceil(low / step - 1e-9) + at) * step,
  );
  const round = axis.log ? logTicks(low, high) : [];
  const decades = round.filter((tick) => Number.isInteger(Math.log10(tick)));
  const chosen =
    round.length < MIN_TICKS ? even : round.length > maxTicks && decades.length >= MIN_TICKS ? decades : round;
  return chosen.map((tick) => ({ value: tick * factor, label: significant(tick, 6) }));
}

function merged(cells: Segment[]): ScreenLine {
  const line: ScreenLine = [];
  for (const cell of cells) {
    const last = line.at(-1);
    if (last && (last.color === cell.color || cell.text === " ")) last.text += cell.text;
    else line.push({ ...cell });
  }
  return line;
}

/** Wraps legend entries into as few rows as the width allows. */
export function flowed(entries: ScreenLine[], width: number): ScreenLine[] {
  const lines: ScreenLine[] = [];
  const lengthOf = (line: ScreenLine): number => line.reduce((sum, { text }) => sum + text.length, 0);
  for (const entry of entries) {
    const last = lines.at(-1);
    if (last && lengthOf(last) + 2 + lengthOf(entry) <= width) last.push({ text: "  " }, ...entry);
    else lines.push([...entry]);
  }
  return lines;
}

/** Without colour, a letter on each curve tells them apart. */
const letterOf = (index: number): string => String.fromCharCode(97 + (index % 26));

export function legendEntries(
  plot: Plot,
  colored: boolean,
  suffix: (series: Series) => string = () => "",
): ScreenLine[] {
  const cutOff = cutOffCurves(plot);
  return [
    ...drawnSeries(plot).map((series, index) => [
      { text: colored ? (series.dash ? "┅" : "━") : `${letterOf(index)}:`, color: terminalColor(series.color) },
      {
        text: ` ${oneLine(series.name)}${suffix(series)}${cutOff.includes(oneLine(series.name)) ? OFF_SCALE_MARK : ""}`,
      },
    ]),
    ...hiddenSeries(plot).map(({ name }) => [{ text: oneLine(name) + OFF_SCALE_MARK, color: GREY }]),
    ...intervalEdges(drawnSeries(plot))
      .slice(0, 1)
      .map(({ color, intervalName }) => [
        { text: "⠡⠡", color: terminalColor(color) },
        { text: ` ${intervalName ?? "95 % interval"}` },
      ]),
    ...(plot.marks?.at.length ? [[{ text: "▲", color: GREY }, { text: ` ${plot.marks.name}` }]] : []),
  ];
}

export interface ChartOptions {
  width: number;
  /** Including the titles and the axis. */
  height: number;
  colored: boolean;
  /** An x value to mark. */
  cursor?: number;
}

const MIN_TICKS = 3;

/** The ends of a curve's 95 % interval as two dotted curves. If several curves have intervals, none is drawn, for legibility. */
function intervalEdges(series: Series[]): Series[] {
  const withIntervals = series.filter(({ low, high, thin, solid }) => low && high && !thin && !solid);
  return withIntervals.length === 1
    ? [withIntervals[0].low, withIntervals[0].high].map((y = []) => ({
        ...withIntervals[0],
        y,
        dash: "dot",
        thin: true,
      }))
    : [];
}

export function chartLines(plot: Plot, { width, height, colored, cursor }: ChartOptions): ScreenLine[] {
  const rows = Math.max(2, height - 3);
  const [rangeX, rangeY] = [xRange(plot), yRange(plot)];
  const [alongX, alongY] = [scaleOf(plot.x, rangeX), scaleOf(plot.y, rangeY)];
  const dotRow = (value: number): number => Math.round((1 - alongY(value)) * (4 * rows - 1));
  const labelsFor = (maxTicks: number): Map<number, string> =>
    new Map(ticksOf(plot.y, rangeY, maxTicks).map(({ value, label }) => [dotRow(value) >> 2, label]));
  const tried = [1, 1.5, 2.5, 5].map((denser) => labelsFor(denser * Math.max(2, rows / 2)));
  const labels = tried.find(({ size }) => size >= MIN_TICKS) ?? tried[tried.length - 1];
  const margin = Math.max(4, largest([...labels.values()].map(({ length }) => length)));
  const columns = Math.max(8, width - margin - 1);
  const dotColumn = (value: number): number => Math.round(alongX(value) * (2 * columns - 1));

  const bits = indices(rows).map(() => new Uint8Array(columns));
  const cells = indices(rows).map(() => indices(columns).map((): Segment => ({ text: " " })));
  const series = drawnSeries(plot);
  // Thin curves go first, so that where two share a cell the main one gives it its colour.
  for (const { x, y, color, dash } of [...intervalEdges(series), ...series].toSorted(
    (a, b) => Number(b.thin ?? false) - Number(a.thin ?? false),
  )) {
    const shade = terminalColor(color);
    let last: [number, number] | undefined;
    x.forEach((position, at) => {
      const value = y[at];
      const next: typeof last = isDrawable(plot.y, value)
        ? [dotColumn(position), Math.max(-1, Math.min(4 * rows, dotRow(value)))]
        : undefined;
      const [from, to] = [last ?? next, next];
      last = next;
      if (!from || !to) return;
      const steps = Math.max(1, Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]));
      for (let step = 0; step <= steps; step++) {
        const [across, down] = [0, 1].map((axis) => Math.round(from[axis] + ((to[axis] - from[axis]) * step) / steps));
        if (across < 0 || across >= 2 * columns || down < 0 || down >= 4 * rows || (dash && (across + down) % 3 !== 0))
          continue;
        bits[down >> 2][across >> 1] |= DOTS[across & 1][down & 3];
        cells[down >> 2][across >> 1] = {
          text: String.fromCharCode(0x2800 + bits[down >> 2][across >> 1]),
          color: shade,
        };
      }
    });
  }
  for (const [index, { x, y }] of (colored ? [] : series).entries()) {
    const visible = indices(x.length).filter(
      (at) => isDrawable(plot.y, y[at]) && cells[dotRow(y[at] as number) >> 2]?.[dotColumn(x[at]) >> 1],
    );
    const at = visible[Math.floor((visible.length * (index + 0.7)) / (series.length + 0.4))];
    if (at !== undefined) cells[dotRow(y[at] as number) >> 2][dotColumn(x[at]) >> 1] = { text: letterOf(index) };
  }

  const axis = indices(columns).map((): Segment => ({ text: "─" }));
  const mark = (value: number, onAxis: Segment, above?: Segment): void => {
    const column = dotColumn(value) >> 1;
    if (!(column in axis)) return;
    axis[column] = onAxis;
    for (const row of above ? cells : []) if (row[column].text === " ") row[column] = above as Segment;
  };
  let numbers = "";
  for (const { value, label } of ticksOf(plot.x, rangeX, columns / 9)) {
    const column = dotColumn(value) >> 1;
    const start = Math.min(margin + 1 + column - (label.length >> 1), width - label.length);
    if (column in axis) axis[column] = { text: "┬" };
    if (start > numbers.length) numbers = numbers.padEnd(start) + label;
  }
  for (const at of plot.marks?.at ?? []) mark(at, { text: "▲", color: GREY });
  if (cursor !== undefined) mark(cursor, { text: "╨" }, { text: "│" });
  const [above, across] = [
    oneLine(plot.y.title),
    `against ${oneLine(plot.x.title).replace(/^[A-Z](?=[a-z]{2})/, (capital) => capital.toLowerCase())}`,
  ];
  return [
    [{ text: `${above} ` }, { text: across, color: GREY }],
    ...cells.map((row, at) =>
      merged([{ text: `${(labels.get(at) ?? "").padStart(margin)}${labels.has(at) ? "┤" : "│"}` }, ...row]),
    ),
    merged([{ text: `${" ".repeat(margin)}└` }, ...axis]),
    [{ text: numbers || " " }],
  ];
}
