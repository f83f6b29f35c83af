/** Sobol indices of complex outputs: Saltelli's 2010 first-order estimator and Jansen's total one. */

import { minBy } from "../base/lists.js";
import { sumOf } from "../math/arithmetic.js";
import { complex, J, ZERO } from "../math/complex.js";
import { NORMAL_95 } from "../math/coverage.js";
import { moments } from "./machine.js";
import { Program, type Value } from "./program.js";
import type { Interval, Moments } from "./summary.js";
import type { Tick } from "./tick.js";
import { partOf } from "./tick.js";

export interface SobolIndex {
  value: number;
  /** 95 %, by the delta method. */
  interval: Interval;
}

/** Null where the output does not vary. */
export interface SobolIndices {
  first: SobolIndex | null;
  total: SobolIndex | null;
}

/** Records the outputs. Each input must take its draws from the stream that `replica` names for it. */
export type SobolModel = (program: Program, replica: (input: string) => string) => Value[];

/** A variance below this is rounding error, and the output is taken to be constant. */
const ROUNDING_VARIANCE = 1e-26;

const HALF = complex(0.5);

/** The ratio of two means, tallied as the real and the imaginary part of one quantity. */
function indexOf({ count, mean, reRe, imIm, reIm }: Moments): SobolIndex | null {
  if (count < 2 || !(mean.im > ROUNDING_VARIANCE)) return null;
  const value = mean.re / mean.im;
  const margin = (NORMAL_95 * Math.sqrt(Math.max(0, reRe - 2 * value * reIm + value * value * imIm) / count)) / mean.im;
  return { value, interval: [value - margin, value + margin] };
}

/**
 * A control variate: an approximation of an output whose Sobol indices are known. It is a sum of one zero-mean term for
 * each input.
 */
export interface Control {
  /** The variance of each input's term. */
  variances: number[];
  /** Records the terms, from the streams that `replica` names. */
  terms(program: Program, replica: string): Value[];
}

const OTHER = "other";

/** What the estimators average. Each index is the mean of its term over that of `variance`. */
interface SobolTerms {
  variance: Value;
  first: Value[];
  total: Value[];
}

/** `base` and `other` are centred. `changes` are from the base, as each input alone takes its other draws. */
function termsOf({ math: { add, mul, conj } }: Program, base: Value, other: Value, changes: Value[]): SobolTerms {
  const halfNorm = (z: Value): Value => mul(mul(HALF, z), conj(z));
  const halfOther = mul(HALF, other);
  return {
    variance: add(halfNorm(base), halfNorm(other)),
    first: changes.map((change) => {
      const overlap = mul(halfOther, conj(change));
      return add(overlap, conj(overlap));
    }),
    total: changes.map(halfNorm),
  };
}

/**
 * Terms with the same means but less variance: the control variate's terms are subtracted, and their known means are
 * added back.
 */
function controlledTerms(program: Program, plain: SobolTerms, control: Control, [base, other]: Value[][]): SobolTerms {
  const { math } = program;
  const ofControl = termsOf(
    program,
    sumOf(math, base),
    sumOf(math, other),
    base.map((term, at) => math.sub(other[at], term)),
  );
  const adjusted = (term: Value, controlTerm: Value, mean: number): Value =>
    math.add(math.sub(term, controlTerm), complex(mean));
  return {
    variance: adjusted(
      plain.variance,
      ofControl.variance,
      control.variances.reduce((a, b) => a + b),
    ),
    first: plain.first.map((term, at) => adjusted(term, ofControl.first[at], control.variances[at])),
    total: plain.total.map((term, at) => adjusted(term, ofControl.total[at], control.variances[at])),
  };
}

/** The indices of one output, with one entry for each input. */
export interface SobolEstimates {
  plain: SobolIndices[];
  /** With the output's control as a control variate, if it has one. */
  controlled?: SobolIndices[];
}

/** Estimates the Sobol indices, with one entry for each output of the model. */
export function sobolIndices(
  model: SobolModel,
  inputs: string[],
  samples: number,
  tick: Tick,
  controls: (Control | undefined)[] = [],
): SobolEstimates[] {
  const program = new Program();
  const { math } = program;
  const [base, other] = [model(program, () => ""), model(program, () => OTHER)];
  const controlTerms = controls.map(
    (control) => control && ["", OTHER].map((replica) => control.terms(program, replica)),
  );
  // A mean far from zero would swamp the first-order estimator, so the outputs are centred first.
  const split = 1 / (inputs.length + 3);
  const remainders = base.map((value, at) =>
    controlTerms[at] ? math.sub(value, sumOf(math, controlTerms[at][0])) : value,
  );
  const means = moments(program, [...base, ...remainders], samples, partOf(tick, 0, split));
  const centres = base.map((_, at) => {
    const { mean, count } = minBy([means[at], means[base.length + at]], ({ reRe, imIm }) => reRe + imIm);
    return count > 0 ? mean : ZERO;
  });

  const mixed = inputs.map((input) => model(program, (name) => (name === input ? OTHER : "")));
  const estimates = base.map((value, at): SobolTerms[] => {
    const changes = mixed.map((outputs) => math.sub(outputs[at], value));
    const plain = termsOf(program, math.sub(value, centres[at]), math.sub(other[at], centres[at]), changes);
    const [control, terms] = [controls[at], controlTerms[at]];
    return control && terms ? [plain, controlledTerms(program, plain, control, terms)] : [plain];
  });
  const ratios = estimates.flat().flatMap(({ variance, first, total }) => {
    const divisor = math.mul(J, variance);
    return inputs.flatMap((_, input) => [math.add(first[input], divisor), math.add(total[input], divisor)]);
  });
  const found = moments(program, ratios, samples, partOf(tick, split, 1)).map(indexOf);
  let next = 0;
  return estimates.map((kinds) => {
    const [plain, controlled] = kinds.map(() => inputs.map(() => ({ first: found[next++], total: found[next++] })));
    return { plain, controlled };
  });
}
