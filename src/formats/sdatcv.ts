/** S-parameters with a covariance matrix at each frequency, in the format of METAS VNA Tools. */

import { indices } from "../base/lists.js";
import { oneLine } from "../base/text.js";
import type { Complex } from "../math/complex.js";

export interface CovariancePoint {
  frequency: number;
  /** S11 alone, or S11, S21, S12 and S22. */
  values: Complex[];
  /** The rows of the lower triangle, over the real and the imaginary part of each value in turn. */
  covariance: number[][];
}

const partsOf = (name: string): string[] => [`${name}re`, `${name}im`];

/** The comments follow the data, since a reader may count on the six lines of the head. */
export function writeSdatcv(points: CovariancePoint[], ports: 1 | 2, reference: number, comments: string[]): string {
  const numbers = indices(ports).map((port) => port + 1);
  // In both matrices the first index runs fastest.
  const pairsUpTo = (count: number): number[][] =>
    indices(count * count).map((at) => [at % count, Math.floor(at / count)]);
  const entries = pairsUpTo(2 * ports * ports);
  const rows = [
    ["SDATCV"],
    ["Ports"],
    numbers,
    numbers.flatMap((port) => partsOf(`Zr[${port}]`)),
    numbers.flatMap(() => [reference, 0]),
    [
      "Freq",
      ...pairsUpTo(ports).flatMap(([row, column]) => partsOf(`S[${row + 1},${column + 1}]`)),
      ...entries.map(([row, column]) => `CV[${row + 1},${column + 1}]`),
    ],
    ...points.map(({ frequency, values, covariance }) => [
      frequency,
      ...values.flatMap(({ re, im }) => [re, im]),
      ...entries.map(([row, column]) => covariance[Math.max(row, column)][Math.min(row, column)]),
    ]),
  ];
  return [...rows.map((cells) => cells.join("\t")), ...comments.map((text) => `% ${oneLine(text)}`), ""].join("\n");
}
