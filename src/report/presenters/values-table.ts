/** The one short table of a measurement's report: numbers only, for a script to load. */

import { chunksOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import { lineOf } from "../../formats/csv-writer.js";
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
  const cellsOf = (row: Row): { names: string[]; values: number[] } => {
    const [names, values]: [string[], number[]] = [[], []];
    const plain = (name: string, value: number): void => {
      names.push(name);
      values.push(toDigits(value, DIGITS));
    };
    fill(row, {
      plain,
      withHalfWidth(name, isTrusted, value, interval) {
        const known = isTrusted ? (value ?? Number.NaN) : Number.NaN;
        plain(name, known);
        // An interval that is cut off at 0 is not symmetric, so its longer side is given.
        plain(`${name}_u95`, interval ? Math.max(known - interval[0], interval[1] - known) : Number.NaN);
      },
    });
    return { names, values };
  };
  function* pieces(): Generator<string> {
    yield `#${cellsOf(rows[0]).names.join(",")}\n`;
    for (const part of chunksOf(rows, ROWS_PER_PIECE))
      yield part.map((row) => `${lineOf(cellsOf(row).values)}\n`).join("");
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
  const intervalKeys = keys.map((key) => `${key}Interval` as const);
  const rows = devices.flatMap(({ points }, at) =>
    points.filter(({ trusted }) => trusted).map((point) => ({ point, device: at + 1 })),
  );
  return tableOf(rows, ({ point, device }, { plain, withHalfWidth }) => {
    plain("frequency", point.frequency);
    plain("device", device);
    keys.forEach((key, at) => {
      const [value, interval] = [point[key], point[intervalKeys[at]]];
      for (const part of PARTS) withHalfWidth(`${key}_${part}`, true, value?.[part], interval?.[part]);
    });
  });
}

/** One row, if the model fits. */
export const fittedValues = ({ parameters, fits }: FitResult): Exports =>
  tableOf(fits ? [parameters] : [], (row, { withHalfWidth }) => {
    for (const [key, { determined, value, interval }] of Object.entries(row))
      withHalfWidth(key, determined, value, interval);
  });
