/** Sobol indices of complex outputs: Saltelli's 2010 first-order estimator and Jansen's total one. */

import { complex, J } from "../math/complex.js";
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

/** A variance this small is rounding. */
const ROUNDING_VARIANCE = 1e-26;

const HALF = complex(0.5);

/** The ratio of two means, tallied as the real and the imaginary part of one quantity. */
function indexOf({ count, mean, reRe, imIm, reIm }: Moments): SobolIndex | null {
  if (count < 2 || !(mean.im > ROUNDING_VARIANCE)) return null;
  const value = mean.re / mean.im;
  const margin = (NORMAL_95 * Math.sqrt(Math.max(0, reRe - 2 * value * reIm + value * value * imIm) / count)) / mean.im;
  return { value, interval: [value - margin, value + margin] };
}

/** By output, then by input. */
export function sobolIndices(model: SobolModel, inputs: string[], samples: number, tick: Tick): SobolIndices[][] {
  const program = new Program();
  const { add, sub, mul, conj } = program.math;
  const [base, other] = [model(program, () => ""), model(program, () => "other")];
  // A mean far from zero would swamp the first-order estimator, so the outputs are centred first.
  const split = 1 / (inputs.length + 3);
  const centres = moments(program, base, samples, partOf(tick, 0, split)).map(({ mean, count }) =>
    count > 0 ? mean : complex(0),
  );
  const halfNorm = (z: Value): Value => mul(mul(HALF, z), conj(z));
  const centred = other.map((value, at) => sub(value, centres[at]));
  const variances = base.map((value, at) => mul(J, add(halfNorm(sub(value, centres[at])), halfNorm(centred[at]))));

  const terms = inputs.flatMap((input) =>
    model(program, (name) => (name === input ? "other" : "")).flatMap((mixed, at) => {
      const change = sub(mixed, base[at]);
      const overlap = mul(centred[at], conj(change));
      return [add(mul(HALF, add(overlap, conj(overlap))), variances[at]), add(halfNorm(change), variances[at])];
    }),
  );
  const found = moments(program, terms, samples, partOf(tick, split, 1)).map(indexOf);
  return base.map((_, at) =>
    inputs.map((_, input) => {
      const slot = 2 * (input * base.length + at);
      return { first: found[slot], total: found[slot + 1] };
    }),
  );
}
