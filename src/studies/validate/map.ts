/**
 * The verdicts as all random sources are scaled together. Most are clear after a few trials, so a cell gets more only
 * while it is inconclusive. The formula and the exact model use the same draws, so most of their sampling noise
 * cancels.
 */

import { chunksOf, recordOf, remembered } from "../../base/lists.js";
import { summarizeWith } from "../../engine/machine.js";
import type { Value } from "../../engine/program.js";
import { Program } from "../../engine/program.js";
import type { Summary } from "../../engine/summary.js";
import { stdOf } from "../../engine/summary.js";
import type { Tick } from "../../engine/tick.js";
import { columnContext, commonStream } from "../../experiment/column-context.js";
import type { Experiment, ExperimentPoint } from "../../experiment/experiment.js";
import { sizeAt } from "../../experiment/experiment.js";
import type { Linearization, Linearizations } from "../../experiment/propagate.js";
import { linearScatter } from "../../experiment/propagate.js";
import type { RandomSource } from "../../experiment/random-sources.js";
import type { TrialContext } from "../../experiment/simulated-vna.js";
import { hoistedFor } from "../../experiment/simulated-vna.js";
import type { Trial } from "../../experiment/trial.js";
import { runTrial } from "../../experiment/trial.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, PARTS, scale, ZERO } from "../../math/complex.js";
import { FORMULA_IDS, FORMULAS, type Formula } from "./formulas.js";
import type { LinearityVerdict } from "./judge.js";
import { areNormal, endError, judge, linearIntervals, SINGULAR, STANDARD_ERRORS } from "./judge.js";

export interface MapRequest {
  experiment: Experiment;
  /** The factors on all sources. */
  spreads: number[];
  /** An inconclusive cell has no more noise than this many trials of the exact model alone would leave. */
  trials: number;
  digits: number;
}

/** One formula at one point and one spread. */
interface MapCell {
  at: number;
  level: number;
  id: Formula;
  model: Linearization;
  /** The standard deviation of the exact error minus the linear one, as last measured. */
  remainder?: Complex;
}

/** A cell starts with this many trials, and gets `GROWTH` times as many in each further round. */
const FIRST_TRIALS = 400;
const GROWTH = 4;
/** This many trials estimate the size of a remainder well enough, so longer runs reuse the last estimate. */
const REMAINDER_TRIALS = 2000;
/**
 * Each round of trials is another chance for noise to give a false verdict, so the rounds before the last allow this
 * larger margin.
 */
const EARLY_STANDARD_ERRORS = 3.5;

/**
 * The standard error of the gap between the two ends, if the same draws give both. Trials that differ by r change sides
 * of an end with the probability f·E|r|, where f is the density there, 0.0584/u. So the variance is E|r|/(f·trials).
 * r's standard deviation stands in for E|r|. That errs high, except for a product of two inputs: up to a quarter low.
 */
export const pairedError = (std: Complex, remainder: Complex, trials: number): Complex =>
  complex(...(PARTS.map((part) => Math.sqrt((std[part] * remainder[part]) / (0.0584 * trials))) as [number, number]));

interface CellStatistics {
  exact: Summary;
  /** The formula's scatter, at a spread of 1. */
  linear: Summary;
  remainder: Complex;
}

/** Every spread takes the same draws, so a program holds them and each formula's scatter only once. */
function simulateCells(
  cells: MapCell[],
  { experiment, spreads }: MapRequest,
  trials: number,
  tick: Tick,
): CellStatistics[] {
  const program = new Program();
  const contextsAt = (spread: number): ((at: number) => TrialContext<Value>) => {
    const [scaled, hoisted] = [{ ...experiment, spread }, hoistedFor<Value>(experiment)];
    const deviate = (point: ExperimentPoint, source: RandomSource, part: string): Value =>
      program.math.mul(
        complex(sizeAt(scaled, source, point)),
        program.draw({ seed: experiment.seed, name: commonStream(source, part), shape: source.shape, size: 1 }),
      );
    return (at) => {
      const point = experiment.points[at];
      return Object.assign(
        columnContext(program, scaled, point, (source, part) => deviate(point, source, part)),
        { hoisted },
      );
    };
  };
  const [unscaled, levels] = [contextsAt(1), spreads.map(contextsAt)];
  const [trialsRun, scatters] = [new Map<number, Trial<Value>>(), new Map<Linearization, Value>()];
  const columns = cells.map(({ at, level, id, model, remainder }) => {
    const exact = remembered(trialsRun, at * spreads.length + level, () => runTrial(levels[level](at))).errors[
      FORMULAS[id]
    ] as Value;
    const linear = remembered(scatters, model, () => linearScatter(unscaled(at), model));
    if (remainder && trials > REMAINDER_TRIALS) return { exact, linear, remainder: ZERO };
    return { exact, linear, remainder: program.math.sub(exact, program.math.mul(complex(spreads[level]), linear)) };
  });
  const { summaries, moments } = summarizeWith(
    program,
    columns.flatMap(({ exact, linear }) => [exact, linear]),
    columns.map(({ remainder }) => remainder),
    trials,
    tick,
  );
  return cells.map(({ remainder }, at) => ({
    exact: summaries[2 * at],
    linear: summaries[2 * at + 1],
    remainder: remainder && trials > REMAINDER_TRIALS ? remainder : stdOf(moments[at]),
  }));
}

