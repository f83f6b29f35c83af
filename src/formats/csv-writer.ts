import { oneLine } from "../base/text.js";

export type Cell = string | number | boolean | null | undefined;

function cellText(cell: Cell): string {
  if (cell === null || cell === undefined) return "";
  // The same digits as String's, which would keep each text in a cache that fills the heap.
  if (Number.isFinite(cell)) return JSON.stringify(cell);
  if (typeof cell !== "string") return String(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = oneLine(cell).replace(/^[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const ROWS_PER_PIECE = 100;

/** The header is the keys of the first row. Rows are taken one at a time, since a large result has millions. */
export function* csvPieces(rows: Iterable<Record<string, Cell>>): Generator<string> {
  let lines: string[] = [];
  let header: string[] | undefined;
  for (const row of rows) {
    if (!header) {
      header = Object.keys(row);
      lines.push(header.map(cellText).join(","));
    }
    if (lines.length === ROWS_PER_PIECE) {
      yield `${lines.join("\n")}\n`;
      lines = [];
    }
    lines.push(header.map((key) => cellText(row[key])).join(","));
  }
  yield `${lines.join("\n")}\n`;
}

export const writeCsv = (rows: Iterable<Record<string, Cell>>): string => [...csvPieces(rows)].join("");
