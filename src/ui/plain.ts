/** A result as plain text. */

import { largest } from "../base/lists.js";
import { oneLine } from "../base/text.js";
import type { Result } from "../catalogue/index.js";
import { presenterOf } from "../catalogue/index.js";
import { briefOf } from "../report/brief.js";
import type { KeyFigure, Table } from "../report/presenter.js";
import { titleOf } from "../report/presenter.js";

/** The header, then the rows. The first `leftColumns` are aligned left and the rest right. */
export function tableLines({ header, rows }: Pick<Table, "header" | "rows">, leftColumns = 1): string[] {
  const all = [header, ...rows].map((cells) => cells.map(oneLine));
  const widths = header.map((_, column) => largest(all.map((cells) => cells[column].length)));
  return all.map((cells) =>
    cells
      .map((cell, column) => (column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column])))
      .join("  ")
      .trimEnd(),
  );
}

export const keyLines = (figures: KeyFigure[]): string[] =>
  tableLines({ header: ["", ""], rows: figures.map(({ label, value }) => [`  ${label}`, value]) }, 2)
    .slice(1)
    .map((line) => `  ${line}`);

export function plainSummary(result: Result): string {
  const presenter = presenterOf(result);
  const [[table], { answer, keyFigures, findings }] = [presenter.tables(result), briefOf(result, presenter)];
  return [
    titleOf(result, presenter),
    presenter.basis(result),
    "",
    oneLine(answer),
    ...keyLines(keyFigures),
    "",
    ...findings.map((finding) => `- ${oneLine(finding)}`),
    "",
    table.title,
    ...tableLines(table),
    "",
  ].join("\n");
}

/** Breaks text between words, but not between a number and its unit. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/ (?!(?:%|Ω|[kMGT]?Hz|[µm]m)(?![a-z]))/)) {
    if (lines.length > 0 && lines[lines.length - 1].length + 1 + word.length <= width)
      lines[lines.length - 1] += ` ${word}`;
    else for (let at = 0; at < word.length; at += width) lines.push(word.slice(at, at + width));
  }
  return lines;
}
