/** Runs a program over trials, a tile at a time. No trial is stored, so memory grows only as √trials. */

import { indices } from "../base/lists.js";
import { type Complex, complex } from "../math/complex.js";
import { type Assembly, assemble } from "./assemble.js";
import { Column, type Program, type Value } from "./program.js";
import { constantMoments, constantQuantiles, type Moments, type Summary, summaryOf } from "./summary.js";
import type { Tick } from "./tick.js";
import { doublesAt, kernels, slotOf, TILE, wordsAt } from "./wasm.js";

/** In standard deviations of rank. About one quantile in a million then needs a second run. */
const MARGIN = 5.5;

const columnsOf = (outputs: Value[]): Set<Column> => new Set(outputs.filter((value) => value instanceof Column));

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

/** Runs the next trials of the streams into new tallies, and reads each. */
function tallyNext<R>(
  assembly: Assembly,
  trials: number,
  margin: number,
  tick: Tick,
  read: (tally: number) => R,
): Map<Column, R> {
  const { allocate, release, createTally, execute } = kernels();
  const mark = allocate(0);
  const tallies = [...assembly.tallyWords].map(([column, word]): [Column, number] => {
    const tally = createTally(trials, margin);
    wordsAt(word, 1)[0] = tally;
    return [column, tally];
  });
  for (let done = 0; done < trials && tallies.length > 0; done += TILE) {
    tick(done / trials);
    execute(assembly.from, assembly.to, Math.min(TILE, trials - done));
  }
  const results = new Map(tallies.map(([column, tally]) => [column, read(tally)]));
  release(mark);
  return results;
}

export function moments(program: Program, outputs: Value[], trials: number, tick: Tick): Moments[] {
  const results = tallyNext(assemble(program, columnsOf(outputs), "moments"), trials, 0, tick, readMoments);
  return outputs.map((value) =>
    value instanceof Column ? (results.get(value) as Moments) : constantMoments(value, trials),
  );
}

/** The outputs' statistics, with exact quantiles, for each of some consecutive batches. A batch is whole tiles, or the only one. */
export function summarizeBatches(
  program: Program,
  outputs: Value[],
  trials: number,
  batches: number,
  tick: Tick,
  margin = MARGIN,
): Summary[][] {
  const assembly = assemble(program, columnsOf(outputs), "quantiles");
  let missed = false;
  const read = (tally: number): Summary => {
    const found = readMoments(tally);
    const quantiles = found.count > 0 ? indices(6).map((index) => kernels().quantile(tally, index)) : [];
    missed ||= quantiles.some(Number.isNaN);
    return summaryOf(found, quantiles, trials);
  };
  const summaries = indices(batches).map((batch) => {
    const results = tallyNext(assembly, trials, margin, (fraction) => tick((batch + fraction) / batches), read);
    return outputs.map((value) =>
      value instanceof Column
        ? (results.get(value) as Summary)
        : summaryOf(constantMoments(value, trials), constantQuantiles(value), trials),
    );
  });
  return missed ? summarizeBatches(program, outputs, trials, batches, tick, 3 * margin) : summaries;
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
  const { from, to, addresses } = assemble(program, columnsOf(outputs), "keep");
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
