/** Version 1 has no keyword for mixed-mode data, so analyzers name the terms, such as Sdd21, in comments. */

import { indices } from "../../base/lists.js";
import { scale, total } from "../../math/complex.js";
import type { PairPorts, PortMatrix } from "../../network/modes.js";

export const MIXED_MODE_PORTS: PairPorts = [
  [1, 2],
  [3, 4],
];

/** In lower case and without the S, as in "dc21". */
export const modalTermsIn = (comment: string): string[] =>
  [...comment.matchAll(/(?<![a-z])s([dc]{2})_?([12])_?([12])(?!\d)/gi)].map((found) =>
    found.slice(1).join("").toLowerCase(),
  );

/** Single-ended S from the 16 `terms`, which `values` holds in that order, row by row. */
export function singleEnded(values: PortMatrix, terms: string[]): PortMatrix {
  const entries = values.flat();
  /** The share of a port, counted from 0, in a mode at one end of the pair, times √2. */
  const share = (port: number, mode: string, end: string): number =>
    (port >> 1) + 1 !== Number(end) ? 0 : mode === "d" && port % 2 === 1 ? -1 : 1;
  return indices(4).map((row) =>
    indices(4).map((column) =>
      total(
        terms.map(([toMode, fromMode, toEnd, fromEnd], at) =>
          scale(entries[at], (share(row, toMode, toEnd) * share(column, fromMode, fromEnd)) / 2),
        ),
      ),
    ),
  );
}
