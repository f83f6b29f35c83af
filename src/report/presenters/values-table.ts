/** The one short table of a measurement's report: numbers only, for a script to load. */

import type { Interval } from "../../engine/summary.js";
import { PARTS } from "../../math/complex.js";
import type { CorrectResult } from "../../studies/correct/result.js";
import { keysOfPorts } from "../../studies/correct/result.js";
import type { ExtractResult } from "../../studies/extract/result.js";
import type { FitResult } from "../../studies/fit/result.js";

export const VALUES_FILE = "values.csv";

type Cells = [name: string, value: number][];

/** A value and the half-width of its 95 % interval. Either is NaN if it is not trusted or not known. */
function withHalfWidth(name: string, isTrusted: boolean, value?: number | null, interval?: Interval | null): Cells {
  const known = isTrusted ? (value ?? Number.NaN) : Number.NaN;
  // An interval that is cut off at 0 is not symmetric, so its longer side is given.
  return [
    [name, known],
    [`${name}_u95`, interval ? Math.max(known - interval[0], interval[1] - known) : Number.NaN],
  ];
}

/** The header starts with #, so that NumPy skips it and pandas takes it as the header. No file if there is no row. */
function tableOf<Row>(rows: Row[], cellsOf: (row: Row) => Cells): Record<string, string> {
  if (rows.length === 0) return {};
  const header = cellsOf(rows[0]).map(([name]) => name);
  const lines = rows.map((row) =>
    cellsOf(row)
      .map(([, value]) => Number(value.toPrecision(12)))
      .join(","),
  );
  return { [VALUES_FILE]: `#${header.join(",")}\n${lines.join("\n")}\n` };
}

export function lineValues({ points }: ExtractResult): Record<string, string> {
  const rows = points.filter(({ gammaTrusted, zoTrusted }) => gammaTrusted || zoTrusted);
  return tableOf(rows, (point) => {
    const { frequency, zo, zoInterval, zoTrusted, gamma, gammaInterval, gammaTrusted, rlgc, rlgcInterval } = point;
    return [
      ["frequency", frequency],
      ...PARTS.flatMap((part) => withHalfWidth(`zo_${part}`, zoTrusted, zo?.[part], zoInterval?.[part])),
      ...withHalfWidth("alpha", gammaTrusted, gamma?.re, gammaInterval?.re),
      ...withHalfWidth("beta", gammaTrusted, gamma?.im, gammaInterval?.im),
      ...withHalfWidth("ereff", gammaTrusted, point.ereff?.re, point.ereffInterval?.re),
      ...(["r", "l", "g", "c"] as const).flatMap((key) =>
        withHalfWidth(key, gammaTrusted && zoTrusted, rlgc[key], rlgcInterval?.[key]),
      ),
    ];
  });
}

/** Devices are numbered from 1, in the order of the result. */
export function deviceValues({ devices }: CorrectResult): Record<string, string> {
  const keys = keysOfPorts(devices.some(({ ports }) => ports === 2) ? 2 : 1);
  const rows = devices.flatMap(({ points }, at) =>
    points.flatMap((point) => (point.trusted ? [{ point, device: at + 1 }] : [])),
  );
  return tableOf(rows, ({ point, device }) => [
    ["frequency", point.frequency],
    ["device", device],
    ...keys.flatMap((key) =>
      PARTS.flatMap((part) =>
        withHalfWidth(`${key}_${part}`, true, point[key]?.[part], point[`${key}Interval`]?.[part]),
      ),
    ),
  ]);
}

/** One row, if the model fits. */
export const fittedValues = ({ parameters, fits }: FitResult): Record<string, string> =>
  tableOf(fits ? [parameters] : [], (row) =>
    Object.entries(row).flatMap(([key, { determined, value, interval }]) =>
      withHalfWidth(key, determined, value, interval),
    ),
  );
