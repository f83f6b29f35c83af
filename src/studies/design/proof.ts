/**
 * Branch and bound over all sets of lengths.
 *
 * A set beats the variance v only if (N − 1/v)·Σ|u|² − |Σu|² > N/v in every column. The lines still to be chosen lie in
 * a known disc, which bounds both sums. A length tolerance only makes a set worse, so the bound holds with it too.
 */

import { indices } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import type { CandidateSet, MeritTable, Sums } from "./merit-table.js";
import { TIE_FACTOR } from "./merit-table.js";

/**
 * How many columns the bound is tested on, with many lines left to choose or with one. If the first columns do not
 * prune a branch, the rest seldom do.
 */
const COLUMNS_TO_BOUND = { many: 64, one: 6 };

/** For each line and column, four numbers on the u of all later lines: a disc's centre and radius, and the largest |u|². */
function discsAhead({ re, im, columns, lengths }: MeritTable): Float64Array {
  const discs = new Float64Array(4 * lengths.length * columns);
  for (let column = 0; column < columns; column++) {
    const last = (lengths.length - 1) * columns + column;
    let [x, y, radius, reach] = [re[last], im[last], 0, 0];
    for (let at = last; at >= columns; at -= columns) {
      const distance = Math.hypot(re[at] - x, im[at] - y);
      if (distance > radius) {
        const shift = (distance - radius) / (2 * distance);
        [x, y, radius] = [x + shift * (re[at] - x), y + shift * (im[at] - y), (distance + radius) / 2];
      }
      reach = Math.max(reach, Math.hypot(re[at], im[at]));
      discs.set(radius < reach ? [x, y, radius, reach ** 2] : [0, 0, reach, reach ** 2], 4 * (at - columns));
    }
  }
  return discs;
}

/** Improves `best` in place. Returns whether every set was evaluated or pruned within the budget. */
export function prove(table: MeritTable, fixed: number, best: CandidateSet, budget: number, tick: Tick): boolean {
  const { re, im, order, columns } = table;
  const count = best.chosen.length;
  const [total, size, began] = [table.lengths.length, fixed + count, table.work];
  const discs = discsAhead(table);
  const lines = indices(fixed);
  const levels = [table.sumsOf(lines), ...indices(count).map(() => table.emptySums())];

  const cannotBeatBest = (sums: Sums, line: number, left: number): boolean => {
    const inverse = 1 / (best.variance * TIE_FACTOR);
    const most = Math.min(columns, left > 1 ? COLUMNS_TO_BOUND.many : COLUMNS_TO_BOUND.one);
    table.work += most;
    for (let place = 0; place < most; place++) {
      const column = order[place];
      const at = line * columns + column;
      const x = sums.re[column] + re[at] + left * discs[4 * at];
      const y = sums.im[column] + im[at] + left * discs[4 * at + 1];
      const overlap = Math.max(0, Math.sqrt(x * x + y * y) - left * discs[4 * at + 2]);
      const energy = sums.energy[column] + re[at] * re[at] + im[at] * im[at] + left * discs[4 * at + 3];
      if ((size - inverse) * energy - overlap * overlap <= size * inverse) return true;
    }
    return false;
  };

  const tryLast = (sums: Sums, last: number): void => {
    const variance = table.varianceWith(lines, sums, last, best.variance * TIE_FACTOR);
    if (variance === Infinity) return;
    const found = { chosen: [...lines.slice(fixed), last], variance };
    if (table.beats(fixed, found, best)) Object.assign(best, found);
  };

  // Most sets fail within a few columns, so the last two lines are added only in the columns that are looked at.
  const alive = new Int32Array(total);
  const tryPairs = (depth: number, line: number): void => {
    const sums = levels[depth];
    const inverse = 1 / (best.variance * TIE_FACTOR);
    let survivors = 0;
    for (let last = line + 1; last < total; last++) alive[survivors++] = last;
    for (let place = 0; place < columns && survivors > 0; place++) {
      const column = order[place];
      const lineEntry = line * columns + column;
      const baseRe = sums.re[column] + re[lineEntry];
      const baseIm = sums.im[column] + im[lineEntry];
      const needed =
        size * inverse -
        (size - inverse) * (sums.energy[column] + re[lineEntry] * re[lineEntry] + im[lineEntry] * im[lineEntry]);
      let kept = 0;
      for (let index = 0; index < survivors; index++) {
        const last = alive[index];
        const uRe = re[last * columns + column];
        const uIm = im[last * columns + column];
        alive[kept] = last;
        kept += Number(
          (size - inverse) * (uRe * uRe + uIm * uIm) -
            (baseRe + uRe) * (baseRe + uRe) -
            (baseIm + uIm) * (baseIm + uIm) >
            needed,
        );
      }
      table.work += survivors + 2;
      if (2 * kept < survivors) table.promote(place);
      survivors = kept;
    }
    if (survivors === 0) return;
    table.addLine(sums, line, levels[depth + 1]);
    lines.push(line);
    for (const last of alive.subarray(0, survivors)) tryLast(levels[depth + 1], last);
    lines.pop();
  };

  const extend = (depth: number, first: number): boolean => {
    const left = count - depth - 1;
    for (let line = first; line < total - left; line++) {
      const spent = (table.work - began) / budget;
      if (spent > 1) return false;
      if (depth === 0 || left === 2) tick(Math.max(spent, 1 - ((total - (lines[fixed] ?? line)) / total) ** count));
      if (left === 0) tryLast(levels[depth], line);
      else if (cannotBeatBest(levels[depth], line, left)) continue;
      else if (left === 1) tryPairs(depth, line);
      else {
        table.addLine(levels[depth], line, levels[depth + 1]);
        lines.push(line);
        if (!extend(depth + 1, line + 1)) return false;
        lines.pop();
      }
    }
    return true;
  };
  return count === 0 || extend(0, fixed);
}
