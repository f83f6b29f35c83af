/** Between covariance matrices and independent sources. */

import { indices } from "../base/lists.js";
import { productsOf } from "../engine/matrices.js";
import type { Complex } from "../math/complex.js";
import { complex } from "../math/complex.js";
import type { Rows } from "../math/dense.js";
import { eigenOf, factorize, transposed, zeros } from "../math/dense.js";
import type { Uncertain } from "./uncertain.js";
import { slopeOf, uncertain, zeroSlopes } from "./uncertain.js";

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
  const halves = transposed(vectors.map((vector, at) => vector.map((part) => part * Math.max(0, values[at]) ** 0.25)));
  const root = productsOf(halves, halves);
  for (const row of root) for (let error = 0; error < count; error++) row[error] *= sigmas[error];
  return root;
}

export const sourceCount = (quantities: Uncertain[]): number =>
  Math.max(...quantities.map(({ slopes }) => slopes.length / 2));

/** The rows of the lower triangle of the covariance of the values' parts: the first's real and imaginary, then the second's. */
export function covarianceOf(quantities: Uncertain[]): number[][] {
  const rows: number[][] = [];
  for (let one = 0; one < quantities.length; one++) {
    const [ofRe, ofIm] = [zeroSlopes(2 * one + 1), zeroSlopes(2 * one + 2)];
    for (let other = 0; other <= one; other++) {
      const a = quantities[one].slopes;
      const b = quantities[other].slopes;
      let reRe = 0;
      let reIm = 0;
      let imRe = 0;
      let imIm = 0;
      for (let at = 0, end = Math.min(a.length, b.length); at < end; at += 2) {
        reRe += a[at] * b[at];
        reIm += a[at] * b[at + 1];
        imRe += a[at + 1] * b[at];
        imIm += a[at + 1] * b[at + 1];
      }
      ofRe[2 * other] = reRe;
      if (other < one) ofRe[2 * other + 1] = reIm;
      ofIm[2 * other] = imRe;
      ofIm[2 * other + 1] = imIm;
    }
    rows.push(ofRe, ofIm);
  }
  return rows;
}

/** Values on as few sources as can carry their covariance, which is given as `covarianceOf` returns it. */
function withCovariance(values: Complex[], covariance: number[][]): Uncertain[] {
  const factor = zeros(covariance.length);
  for (const [at, row] of covariance.entries()) factor[at].set(row);
  factorize(factor);
  // The factor is triangular, so the later sources have no part in an earlier value.
  return values.map((value, at) =>
    uncertain(
      value,
      0,
      indices(2 * at + 2).map((source) => complex(factor[2 * at][source], factor[2 * at + 1][source])),
    ),
  );
}

/** The same values with the same joint covariance, on two sources for each of them. */
export const merged = (quantities: Uncertain[]): Uncertain[] =>
  withCovariance(
    quantities.map(({ value }) => value),
    covarianceOf(quantities),
  );

/** The same on other sources: first those that are `kept`, as they are, and then each of the `groups`, merged. */
export function regrouped(quantities: Uncertain[], kept: number[], groups: number[][]): Uncertain[] {
  const slopesOf = (quantity: Uncertain, sources: number[]): Complex[] =>
    sources.map((source) => slopeOf(quantity, source));
  const ofGroups = groups.map((sources) =>
    merged(quantities.map((quantity) => uncertain(quantity.value, 0, slopesOf(quantity, sources)))),
  );
  return quantities.map((quantity, at) =>
    uncertain(quantity.value, 0, [
      ...slopesOf(quantity, kept),
      ...ofGroups.flatMap((group) => slopesOf(group[at], indices(2 * quantities.length))),
    ]),
  );
}

/** Correlations are stored in steps of one over this. That is enough for errors that cancel to a thirtieth of themselves. */
const CORRELATION_STEPS = 1e5;

/** The correlation coefficients of the values' parts: the rows below the diagonal of `covarianceOf`, one after another. */
export function correlationsOf(quantities: Uncertain[]): number[] {
  const covariance = covarianceOf(quantities);
  const correlations: number[] = [];
  for (let a = 0; a < covariance.length; a++)
    for (let b = 0; b < a; b++) {
      const coefficient = covariance[a][b] / Math.sqrt(covariance[a][a] * covariance[b][b]);
      correlations.push(Math.round(CORRELATION_STEPS * coefficient) / CORRELATION_STEPS || 0);
    }
  return correlations;
}

/** Uncertain values again, from what a result stores of them. Without `correlations` their parts are independent. */
export function fromStored(stored: { value: Complex; sigmas: Complex }[], correlations: number[] = []): Uncertain[] {
  const sigmas = stored.flatMap(({ sigmas: { re, im } }) => [re, im]);
  // Rounding could leave the matrix with a negative variance in some direction, so the coefficients shrink by as much.
  const shrinking = 1 - sigmas.length / CORRELATION_STEPS / 2;
  let next = 0;
  const covariance = sigmas.map((sigma, a) =>
    indices(a + 1).map((b) => sigma * sigmas[b] * (a === b ? 1 : shrinking * (correlations[next++] ?? 0))),
  );
  return withCovariance(
    stored.map(({ value }) => value),
    covariance,
  );
}
