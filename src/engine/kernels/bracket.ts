// AssemblyScript. One exact quantile of a stream of independent trials, in memory that grows as √trials.
//
// Only values between `low` and `high` are kept. As trials arrive, the bounds close in on where the quantile must end
// up, leaving `margin` standard deviations of rank on each side. Should it fall outside all the same, the answer is
// NaN, and the caller repeats the run with a wider margin.
import { allocate, allocateZeroed } from "./heap";
import { TILE } from "./vector";

/** The bracket first narrows when it holds this many values, since fewer would locate the quantile too poorly. */
const INITIAL_LIST_LIMIT = 600;

@unmanaged
export class Bracket {
  probability: f64;
  margin: f64;
  low: f64;
  high: f64;
  /** In sorted order there are `below` smaller values, `atLow` copies of low, the list, and `atHigh` copies of high. */
  below: i32;
  atLow: i32;
  length: i32;
  atHigh: i32;
  limit: i32;
  list: usize;
}

/** The rank that the final quantile has among the values seen so far is hypergeometric. */
function rankSpread(bracket: Bracket, seen: f64, unseen: f64): f64 {
  const p = bracket.probability;
  return bracket.margin * (Math.sqrt((p * (1 - p) * seen * unseen) / (seen + unseen)) + 1) + 1;
}

export function createBracket(probability: f64, trials: i32, margin: f64): Bracket {
  const bracket = changetype<Bracket>(allocateZeroed(offsetof<Bracket>()));
  bracket.probability = probability;
  bracket.margin = margin;
  bracket.low = -Infinity;
  bracket.high = Infinity;
  bracket.limit = INITIAL_LIST_LIMIT;
  const half = (trials as f64) / 2;
  const capacity = Math.min(
    trials as f64,
    5 * (rankSpread(bracket, half, half) + 2) + INITIAL_LIST_LIMIT + 2 * TILE,
  ) as i32;
  bracket.list = allocate((capacity + 2) * 8);
  return bracket;
}

/** Moves the values under the pivot, or not above it, to the front without a branch. Returns where they end. */
function partition(from: usize, to: usize, pivot: f64, inclusive: bool): usize {
  let boundary = from;
  for (let at = from; at < to; at += 8) {
    const value = load<f64>(at);
    store<f64>(at, load<f64>(boundary));
    store<f64>(boundary, value);
    boundary += ((inclusive ? value <= pivot : value < pivot) as usize) << 3;
  }
  return boundary;
}

/** Quickselect, for any rank from `wanted` to `wanted + slack`. The list may be partly ordered, so one pivot candidate is from the middle. */
function selectRank(list: usize, length: i32, wanted: i32, slack: i32): f64 {
  const least = list + max(0, min(wanted, wanted + slack)) * 8;
  const most = list + max(wanted, wanted + slack) * 8;
  let from = list;
  let to = list + length * 8;
  while (to - from > 8) {
    const a = load<f64>(from);
    const b = load<f64>(from + (((to - from) >> 4) << 3));
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), load<f64>(to - 8)));
    const smaller = partition(from, to, pivot, false);
    if (most < smaller) to = smaller;
    else if (least <= smaller) return pivot;
    else if (smaller > from) from = smaller;
    else {
      from = partition(from, to, pivot, true);
      if (least < from) return pivot;
    }
  }
  return load<f64>(from);
}

/** The value of a rank among all values seen, or of one up to `slack` away. NaN if the rank is outside the bracket. */
export function valueNear(bracket: Bracket, rank: i32, slack: i32): f64 {
  const inList = rank - bracket.below - bracket.atLow;
  if (rank < bracket.below || inList >= bracket.length + bracket.atHigh) return NaN;
  if (inList < 0) return bracket.low;
  return inList < bracket.length ? selectRank(bracket.list, bracket.length, inList, slack) : bracket.high;
}

function narrow(bracket: Bracket, seen: i32, unseen: i32): void {
  const centre = bracket.probability * ((seen - 1) as f64);
  const spread = rankSpread(bracket, seen as f64, unseen as f64);
  const first = bracket.below;
  const last = first + bracket.atLow + bracket.length + bracket.atHigh - 1;
  const lowRank = Math.min(Math.floor(centre - spread), last as f64);
  const highRank = Math.max(Math.ceil(centre + spread), first as f64);
  const low = lowRank > (first as f64) ? valueNear(bracket, lowRank as i32, -(spread as i32) / 4) : bracket.low;
  const high = highRank < (last as f64) ? valueNear(bracket, highRank as i32, (spread as i32) / 4) : bracket.high;

  // Values equal to a bound become counts, so that ties cannot fill the list.
  let below = bracket.below + (bracket.low < low ? bracket.atLow : 0);
  let atLow = (bracket.low === low ? bracket.atLow : 0) + (bracket.high === low ? bracket.atHigh : 0);
  let atHigh = bracket.high === high && high > low ? bracket.atHigh : 0;
  let kept = bracket.list;
  for (let at = kept, end = kept + bracket.length * 8; at < end; at += 8) {
    const value = load<f64>(at);
    store<f64>(kept, value);
    kept += (((value > low) as usize) & ((value < high) as usize)) << 3;
    below += (value < low) as i32;
    atLow += (value === low) as i32;
    atHigh += ((value === high) as i32) & ((high > low) as i32);
  }
  bracket.low = low;
  bracket.high = high;
  bracket.below = below;
  bracket.atLow = atLow;
  bracket.atHigh = atHigh;
  bracket.length = ((kept - bracket.list) >> 3) as i32;
  bracket.limit = 2 * bracket.length + INITIAL_LIST_LIMIT / 2;
}

/** Takes in the values from `from` to `to`, and a count of others that are known to lie below the bracket. There is room for one more value at `to`. */
export function offer(bracket: Bracket, from: usize, to: usize, knownBelow: i32, seen: i32, unseen: i32): void {
  const low = v128.load_splat<f64>(changetype<usize>(bracket), offsetof<Bracket>("low"));
  const high = v128.load_splat<f64>(changetype<usize>(bracket), offsetof<Bracket>("high"));
  let below = i64x2.splat(0);
  let kept = bracket.list + bracket.length * 8;
  store<f64>(to, NaN);
  for (let at = from; at < to; at += 16) {
    const values = v128.load(at);
    const under = f64x2.lt(values, low);
    const inside = i64x2.bitmask(v128.andnot(f64x2.le(values, high), under));
    below = i64x2.sub(below, under);
    store<u64>(kept, load<u64>(at));
    kept += (inside & 1) << 3;
    store<u64>(kept, load<u64>(at, 8));
    kept += (inside & 2) << 2;
  }
  bracket.below += knownBelow + ((i64x2.extract_lane(below, 0) + i64x2.extract_lane(below, 1)) as i32);
  bracket.length = ((kept - bracket.list) >> 3) as i32;
  if (bracket.length > bracket.limit && unseen > 0) narrow(bracket, seen, unseen);
}
