/** The parts of the workbench's main screen, as rows of text. */

import { indices, minBy, windowAround } from "../../base/lists.js";
import { oneLine, significant } from "../../base/text.js";
import type { Result } from "../../catalogue/index.js";
import { presenterOf } from "../../catalogue/index.js";
import { GREY } from "../../report/palette.js";
import type { Axis, Plot, Series } from "../../report/plot.js";
import { drawnSeries } from "../../report/plot.js";
import { pathText } from "../../schema/paths.js";
import { flowed, legendEntries, type ScreenLine } from "../braille.js";
import { wrapped } from "../plain.js";
import type { Controller } from "./controller.js";
import { ACCENT, WARNING } from "./screen.js";
import type { Workspace } from "./workspace.js";

const cut = (text: string, width: number): string =>
  text.length > width ? `…${text.slice(text.length - width + 1)}` : text;

/**
 * The list of values. A name is never truncated, since the user may need to type it, so a long one gets separate rows.
 */
export function fieldLines(
  { field: chosen, typing }: Controller,
  { fields, fault }: Workspace,
  width: number,
  height: number,
): ScreenLine[] {
  const lines = fields.flatMap((field): ScreenLine[] => {
    const typed = field === chosen && typing && !typing.label;
    const value = cut(
      typed ? `${oneLine(typing.text)}${typing.text.endsWith(" ") ? " " : ""}▏` : field.text,
      width - 3,
    );
    const names = wrapped(field.label, width - 2);
    const beside = (names.at(-1) as string).length + 1 + value.length <= width - 2 ? (names.pop() as string) : "";
    const isFaulty = fault?.path === pathText(field.path);
    const color = isFaulty ? WARNING : field === chosen ? ACCENT : undefined;
    const mark = field === chosen ? "›" : isFaulty ? "!" : " ";
    return [...names, beside.padEnd(width - 2 - value.length) + value].map((text, row) => [
      { text: `${row === 0 ? mark : " "} ${text}`, color },
    ]);
  });
  return windowAround(
    lines,
    lines.findIndex(([{ text }]) => text.startsWith("›")),
    height,
  );
}

const cache = new WeakMap<Result, { plots: Plot[]; findings: string[] }>();

export function digestOf(result: Result): { plots: Plot[]; findings: string[] } {
  const presenter = presenterOf(result);
  if (!cache.has(result)) cache.set(result, { plots: presenter.plots(result), findings: presenter.findings(result) });
  return cache.get(result) as { plots: Plot[]; findings: string[] };
}

/** The chart on show, behind which the pinned result's main curves stand in grey. */
export function plotOf(result: Result, pinned: Result | undefined, view: number): Plot {
  const { plots } = digestOf(result);
  const plot = plots[view % plots.length];
  const before = pinned && pinned !== result ? digestOf(pinned).plots[view % plots.length] : undefined;
  const pinnedSeries = (before?.series ?? [])
    .filter(({ thin }) => !thin)
    .map((series) => ({ ...series, name: `Pinned ${series.name.toLowerCase()}`, color: GREY, thin: true }));
  return { ...plot, series: [...plot.series, ...pinnedSeries] };
}

function reading({ title, factor = 1 }: Axis, value: number | null | undefined, digits = 4): string {
  const unit = /\(([^()]*)\)$/.exec(title)?.[1];
  return value === null || value === undefined
    ? "none"
    : `${significant(value / factor, digits)}${unit ? ` ${unit}` : ""}`;
}

const valueAt = ({ x, y }: Series, position: number): Series["y"][number] =>
  y[minBy(indices(x.length), (at) => Math.abs(x[at] - position))];

/** The legend, with each curve's value under the cursor. An extraction also reads out its other charts. */
export function readoutLines(
  result: Result,
  plot: Plot,
  cursor: number,
  width: number,
  colored: boolean,
): ScreenLine[] {
  const others = result.command === "extract" ? digestOf(result).plots.filter(({ y }) => y.title !== plot.y.title) : [];
  const entries = others.flatMap((other) => {
    const main = drawnSeries(other).find(({ thin }) => !thin);
    return main
      ? [
          [
            {
              text: `${other.y.title.replace(/ \(.*/, "").replace("Effective permittivity", "ε_eff")} ${reading(other.y, valueAt(main, cursor))}`,
            },
          ],
        ]
      : [];
  });
  const digits = plot.y.log ? 3 : 4;
  return flowed(
    [
      [{ text: `At ${reading(plot.x, cursor)}:`, color: ACCENT }],
      ...legendEntries(plot, colored, (series) => ` ${reading(plot.y, valueAt(series, cursor), digits)}`),
      ...entries,
    ],
    width,
  );
}
