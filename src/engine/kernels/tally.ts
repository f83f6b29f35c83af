// AssemblyScript. Running moments and quantiles of a complex quantity. Trials with no finite value are left out.
import { Bracket, createBracket, offer, valueNear } from "./bracket";
import { allocate, allocateZeroed } from "./heap";
import { add, COLUMN, constant, imaginaryOf, mul, norm, PAIR, put, realOf, sub, TILE } from "./vector";

/** engine/machine.ts reads the first eight fields. Sums are of differences from the first finite value. */
@unmanaged
class Tally {
  count: f64;
  originRe: f64;
  originIm: f64;
  re: f64;
  im: f64;
  reRe: f64;
  imIm: f64;
  reIm: f64;
  unseen: i32;
  /** Two brackets each for the real part, the imaginary part and the squared magnitude. */
  brackets: usize;
  /**
   * For each of the three quantities, the gap between its two brackets. Then the squared magnitude below which a trial
   * is under both magnitude brackets. A trial in those ranges needs only to be counted.
   */
  gaps: usize;
  /** Candidates wait here, as pairs of a real and an imaginary part, until there are enough to be worth a pass. */
  waiting: usize;
  waitingCount: i32;
  /**
   * Since the last pass: the trials that were not candidates, and how many of them lay below both magnitude brackets.
   */
  clear: i32;
  small: i32;
}

/** Candidates are passed to the brackets once this many have collected, which spreads the fixed cost of a pass. */
const BATCH = 120;
const PART_BYTES = 8 * (BATCH + TILE + 2);
/** Where in a column the trials are that may matter to a quantile. */
const CANDIDATES = memory.data(4 * TILE + 8, 4);
const PARTS = memory.data(3 * PART_BYTES, 8);
/** A copy of a tally's gaps at a fixed address, which spares the loop a register. */
const GAPS = memory.data(7 * 8, 8);
const PROBABILITIES = memory.data<f64>([0.025, 0.975, 0.025, 0.975, 0.5, 0.95]);

function bracketOf(tally: Tally, index: i32): Bracket {
  return load<Bracket>(tally.brackets + 4 * index);
}

function storeGaps(tally: Tally): void {
  for (let index = 0; index < 6; index++)
    store<f64>(tally.gaps + 8 * index, index & 1 ? bracketOf(tally, index).low : bracketOf(tally, index).high);
  store<f64>(tally.gaps + 48, Math.min(bracketOf(tally, 4).low, bracketOf(tally, 5).low));
}

/** A margin of 0 asks for moments alone. */
export function createTally(trials: i32, margin: f64): usize {
  const tally = changetype<Tally>(allocateZeroed(offsetof<Tally>()));
  tally.unseen = trials;
  if (margin > 0) {
    tally.brackets = allocateZeroed(24);
    for (let index = 0; index < 6; index++) {
      store<Bracket>(tally.brackets + 4 * index, createBracket(load<f64>(PROBABILITIES + 8 * index), trials, margin));
    }
    tally.gaps = allocateZeroed(7 * 8);
    tally.waiting = allocate(16 * (trials > TILE ? BATCH + TILE : TILE));
    storeGaps(tally);
  }
  return changetype<usize>(tally);
}

function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function realAddress(column: usize, trial: i32): usize {
  return column + (trial >> 1) * 32 + (trial & 1) * 8;
}

function between(x: v128, gap: usize): v128 {
  return v128.and(f64x2.lt(constant(gap), x), f64x2.lt(x, constant(gap + 8)));
}

/** Hands each bracket its part of the waiting candidates. */
function offerWaiting(tally: Tally): void {
  const count = tally.waitingCount;
  for (let index = 0; index < count; index++) {
    const x = load<f64>(tally.waiting + 16 * index);
    const y = load<f64>(tally.waiting + 16 * index, 8);
    store<f64>(PARTS + 8 * index, x);
    store<f64>(PARTS + PART_BYTES + 8 * index, y);
    store<f64>(PARTS + 2 * PART_BYTES + 8 * index, x * x + y * y);
  }
  for (let index = 0; index < 6; index++) {
    const from = PARTS + (index >> 1) * PART_BYTES;
    const below = index & 1 ? tally.clear : index === 4 ? tally.small : 0;
    offer(bracketOf(tally, index), from, from + 8 * count, below, tally.count as i32, tally.unseen);
  }
  tally.waitingCount = 0;
  tally.clear = 0;
  tally.small = 0;
  storeGaps(tally);
}

/**
 * Queues the candidates of one column. Its other trials are only counted: they lie in the gaps, except for `small` of
 * them that lie below both magnitude brackets.
 */
