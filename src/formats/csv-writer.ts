import { oneLine } from "../base/text.js";

export type CsvCell = string | number | boolean | null | undefined;

function cellText(cell: CsvCell): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell !== "string") return String(cell);
  // Most cells are plain names, which the steps below would leave as they are.
  if (/^\w[\w.-]*$/.test(cell)) return cell;
  // A spreadsheet would run text that starts like a formula.
  const text = oneLine(cell).replace(/^[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Each run of numbers is written by one call of `JSON.stringify`, which takes half the time of a call for each. It
 * gives the same digits as `String`, which would also keep each text in a cache that fills the heap.
 */
export function csvLine(cells: CsvCell[]): string {
  const parts: string[] = [];
  for (let at = 0; at < cells.length; ) {
    const first = at;
    while (Number.isFinite(cells[at])) at++;
    parts.push(at > first ? JSON.stringify(cells.slice(first, at)).slice(1, -1) : cellText(cells[at++]));
  }
  return parts.join(",");
}

const ROWS_PER_PIECE = 100;

/** The header is the keys of the first row. Rows are taken one at a time, since a large result has millions. */
export function* csvPieces(rows: Iterable<Record<string, CsvCell>>): Generator<string> {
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
    lines.push(csvLine(header.map((key) => row[key])));
  }
  yield `${lines.join("\n")}\n`;
}

export const writeCsv = (rows: Iterable<Record<string, CsvCell>>): string => [...csvPieces(rows)].join("");
