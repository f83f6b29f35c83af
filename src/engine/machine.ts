/** Runs a program over trials, a tile at a time. No trial is stored, so memory grows only as √trials. */

import { indices, remembered } from "../base/lists.js";
import { type Complex, complex } from "../math/complex.js";
import type { Sink } from "./assemble.js";
import { type Assembly, assemble } from "./assemble.js";
import { Column, type Program, type Value } from "./program.js";
import { constantMoments, constantQuantiles, type Moments, type Summary, summaryOf } from "./summary.js";
import type { Tick } from "./tick.js";
import { doublesAt, kernels, slotOf, TILE, wordsAt } from "./wasm.js";

/**
 * The half-width of a quantile's bracket, in standard deviations of rank. About one quantile in 100,000 then falls
 * outside it and needs a second run.
 */
const BRACKET_MARGIN = 4.5;

const QUANTILES = indices(6);

const withSink = (sink: Sink, outputs: Value[]): [number, Sink][] =>
  outputs.filter((value) => value instanceof Column).map(({ id }) => [id, sink]);

function readMoments(tally: number): Moments {
  const [count, originRe, originIm, re, im, reRe, imIm, reIm] = doublesAt(tally, 8);
  const centred = (products: number, a: number, b: number): number =>
    count > 1 ? (products - (a * b) / count) / (count - 1) : 0;
  return {
    count,
    mean: complex(originRe + re / count, originIm + im / count),
    reRe: Math.max(0, centred(reRe, re, re)),
    imIm: Math.max(0, centred(imIm, im, im)),
    reIm: centred(reIm, re, im),
  };
}

/** Runs the next trials of the streams into new tallies. They can be read until the next ones are made. */
function tallyNext(
  assembly: Assembly,
  trials: number,
  marginOf: (column: number) => number,
  tick: Tick,
): Map<number, number> {
  const { allocate, release, createTally, execute } = kernels();
  const heapTop = allocate(0);
  const tallies = new Map<number, number>();
  for (const column of assembly.tallyWords.keys()) tallies.set(column, createTally(trials, marginOf(column)));
  const words = wordsAt(0, heapTop / 4);
  for (const [column, word] of assembly.tallyWords) words[word / 4] = tallies.get(column) as number;
  for (let done = 0; done < trials && tallies.size > 0; done += TILE) {
    tick(done / trials);
    execute(assembly.from, assembly.to, Math.min(TILE, trials - done));
  }
  release(heapTop);
  return tallies;
}

const momentsIn = (tallies: Map<number, number>, value: Value, trials: number): Moments =>
  value instanceof Column ? readMoments(tallies.get(value.id) as number) : constantMoments(value, trials);

/** Undefined if a quantile ended up outside its bracket. */
function summaryIn(tallies: Map<number, number>, value: Value, trials: number): Summary | undefined {
  const found = momentsIn(tallies, value, trials);
  if (!(value instanceof Column)) return summaryOf(found, constantQuantiles(value), trials);
  const tally = tallies.get(value.id) as number;
  const quantiles = found.count > 0 ? QUANTILES.map((index) => kernels().quantile(tally, index)) : [];
  return quantiles.some(Number.isNaN) ? undefined : summaryOf(found, quantiles, trials);
}

/** An output that is the same at every frequency stands in the list many times, and is read once. */
function summariesIn(tallies: Map<number, number>, outputs: Value[], trials: number): (Summary | undefined)[] {
  const read = new Map<number | Complex, Summary | undefined>();
  return outputs.map((value) =>
    remembered(read, value instanceof Column ? value.id : value, () => summaryIn(tallies, value, trials)),
  );
}

export const moments = (program: Program, outputs: Value[], trials: number, tick: Tick): Moments[] =>
  summarizeWith(program, [], outputs, trials, tick).moments;

/** Full statistics of the outputs and, from the same trials, only the moments of the others, which cost less. */
export function summarizeWith(
  program: Program,
  outputs: Value[],
  others: Value[],
  trials: number,
  tick: Tick,
): { summaries: Summary[]; moments: Moments[] } {
  const sinks = new Map([...withSink("moments", others), ...withSink("quantiles", outputs)]);
  const tallies = tallyNext(
    assemble(program, sinks),
    trials,
    (column) => (sinks.get(column) === "moments" ? 0 : BRACKET_MARGIN),
    tick,
  );
  const found = others.map((value) => momentsIn(tallies, value, trials));
  const summaries = summariesIn(tallies, outputs, trials);
  return {
    summaries: rerunMissedQuantiles([summaries], program, outputs, trials, tick, BRACKET_MARGIN)[0],
    moments: found,
  };
}

/**
 * Completes the batches in which a quantile fell outside its bracket, by running only those outputs again with wider
 * brackets.
 */
function rerunMissedQuantiles(
  batches: (Summary | undefined)[][],
  program: Program,
  outputs: Value[],
  trials: number,
  tick: Tick,
  margin: number,
): Summary[][] {
  const missed = outputs.filter((_, at) => batches.some((batch) => !batch[at]));
  const again = missed.length > 0 ? summarizeBatches(program, missed, trials, batches.length, tick, 3 * margin) : [];
  return batches.map((found, batch) =>
    found.map((summary, at) => summary ?? again[batch][missed.indexOf(outputs[at])]),
  );
}

/** The outputs' statistics, with exact quantiles, for each of some consecutive batches. With more than one batch, `trials` must be a multiple of the tile size. */
export function summarizeBatches(
  program: Program,
  outputs: Value[],
  trials: number,
  batches: number,
  tick: Tick,
  margin = BRACKET_MARGIN,
): Summary[][] {
  const assembly = assemble(program, new Map(withSink("quantiles", outputs)));
  const summaries = indices(batches).map((batch) => {
    const tallies = tallyNext(
      assembly,
      trials,
      () => margin,
      (fraction) => tick((batch + fraction) / batches),
    );
    return summariesIn(tallies, outputs, trials);
  });
  return rerunMissedQuantiles(summaries, program, outputs, trials, tick, margin);
}

export function summarize(program: Program, outputs: Value[], trials: number, tick: Tick): Summary[] {
  return summarizeBatches(program, outputs, trials, 1, tick)[0];
}

/** Each output's value in each of the first trials. `inputs` gives the program's input columns their values. */
export function evaluate(
  program: Program,
  outputs: Value[],
  trials: number,
  inputs = new Map<Column, (trial: number) => Complex>(),
): Complex[][] {
  const { from, to, addresses } = assemble(program, new Map(withSink("keep", outputs)));
  const values: Complex[][] = outputs.map(() => []);
  for (let done = 0; done < trials; done += TILE) {
    for (const [column, valueIn] of inputs) {
      const data = doublesAt(addresses[column.id], 2 * TILE);
      for (let trial = 0; trial < TILE; trial++)
        ({ re: data[slotOf(trial)], im: data[slotOf(trial) + 2] } = valueIn(done + trial));
    }
    kernels().execute(from, to, TILE);
    outputs.forEach((output, index) => {
      const data = output instanceof Column ? doublesAt(addresses[output.id], 2 * TILE) : undefined;
      for (let trial = 0; trial < Math.min(TILE, trials - done); trial++) {
        values[index].push(data ? complex(data[slotOf(trial)], data[slotOf(trial) + 2]) : (output as Complex));
      }
    });
  }
  return values;
}
