/** Runs a program over trials, a tile at a time. No trial is stored, so memory grows only as √trials. */

import { indices } from "../base/lists.js";
import { type Complex, complex } from "../math/complex.js";
import { type Assembly, assemble } from "./assemble.js";
import { Column, type Program, type Value } from "./program.js";
import { constantMoments, constantQuantiles, type Moments, type Summary, summaryOf } from "./summary.js";
import type { Tick } from "./tick.js";
import { doublesAt, kernels, slotOf, TILE, wordsAt } from "./wasm.js";

/** In standard deviations of rank. About one quantile in 100,000 then needs a second run. */
const MARGIN = 4.5;

const QUANTILES = indices(6);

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
  const read = (tally: number): Summary | undefined => {
    const found = readMoments(tally);
    const quantiles = found.count > 0 ? QUANTILES.map((index) => kernels().quantile(tally, index)) : [];
    return quantiles.some(Number.isNaN) ? undefined : summaryOf(found, quantiles, trials);
  };
  const summaries = indices(batches).map((batch) => {
    const results = tallyNext(assembly, trials, margin, (fraction) => tick((batch + fraction) / batches), read);
    return outputs.map((value) =>
      value instanceof Column
        ? results.get(value)
        : summaryOf(constantMoments(value, trials), constantQuantiles(value), trials),
    );
  });
  // Only the outputs with a quantile outside its bracket run again.
  const missed = outputs.filter((_, at) => summaries.some((batch) => !batch[at]));
  const again = missed.length > 0 ? summarizeBatches(program, missed, trials, batches, tick, 3 * margin) : [];
  return summaries.map((found, batch) =>
    found.map((summary, at) => summary ?? again[batch][missed.indexOf(outputs[at])]),
  );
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
