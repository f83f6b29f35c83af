import { remembered } from "../base/lists.js";
import { oneLine } from "../base/text.js";
import type { CsvCell } from "../formats/csv-writer.js";
import type { Complex } from "../math/complex.js";
import type { AnyResult } from "../studies/result.js";
import type { Spec } from "./charts/spec.js";
import type { AxisKey, View } from "./charts/view.js";
import type { Axis, Plot } from "./plot.js";

export type { Spec };

export interface Chart {
  /** The numeric axes, whose ranges the user's `figures` block may set. */
  axes: Partial<Record<AxisKey, Axis>>;
  /** Builds the specification, without the title and type that `framed` adds. */
  chart(view: View): Spec;
}

export interface Figure extends Chart {
  /** Its file name. */
  id: string;
  title: string;
  caption: string;
  /** What a line chart is drawn from. */
  plot?: Plot;
}

export interface KeyFigure {
  label: string;
  value: string;
}

export interface Table {
  title: string;
  header: string[];
  rows: string[][];
}

/** A part of the page with a heading of its own. */
export interface Section {
  id: string;
  title: string;
  statements: string[];
  tables: Table[];
  /** The ids of those of the report's figures that belong here. */
  figures: string[];
}

export type Row = Record<string, CsvCell>;

/** Texts by their paths in the report folder. A text may come in pieces. */
export type Exports = Record<string, string | Iterable<string>>;

/** How one command's result is shown. It computes no physics. */
export interface Presenter<R> {
  heading: string;
  /** Where the numbers come from, in a line that stands under each figure's title. */
  basis(result: R): string;
  /** The first sentence is the answer. Then comes what not to trust, and what to do. */
  findings(result: R): string[];
  keyFigures(result: R): KeyFigure[];
  /** Method and caveats, which the report folds away. */
  notes(result: R): string[];
  /** The terminal shows only the first table. */
  tables(result: R): Table[];
  /** The charts that the terminal can show, the main one first. */
  plots(result: R): Plot[];
  figures(result: R): Figure[];
  sections?(result: R): Section[];
  /** All with the same keys. */
  rows(result: R): Iterable<Row>;
  /** Further files, by name. */
  exports?(result: R): Exports;
  /** Whether a file of an earlier report would pass for one of this result's `exports`, and so must be removed. */
  supersedes?(name: string, result: R): boolean;
  /** The paths of the input files. They are never replaced or removed, even if an export has the same name. */
  reads?(result: R): string[];
}

/** A key that is built anew for each row would take longer than writing its number. */
const keysWith = (...endings: string[]): ((name: string) => string[]) => {
  const known = new Map<string, string[]>();
  return (name) => remembered(known, name, () => endings.map((ending) => `${name}_${ending}`));
};
const [complexKeys, intervalKeys] = [keysWith("re", "im"), keysWith("low", "high")];

/** These add their cells to `row`, if one is given. */
export function complexCells(name: string, value: Complex | null | undefined, row: Row = {}): Row {
  const keys = complexKeys(name);
  row[keys[0]] = value?.re;
  row[keys[1]] = value?.im;
  return row;
}

export function intervalCells(name: string, ends: number[] | null | undefined, row: Row = {}): Row {
  const keys = intervalKeys(name);
  row[keys[0]] = ends?.[0];
  row[keys[1]] = ends?.[1];
  return row;
}

export const titleOf = (result: AnyResult, { heading }: Pick<Presenter<never>, "heading">): string =>
  oneLine(String(result.scenario.title ?? heading));