function keepCandidates(tally: Tally, column: usize, count: i32, small: i32): void {
  const to = tally.waiting + 16 * tally.waitingCount;
  for (let index = 0; index < count; index++) {
    const trial = column + load<u32>(CANDIDATES + 4 * index);
    store<f64>(to + 16 * index, load<f64>(trial));
    store<f64>(to + 16 * index, load<f64>(trial, 16), 8);
  }
  tally.waitingCount += count;
  tally.clear += TILE - count;
  tally.small += small;
  if (tally.waitingCount >= BATCH || tally.unseen === 0) offerWaiting(tally);
}

/**
 * Adds the first `trials` of a column, turning failures into NaN. Callers pass `withQuantiles` as a literal, so the
 * compiler leaves one loop for each case.
 */
export function addTrials(address: usize, column: usize, trials: i32, withQuantiles: bool): void {
  const tally = changetype<Tally>(address);
  for (let trial = trials; trial < TILE; trial++) store<f64>(realAddress(column, trial), NaN);
  for (let trial = 0; tally.count === 0 && trial < trials; trial++) {
    tally.originRe = load<f64>(realAddress(column, trial));
    tally.originIm = load<f64>(realAddress(column, trial), 16);
    if (tally.originRe * tally.originRe + tally.originIm * tally.originIm < Infinity) break;
  }
  if (withQuantiles) for (let at: usize = 0; at < 56; at += 8) store<f64>(GAPS + at, load<f64>(tally.gaps + at));
  const originRe = constant(address + offsetof<Tally>("originRe"));
  const originIm = constant(address + offsetof<Tally>("originIm"));
  let added = TILE;
  let re = f64x2.splat(0);
  let im = re;
  let reRe = re;
  let imIm = re;
  let reIm = re;
  let small = re;
  let kept = CANDIDATES;
  for (let offset: usize = 0; offset < COLUMN; offset += PAIR) {
    const x = realOf(column + offset);
    const y = imaginaryOf(column + offset);
    const size = norm(x, y);
    let dx = sub(x, originRe);
    let dy = sub(y, originIm);
    const finite = f64x2.lt(size, constant(memory.data<f64>([Infinity])));
    if (i64x2.bitmask(finite) !== 3) {
      const failed = v128.not(finite);
      put(column + offset, v128.or(x, failed), v128.or(y, failed));
      dx = v128.and(dx, finite);
      dy = v128.and(dy, finite);
      added -= popcnt(i64x2.bitmask(failed));
    }
    re = add(re, dx);
    im = add(im, dy);
    reRe = add(reRe, mul(dx, dx));
    imIm = add(imIm, mul(dy, dy));
    reIm = add(reIm, mul(dx, dy));
    if (withQuantiles) {
      // Most trials are clear of every bracket. The others are noted without a branch.
      const inside = v128.and(between(x, GAPS), between(y, GAPS + 16));
      const under = v128.and(inside, f64x2.lt(size, constant(GAPS + 48)));
      small = i64x2.sub(small, under);
      const candidate = ~i64x2.bitmask(v128.or(under, v128.and(inside, between(size, GAPS + 32))));
      store<u32>(kept, offset);
      kept += (candidate & 1) << 2;
      store<u32>(kept, offset + 8);
      kept += (candidate & 2) << 1;
    }
  }
  tally.count += added as f64;
  tally.unseen -= trials;
  tally.re += sumOfLanes(re);
  tally.im += sumOfLanes(im);
  tally.reRe += sumOfLanes(reRe);
  tally.imIm += sumOfLanes(imIm);
  tally.reIm += sumOfLanes(reIm);
  const smallCount = (i64x2.extract_lane(small, 0) + i64x2.extract_lane(small, 1)) as i32;
  if (withQuantiles) keepCandidates(tally, column, ((kept - CANDIDATES) >> 2) as i32, smallCount);
}

/** Interpolated linearly between order statistics, as NumPy does by default. NaN if the bracket missed. */
export function quantile(address: usize, index: i32): f64 {
  const tally = changetype<Tally>(address);
  const bracket = bracketOf(tally, index);
  const position = bracket.probability * (tally.count - 1);
  const rank = Math.floor(position);
  let low = valueNear(bracket, rank as i32, 0);
  let high = position > rank ? valueNear(bracket, (rank as i32) + 1, 0) : low;
  if (index >= 4) {
    low = Math.sqrt(low);
    high = Math.sqrt(high);
  }
  return low + (high - low) * (position - rank);
}
