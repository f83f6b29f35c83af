/** Between covariance matrices and independent sources. */

import { indices } from "../base/lists.js";
import type { Complex } from "../math/complex.js";
import type { Rows } from "../math/dense.js";
import { addOuterProduct, eigenOf, factorize, inner, mirrored, zeros } from "../math/dense.js";
import type { Uncertain } from "./uncertain.js";

/**
 * Writes correlated errors as sums of independent unit sources: entry [source][error] is that source's part in that
 * error. It takes the symmetric square root of the correlation matrix, which keeps each source as close to its own
 * error as independent sources can be, so a budget may name it after that error.
 */
export function independentSources(covariance: Rows): Rows {
  const count = covariance.length;
  if (count === 0) return [];
  const sigmas = covariance.map((row, at) => Math.sqrt(row[at]));
  const correlation = covariance.map((row, a) => row.map((entry, b) => entry / (sigmas[a] * sigmas[b]) || 0));
  const { values, vectors } = eigenOf(correlation);
  const root = zeros(count);
  for (const [at, value] of values.entries()) if (value > 0) addOuterProduct(root, Math.sqrt(value), vectors[at]);
  for (const row of mirrored(root)) for (let error = 0; error < count; error++) row[error] *= sigmas[error];
  return root;
}

/** Entry [2·value + part][source] is the slope of a real or an imaginary part, with each of the given sources. */
function realSlopes(quantities: Uncertain[], sources: number[]): Rows {
  const parts = zeros(2 * quantities.length, sources.length);
  for (const [at, { slopes }] of quantities.entries())
    for (let column = 0; column < sources.length; column++) {
      parts[2 * at][column] = slopes[2 * sources[column]] ?? 0;
      parts[2 * at + 1][column] = slopes[2 * sources[column] + 1] ?? 0;
    }
  return parts;
}

export const sourceCount = (quantities: Uncertain[]): number =>
  Math.max(...quantities.map(({ slopes }) => slopes.length / 2));

/** The lower triangle of the covariance of the values' parts: the first's real and imaginary part, then the second's. */
export function covarianceOf(quantities: Uncertain[], sources = indices(sourceCount(quantities))): Rows {
  const parts = realSlopes(quantities, sources);
  const covariance = zeros(parts.length);
  for (const [row, entries] of covariance.entries())
    for (let column = 0; column <= row; column++) entries[column] = inner(parts[row], parts[column]);
  return covariance;
}

/** Values on as few sources as can carry their covariance, which is given as `covarianceOf` returns it and is used up. */
function withCovariance(values: Complex[], covariance: Rows): Uncertain[] {
  const factor = factorize(covariance);
  return values.map((value, at) => {
    const slopes: number[] = [];
    for (let source = 0; source < factor.length; source++)
      slopes.push(factor[2 * at][source], factor[2 * at + 1][source]);
    return { value, slopes };
  });
}

/**
 * The same values with the same joint covariance, on other sources: first those that are `kept`, as they are, and then
 * two for each value from each group of the `merged` ones.
 */
export function regrouped(quantities: Uncertain[], kept: number[], merged: number[][]): Uncertain[] {
  const values = quantities.map(({ value }) => value);
  const groups = merged.map((sources) => withCovariance(values, covarianceOf(quantities, sources)));
  return quantities.map(({ value, slopes }, at) => ({
    value,
    slopes: kept
      .flatMap((source) => [slopes[2 * source] ?? 0, slopes[2 * source + 1] ?? 0])
      .concat(...groups.map((group) => group[at].slopes)),
  }));
}

/** Correlations are stored in steps of one over this. That is enough for errors that cancel to a thirtieth of themselves. */
const CORRELATION_STEPS = 1e5;

/** The correlation coefficients of the values' parts: the rows below the diagonal of `covarianceOf`, one after another. */
export function correlationsOf(quantities: Uncertain[]): number[] {
  const covariance = covarianceOf(quantities);
  return covariance.flatMap((row, a) =>
    indices(a).map(
      (b) => Math.round((CORRELATION_STEPS * row[b]) / Math.sqrt(row[a] * covariance[b][b])) / CORRELATION_STEPS || 0,
    ),
  );
}

/** Uncertain values again, from what a result stores of them. Without `correlations` their parts are independent. */
export function fromStored(stored: { value: Complex; sigmas: Complex }[], correlations: number[] = []): Uncertain[] {
  const sigmas = stored.flatMap(({ sigmas: { re, im } }) => [re, im]);
  // Rounding could leave the matrix with a negative variance in some direction, so the coefficients shrink by as much.
  const shrinking = 1 - sigmas.length / CORRELATION_STEPS / 2;
  const covariance = zeros(sigmas.length);
  let next = 0;
  for (const [a, row] of covariance.entries())
    for (let b = 0; b <= a; b++)
      row[b] = sigmas[a] * sigmas[b] * (a === b ? 1 : shrinking * (correlations[next++] ?? 0));
  return withCovariance(
    stored.map(({ value }) => value),
    covariance,
  );
}
