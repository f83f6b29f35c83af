/** Among the sets of lines with the same worst cost, searches for the one with the lowest mean cost. */
import { indices, smallest } from "../../base/lists.js";
import { IMPROVEMENT_FACTOR } from "./merit-table.js";

/** A pair of lines is exchanged at once only where that takes fewer column operations than this. */
const MAX_PAIR_WORK = 3e8;

/** Exchanges one free row at a time, or two, while that lowers the mean cost and no column passes `limit`. */
export function evenedCover(costs: Float64Array[], chosen: number[], kept: number, limit: number): number[] {
  const columns = costs[0].length;
  const leastOf = (rows: number[]): Float64Array =>
    Float64Array.from(costs[0], (_, column) => smallest(rows.map((row) => costs[row][column])));
  const totalWith = (others: Float64Array, first: Float64Array, second: Float64Array): number => {
    let total = 0;
    for (let column = 0; column < columns; column++) {
      const cost = Math.min(others[column], first[column], second[column]);
      if (cost > limit) return Infinity;
      total += cost;
    }
    return total;
  };
  const rows = [...chosen];
  const slots = indices(rows.length).slice(kept);
  const inPairs = (slots.length * costs.length) ** 2 * columns <= 4 * MAX_PAIR_WORK;
  const moves = slots.flatMap((one) =>
    slots.filter((other) => (inPairs ? other >= one : other === one)).map((other) => [one, other]),
  );
  let best = totalWith(leastOf(rows), costs[rows[0]], costs[rows[0]]);
  for (let move = 0, stalled = 0; stalled < moves.length; move = (move + 1) % moves.length, stalled++) {
    const [one, other] = moves[move];
    const staying = rows.filter((_, slot) => slot !== one && slot !== other);
    const [others, free] = [leastOf(staying), indices(costs.length).filter((row) => !staying.includes(row))];
    for (const [at, first] of free.entries()) {
      for (const second of one === other ? [first] : free.slice(at + 1)) {
        const total = totalWith(others, costs[first], costs[second]);
        if (total < best * IMPROVEMENT_FACTOR) [rows[one], rows[other], best, stalled] = [first, second, total, 0];
      }
    }
  }
  return rows;
}
