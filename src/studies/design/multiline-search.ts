/** The set of lengths with the smallest worst normalized standard deviation. */

import { sum } from "simple-statistics";
import { indices, minBy } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { Complex } from "../../math/complex.js";
import { bracket } from "../../math/grid.js";
import { randomStream } from "../../math/random.js";
import { golombRuler } from "./golomb.js";
import { type CandidateSet, IMPROVEMENT_FACTOR, MeritTable, TIE_FACTOR } from "./merit-table.js";
import { prove } from "./proof.js";

export interface MultilineProblem {
  gammas: Complex[];
  /** The thru first, then any lengths to keep. */
  fixed: number[];
  /** Ascending, and none of them fixed. */
  candidates: number[];
  /** How many candidates to choose. */
  count: number;
  lengthTolerance: number;
  seed: number;
  /** From 0 to 1: the part of the usual bound on work to spend. */
  effort: number;
}

export interface LengthSet {
  lengths: number[];
  /** Infinity if the set is singular somewhere. */
  value: number;
}

export interface MultilineSolution extends LengthSet {
  optimal: boolean;
  golomb: LengthSet;
}

/**
 * Limits on the local search and on the proof. They count column operations and not time, so that the result is the
 * same on every machine.
 */
const SEARCH_WORK = 6e8;
const PROOF_WORK = 2e9;
/** With more possible sets than this the proof is unlikely to finish within its limit, so it is not started. */
const MAX_SETS_TO_PROVE = 3e10;

/** The best of all scalings of a Golomb ruler and its mirror image, moved to the grid. Kept lengths replace their nearest marks. */
function bestGolomb(table: MeritTable, { fixed, candidates, count }: MultilineProblem): CandidateSet {
  const ruler = golombRuler(fixed.length + count);
  const top = ruler[ruler.length - 1];
  const given = indices(fixed.length);
  let best: CandidateSet = { chosen: indices(count).map((at) => fixed.length + at), variance: Infinity };
  for (const marks of count > 0 ? [ruler, ruler.map((mark) => top - mark).reverse()] : []) {
    for (const longest of candidates) {
      let wanted = marks.slice(1).map((mark) => fixed[0] + ((longest - fixed[0]) * mark) / top);
      for (const kept of fixed.slice(1))
        wanted = wanted.toSpliced(wanted.indexOf(minBy(wanted, (length) => Math.abs(length - kept))), 1);
      const chosen = wanted
        .map((length) => bracket(candidates, length))
        .map(({ low, high, part }) => fixed.length + (part < 0.5 ? low : high));
      if (new Set(chosen).size < count) continue;
      const others = [...given, ...chosen.slice(1)];
      const variance = table.varianceWith(others, table.sumsOf(others), chosen[0], best.variance);
      if (variance < best.variance) best = { chosen, variance };
    }
  }
  return { chosen: best.chosen, variance: table.variance([...given, ...best.chosen]) };
}

/** The local search restarts from a mostly random set this often, so that it does not stay near one local minimum. */
const RESTART_ROUNDS = 200;

/** The local search may move to a set whose variance is higher by up to this fraction. */
const MAX_ACCEPTED_WORSENING = 0.02;

/** Iterated local search: replace one line at a time by the best other, and when that stalls, move some at random. */
function searchLocally(
  table: MeritTable,
  { fixed, candidates, count, seed }: MultilineProblem,
  start: CandidateSet,
  budget: number,
  tick: Tick,
): CandidateSet {
  const random = randomStream(seed, "design");
  const pick = (choices: number): number => Math.floor(random() * choices);
  const [given, began] = [indices(fixed.length), table.work];
  const spent = (): number => (table.work - began) / budget;
  const descend = (chosen: number[]): CandidateSet => {
    let variance = table.variance([...given, ...chosen]);
    for (let slot = pick(count), stalled = 0; stalled < count && spent() < 1; slot = (slot + 1) % count, stalled++) {
      tick(spent());
      const others = [...given, ...chosen.toSpliced(slot, 1)];
      const sums = table.sumsOf(others);
      for (let line = fixed.length; line < table.lengths.length; line++) {
        const tried = table.varianceWith(others, sums, line, variance * IMPROVEMENT_FACTOR);
        if (tried < variance && !others.includes(line)) [chosen[slot], variance, stalled] = [line, tried, 0];
      }
    }
    return { chosen, variance };
  };

  let [best, current] = [start, start];
  for (let round = 0; spent() < 1; round++) {
    const chosen = [...current.chosen];
    for (let moves = round === 0 ? 0 : round % RESTART_ROUNDS === 0 ? 2 * count : 1 + pick(3); moves > 0; moves--) {
      const line = fixed.length + pick(candidates.length);
      if (!chosen.includes(line)) chosen[pick(count)] = line;
    }
    const found = descend(chosen);
    if (table.beats(fixed.length, found, best)) best = found;
    // Slightly worse sets are taken too, to escape shallow local minima.
    if (round % RESTART_ROUNDS === 0 || found.variance < current.variance * (1 + MAX_ACCEPTED_WORSENING * random()))
      current = found;
  }
  return best;
}

/** Without loss a set and its mirror image are equally good. The one with the smaller total length is chosen, to save wafer area. */
function orShorterMirror(table: MeritTable, { fixed }: MultilineProblem, found: CandidateSet): CandidateSet {
  const longest = Math.max(...found.chosen);
  const chosen = found.chosen.map((line) => (line === longest ? line : longest - line));
  if (fixed.length > 1 || sum(chosen) >= sum(found.chosen)) return found;
  const variance = table.variance([0, ...chosen]);
  return variance <= found.variance * TIE_FACTOR && !table.beats(1, found, { chosen, variance })
    ? { chosen, variance }
    : found;
}

export function searchMultiline(problem: MultilineProblem, tick: Tick): MultilineSolution {
  const { gammas, fixed, candidates, count, effort } = problem;
  const table = new MeritTable(gammas, [...fixed, ...candidates], problem.lengthTolerance);
  const setOf = ({ chosen, variance }: CandidateSet): LengthSet => ({
    lengths: [...fixed, ...chosen.map((line) => table.lengths[line])].sort((a, b) => a - b),
    value: Math.sqrt(variance),
  });
  const sets = indices(count).reduce((ways, k) => (ways * (candidates.length - k)) / (k + 1), 1);
  const provable = sets <= MAX_SETS_TO_PROVE * effort;
  const golomb = bestGolomb(table, problem);
  const searched =
    count < 2
      ? golomb
      : searchLocally(
          table,
          problem,
          golomb,
          Math.min(SEARCH_WORK * effort, 1e5 + sets / 2),
          partOf(tick, 0, provable ? 0.2 : 1),
        );
  const best = { ...searched };
  const optimal = provable && prove(table, fixed.length, best, PROOF_WORK * effort, partOf(tick, 0.2, 1));
  return { ...setOf(orShorterMirror(table, problem, best)), optimal, golomb: setOf(golomb) };
}

export const multilineTask: Task<MultilineProblem, MultilineSolution> = { name: "multiline", run: searchMultiline };
