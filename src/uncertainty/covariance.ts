/** From covariance matrices to independent sources. */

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

/** The same values with the same joint covariance, on as few sources as can carry it. The sources lose their names. */
export function onFewestSources(quantities: Uncertain[]): Uncertain[] {
  const parts = zeros(2 * quantities.length, Math.max(...quantities.map(({ slopes }) => slopes.length / 2)));
  for (const [at, { slopes }] of quantities.entries())
    for (let part = 0; part < slopes.length; part++) parts[2 * at + (part & 1)][part >> 1] = slopes[part];
  const factor = zeros(parts.length);
  for (const [row, entries] of factor.entries())
    for (let column = 0; column <= row; column++) entries[column] = inner(parts[row], parts[column]);
  factorize(factor);
  return quantities.map(({ value }, at) => {
    const slopes: number[] = [];
    for (let source = 0; source <= 2 * at + 1; source++)
      slopes.push(factor[2 * at][source], factor[2 * at + 1][source]);
    return { value, slopes };
  });
}
