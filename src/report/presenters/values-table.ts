/** The one short table of a measurement's report: numbers only, for a script to load. */

import { chunksOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import { csvLine } from "../../formats/csv-writer.js";
import { RLGC_KEYS } from "../../lines/line.js";
import { PARTS } from "../../math/complex.js";
import { toDigits } from "../../math/digits.js";
import type { CorrectResult } from "../../studies/correct/result.js";
import { keysOfPorts } from "../../studies/correct/result.js";
import type { ExtractResult } from "../../studies/extract/result.js";
import type { FitResult } from "../../studies/fit/result.js";
import type { Exports } from "../presenter.js";

export const VALUES_FILE = "values.csv";

/** Takes the cells of a row, in order. */
interface Cells {
  plain(name: string, value: number): void;
  /** A value and the half-width of its 95 % interval. Either is NaN if it is not trusted or not known. */
  withHalfWidth(name: string, isTrusted: boolean, value?: number | null, interval?: Interval | null): void;
}

const DIGITS = 12;
const ROWS_PER_PIECE = 200;

/** The header starts with #, so that NumPy skips it and pandas takes it as the header. No file if there is no row. */
function tableOf<Row>(rows: Row[], fill: (row: Row, cells: Cells) => void): Exports {
  if (rows.length === 0) return {};
  const names: string[] = [];
  fill(rows[0], { plain: (name) => names.push(name), withHalfWidth: (name) => names.push(name, `${name}_u95`) });
  const values: number[] = [];
  const cells: Cells = {
    plain: (_, value) => values.push(toDigits(value, DIGITS)),
    withHalfWidth(name, isTrusted, value, interval) {
      const known = isTrusted ? (value ?? Number.NaN) : Number.NaN;
      cells.plain(name, known);
      // An interval that is cut off at 0 is not symmetric, so its longer side is given.
      cells.plain(name, interval ? Math.max(known - interval[0], interval[1] - known) : Number.NaN);
    },
  };
  const lineOf = (row: Row): string => {
    values.length = 0;
    fill(row, cells);
    return `${csvLine(values)}\n`;
  };
  function* pieces(): Generator<string> {
    yield `#${names.join(",")}\n`;
    for (const part of chunksOf(rows, ROWS_PER_PIECE)) yield part.map(lineOf).join("");
  }
  return { [VALUES_FILE]: pieces() };
}

export function lineValues({ points }: ExtractResult): Exports {
  const rows = points.filter(({ gammaTrusted, zoTrusted }) => gammaTrusted || zoTrusted);
  return tableOf(rows, (point, { plain, withHalfWidth }) => {
    const { frequency, zo, zoInterval, zoTrusted, gamma, gammaInterval, gammaTrusted, rlgc, rlgcInterval } = point;
    plain("frequency", frequency);
    for (const part of PARTS) withHalfWidth(`zo_${part}`, zoTrusted, zo?.[part], zoInterval?.[part]);
    withHalfWidth("alpha", gammaTrusted, gamma?.re, gammaInterval?.re);
    withHalfWidth("beta", gammaTrusted, gamma?.im, gammaInterval?.im);
    withHalfWidth("ereff", gammaTrusted, point.ereff?.re, point.ereffInterval?.re);
    for (const key of RLGC_KEYS) withHalfWidth(key, gammaTrusted && zoTrusted, rlgc[key], rlgcInterval?.[key]);
  });
}

/** Devices are numbered from 1, in the order of the result. */
export function deviceValues({ devices }: CorrectResult): Exports {
  const keys = keysOfPorts(devices.some(({ ports }) => ports === 2) ? 2 : 1);
  const columns = keys.map((key) => ({ key, ofInterval: `${key}Interval` as const, re: `${key}_re`, im: `${key}_im` }));
  const rows = devices.flatMap(({ points }, at) =>
    points.filter(({ trusted }) => trusted).map((point) => ({ point, device: at + 1 })),
  );
  return tableOf(rows, ({ point, device }, { plain, withHalfWidth }) => {
    plain("frequency", point.frequency);
    plain("device", device);
    for (const column of columns) {
      const [value, interval] = [point[column.key], point[column.ofInterval]];
      for (const part of PARTS) withHalfWidth(column[part], true, value?.[part], interval?.[part]);
    }
  });
}

/** One row, if the model fits. */
export const fittedValues = ({ parameters, fits }: FitResult): Exports =>
  tableOf(fits ? [parameters] : [], (row, { withHalfWidth }) => {
    for (const [key, { determined, value, interval }] of Object.entries(row))
      withHalfWidth(key, determined, value, interval);
  });
