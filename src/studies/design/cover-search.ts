/** A set-cover search: chooses a few lines so that every frequency has one with a low error. */
import { indices, largest, smallest } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";

export interface Cover {
  /** Rows of the cost table. */
  chosen: number[];
  /** The largest cost when each frequency uses its best line. */
  value: number;
  optimal: boolean;
}

/** The search at one threshold gives up after this many nodes, to bound its time. The result may then be unproved. */
const MAX_NODES_PER_THRESHOLD = 500_000;

/** At most `count` rows that have a cost within the threshold in each of some columns. */
function coverWithin(
  costs: Float64Array[],
  columns: number[],
  threshold: number,
  count: number,
): number[] | "none" | "unknown" {
  // Bit 0 is the column that the fewest rows serve, so that the search branches least.
  const serving = columns
    .map((column) => indices(costs.length).filter((row) => costs[row][column] <= threshold))
    .sort((a, b) => a.length - b.length);
  const digits = costs.map(() => new Uint8Array(columns.length));
  serving.forEach((rows, bit) => {
    for (const row of rows) digits[row][columns.length - 1 - bit] = 1;
  });
  const masks = digits.map((bits) => BigInt(`0b0${bits.join("")}`));
  const widths = digits.map((bits) => bits.reduce((a, b) => a + b, 0));
  for (const rows of serving) rows.sort((a, b) => widths[b] - widths[a]);
  let nodes = 0;
  const search = (uncovered: bigint, left: number): number[] | undefined => {
    if (uncovered === 0n) return [];
    if (left === 0) return undefined;
    const tried = new Set<bigint>();
    for (const row of serving[(uncovered & -uncovered).toString(2).length - 1]) {
      if (++nodes > MAX_NODES_PER_THRESHOLD) return undefined;
      const rest = uncovered & ~masks[row];
      if (left > 1 && tried.size === tried.add(rest).size) continue;
      const found = search(rest, left - 1);
      if (found) return [row, ...found];
    }
    return undefined;
  };
  return search((1n << BigInt(columns.length)) - 1n, count) ?? (nodes > MAX_NODES_PER_THRESHOLD ? "unknown" : "none");
}

/**
 * The rows, at most `count` beside the first `kept`, with the smallest worst cost, by bisection on that cost.
 * Undefined if none were found that leave every cost finite.
 */
export function bestCover(costs: Float64Array[], kept: number, count: number, tick: Tick): Cover | undefined {
  const columns = indices(costs[0].length);
  const worstOf = (rows: number[]): number =>
    largest(columns.map((column) => smallest(rows.map((row) => costs[row][column]))));
  const given = indices(kept);
  const floor = worstOf(indices(costs.length));
  const all = new Float64Array(costs.length * columns.length);
  for (const [row, values] of costs.entries()) all.set(values, row * columns.length);
  const thresholds = all.filter((cost) => cost >= floor && cost < Infinity).sort();
  let best: Cover | undefined;
  let [low, high, proved] = [0, thresholds.length - 1, true];
  for (let middle = high, step = 0; low <= high; middle = (low + high) >> 1) {
    tick(Math.min(1, step++ / Math.log2(thresholds.length + 2)));
    const open = columns.filter((column) => !given.some((row) => costs[row][column] <= thresholds[middle]));
    const found = coverWithin(costs, open, thresholds[middle], count);
    if (typeof found === "string") [low, proved] = [middle + 1, found === "none"];
    else {
      best = { chosen: [...given, ...found], value: worstOf([...given, ...found]), optimal: false };
      high = thresholds.indexOf(best.value) - 1;
    }
  }
  return best && { ...best, optimal: proved };
}
