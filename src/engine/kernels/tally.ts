// AssemblyScript. Running moments and quantiles of a complex quantity. Trials with no finite value are left out.
import { Bracket, createBracket, offer, valueNear } from "./bracket";
import { allocateZeroed } from "./heap";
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
}

const SIZES = memory.data(COLUMN as i32, 16);
const CANDIDATES = memory.data(((COLUMN / 2) as i32) + 32, 16);
const PROBABILITIES = memory.data<f64>([0.025, 0.975, 0.025, 0.975, 0.5, 0.95]);

function bracketOf(tally: Tally, index: i32): Bracket {
  return load<Bracket>(tally.brackets + 4 * index);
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
  }
  return changetype<usize>(tally);
}

function across(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function realAddress(column: usize, trial: i32): usize {
  return column + (trial >> 1) * 32 + (trial & 1) * 8;
}

/** Adds the first `trials` of a column. Failures become NaN, and squared magnitudes go to SIZES. Returns how many were finite. */
export function addMoments(address: usize, column: usize, trials: i32): i32 {
  const tally = changetype<Tally>(address);
  for (let trial = trials; trial < TILE; trial++) store<f64>(realAddress(column, trial), NaN);
  for (let trial = 0; tally.count === 0 && trial < trials; trial++) {
    tally.originRe = load<f64>(realAddress(column, trial));
    tally.originIm = load<f64>(realAddress(column, trial), 16);
    if (tally.originRe * tally.originRe + tally.originIm * tally.originIm < Infinity) break;
  }
  const originRe = constant(address + offsetof<Tally>("originRe"));
  const originIm = constant(address + offsetof<Tally>("originIm"));
  let added = TILE;
  let re = f64x2.splat(0);
  let im = re;
  let reRe = re;
  let imIm = re;
  let reIm = re;
  for (let offset: usize = 0; offset < COLUMN; offset += PAIR) {
    const x = realOf(column + offset);
    const y = imaginaryOf(column + offset);
    let size = norm(x, y);
    let dx = sub(x, originRe);
    let dy = sub(y, originIm);
    const finite = f64x2.lt(size, constant(memory.data<f64>([Infinity])));
    if (i64x2.bitmask(finite) !== 3) {
      const failed = v128.not(finite);
      put(column + offset, v128.or(x, failed), v128.or(y, failed));
      size = v128.or(size, failed);
      dx = v128.and(dx, finite);
      dy = v128.and(dy, finite);
      added -= popcnt(i64x2.bitmask(failed));
    }
    v128.store(SIZES + offset, size);
    re = add(re, dx);
    im = add(im, dy);
    reRe = add(reRe, mul(dx, dx));
    imIm = add(imIm, mul(dy, dy));
    reIm = add(reIm, mul(dx, dy));
  }
  tally.count += added as f64;
  tally.unseen -= trials;
  tally.re += across(re);
  tally.im += across(im);
  tally.reRe += across(reRe);
  tally.imIm += across(imIm);
  tally.reIm += across(reIm);
  return added;
}

/** Sifts out, without a branch, the many values that lie under or between two brackets, and offers them the rest. */
function sift(tally: Tally, index: i32, part: usize, added: i32): void {
  const lower = bracketOf(tally, 2 * index);
  const upper = bracketOf(tally, 2 * index + 1);
  const floor = constant(changetype<usize>(lower.low < upper.low ? lower : upper) + offsetof<Bracket>("low"));
  const gapFrom = constant(changetype<usize>(lower) + offsetof<Bracket>("high"));
  const gapTo = constant(changetype<usize>(upper) + offsetof<Bracket>("low"));
  let underCount = i64x2.splat(0);
  let kept = CANDIDATES;
  for (let at = part, end = part + COLUMN; at < end; at += PAIR) {
    const x = v128.load(at);
    const under = f64x2.lt(x, floor);
    underCount = i64x2.sub(underCount, under);
    const keep = i64x2.bitmask(v128.andnot(v128.or(f64x2.le(x, gapFrom), f64x2.le(gapTo, x)), under));
    v128.store(kept, x);
    kept += (keep & 1) << 3;
    v128.store_lane<f64>(kept, x, 1);
    kept += (keep & 2) << 2;
  }
  const under = (i64x2.extract_lane(underCount, 0) + i64x2.extract_lane(underCount, 1)) as i32;
  const sifted = added - (((kept - CANDIDATES) >> 3) as i32);
  offer(lower, CANDIDATES, kept, under, tally.count as i32, tally.unseen);
  offer(upper, CANDIDATES, kept, sifted, tally.count as i32, tally.unseen);
}

export function addQuantiles(address: usize, column: usize, trials: i32): void {
  const added = addMoments(address, column, trials);
  for (let index = 0; index < 3; index++)
    sift(changetype<Tally>(address), index, index < 2 ? column + 16 * index : SIZES, added);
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