/** Undefined if the cell needs more trials. */
function verdictOf(
  { model, level }: MapCell,
  { exact, linear, remainder }: CellStatistics,
  request: MapRequest,
  trials: number,
): LinearityVerdict | undefined {
  const isLast = trials === request.trials;
  if (!exact.interval || !exact.std) return isLast ? "invalid" : undefined;
  const unpairedError = endError(exact.std, trials - exact.failed);
  const errorIfPaired = pairedError(exact.std, remainder, trials);
  // A trial that fails is missing on one side only, which undoes the pairing.
  const isPaired = exact.failed === 0 && abs(errorIfPaired) < abs(unpairedError);
  const [error, spread] = [isPaired ? errorIfPaired : unpairedError, request.spreads[level]];
  const finest = endError(exact.std, request.trials);
  const isFinal = isLast || PARTS.every((part) => error[part] <= finest[part]);
  const { verdict } = judge(
    linearIntervals(model, spread, isPaired || !areNormal(request.experiment) ? linear.interval : undefined),
    exact.interval,
    scale(stdOf(model), spread),
    scale(error, isFinal ? STANDARD_ERRORS : EARLY_STANDARD_ERRORS),
    request.digits,
  );
  return isFinal || verdict !== "inconclusive" ? verdict : undefined;
}

/** Points in one program: enough to share the draws among, and few enough to stay in the cache. */
const pointsAtOnce = ({ kit }: Experiment): number => (kit ? 1 : 4);

/** For each point and formula, the verdict at each spread. */
export function mapOf(request: MapRequest, found: Linearizations[], tick: Tick): Record<Formula, LinearityVerdict[]>[] {
  const { experiment, spreads } = request;
  // Without a kit, points that share a formula's model share its exact error too, so the first of them stands for all.
  const copied = (models: Linearizations): Linearizations =>
    recordOf(FORMULA_IDS, (id) => models[id] && { ...models[id] });
  const linear = experiment.kit ? found.map(copied) : found;
  const verdicts = new Map<Linearization, LinearityVerdict[]>();
  let undecided = linear.flatMap((models, at) => {
    const fresh = FORMULA_IDS.flatMap((id) =>
      models[id] && !verdicts.has(models[id]) ? [{ id, model: models[id] }] : [],
    );
    for (const { model } of fresh) verdicts.set(model, []);
    return spreads.flatMap((_, level) => fresh.map(({ id, model }): MapCell => ({ at, level, id, model })));
  });
  const [all, most] = [undecided.length, pointsAtOnce(experiment) * spreads.length * FORMULA_IDS.length];
  for (let wanted = FIRST_TRIALS; undecided.length > 0; wanted *= GROWTH) {
    const trials = 2 * wanted > request.trials ? request.trials : wanted;
    const done = 1 - Math.sqrt(undecided.length / all);
    undecided = chunksOf(undecided, most).flatMap((cells) =>
      simulateCells(cells, request, trials, () => tick(done)).flatMap((statistics, index) => {
        const cell = cells[index];
        const verdict = verdictOf(cell, statistics, request, trials);
        if (verdict) (verdicts.get(cell.model) as LinearityVerdict[])[cell.level] = verdict;
        return verdict ? [] : [{ ...cell, remainder: statistics.remainder }];
      }),
    );
  }
  const singular = spreads.map(() => SINGULAR.verdict);
  return linear.map((models) =>
    recordOf(FORMULA_IDS, (id) => [...((models[id] && verdicts.get(models[id])) ?? singular)]),
  );
}
