/**
 * What is known of a line's smooth R + jωL, with the error of that written in named sources. Each sweep that is fitted,
 * and a measured DC resistance, adds to it.
 */

import { sum } from "simple-statistics";
import { indices } from "../../base/lists.js";
import { productsOf } from "../../engine/matrices.js";
import type { Rows } from "../../math/dense.js";
import { addScaled, factorize, transposed } from "../../math/dense.js";
import { subtractInQuadrature } from "../../uncertainty/summary.js";
import type { SeriesModel } from "./series-model.js";
import type { SourceName } from "./source-list.js";

/** One independent source of unit variance, and how it moves the estimates of the unknowns. */
export interface EstimateError {
  name: SourceName;
  /** Its index among the measurement's sources, if it is one of those. */
  source?: number;
  slopes: Float64Array;
}

export interface SeriesKnowledge {
  model: SeriesModel;
  /** The estimates of the model's unknowns, and then of the measurement's sources that `shared` lists. */
  mean: Float64Array;
  shared: number[];
  errors: EstimateError[];
}

/** An unknown is estimated as 0 until it has been observed, so its error is minus its true value. */
const unobserved = (count: number, at: number): Float64Array => new Float64Array(count).with(at, -1);

export function priorKnowledgeOf(model: SeriesModel): SeriesKnowledge {
  const count = model.unknownCount;
  const errors = indices(count).map(
    (at): EstimateError => ({ name: at < count - 1 ? "smoothModel" : "dispersion", slopes: unobserved(count, at) }),
  );
  return { model, mean: new Float64Array(count), shared: [], errors };
}

/** The same knowledge, with more of the measurement's sources among its unknowns. They are `inflation` times as large as stated. */
export function withShared(
  known: SeriesKnowledge,
  sources: number[],
  names: SourceName[],
  inflation: number,
): SeriesKnowledge {
  const count = known.mean.length + sources.length;
  const padded = (values: Float64Array): Float64Array => {
    const longer = new Float64Array(count);
    longer.set(values);
    return longer;
  };
  return {
    model: known.model,
    mean: padded(known.mean),
    shared: [...known.shared, ...sources],
    errors: [
      ...known.errors.map((error) => ({ ...error, slopes: padded(error.slopes) })),
      ...sources.map((source, at) => ({
        name: names[source],
        source,
        slopes: unobserved(count, known.mean.length + at),
      })),
      ...(inflation > 1 ? sources : []).map((source, at) => ({
        name: names[source],
        slopes: unobserved(count, known.mean.length + at).map((slope) => slope * subtractInQuadrature(inflation, 1)),
      })),
    ],
  };
}

/** The Cholesky factor of the covariance of the unknowns, with zeros above its diagonal. */
export function rootOf({ errors }: SeriesKnowledge): Rows {
  const rows = transposed(errors.map(({ slopes }) => slopes));
  return factorize(productsOf(rows, rows)).map((row, at) => row.fill(0, at + 1));
}

/** One more observation, of R at DC. Every term but the constant one vanishes there, so this is a linear update. */
export function withDcResistance(
  known: SeriesKnowledge,
  { value, sigma }: { value: number; sigma: number },
): SeriesKnowledge {
  const perUnknown = known.model.at(0).terms[0].re;
  const variance = sigma ** 2 + sum(known.errors.map(({ slopes }) => (perUnknown * slopes[0]) ** 2));
  const gain = new Float64Array(known.mean.length);
  for (const { slopes } of known.errors) addScaled(gain, (perUnknown * slopes[0]) / variance, slopes);
  const towards = (values: Float64Array, target: number): Float64Array =>
    values.map((entry, at) => entry + gain[at] * (target - perUnknown * values[0]));
  return {
    ...known,
    mean: towards(known.mean, value),
    errors: [
      ...known.errors.map((error) => ({ ...error, slopes: towards(error.slopes, 0) })),
      { name: "dcResistance", slopes: gain.map((entry) => sigma * entry) },
    ],
  };
}
