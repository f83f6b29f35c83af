/** How well a fit knows its values, to first order. All slopes are of residuals in sigmas. */

import { rootMeanSquare, sum } from "simple-statistics";
import { indices, largest } from "../../base/lists.js";
import { dot, gramOf, solvePositive } from "../../math/least-squares.js";
import type { Datum, FittedQuantity } from "./observations.js";
import { FITTED_QUANTITIES } from "./observations.js";

/** Over how many e-folds of frequency a band's error may stay the same. The bands do not say, so the worst counts. */
const CORRELATION_LENGTHS = [1e-9, 0.03, 0.1, 0.3, 1, 3, Infinity];

/** The variance of Σ gain·error, for errors of sigma 1 whose correlation falls exponentially along `places`. */
function correlatedVariance(gains: number[], places: number[], length: number): number {
  let [variance, before] = [0, 0];
  for (const [at, gain] of gains.entries()) {
    if (at > 0) before = (before + gains[at - 1]) * Math.exp((places[at - 1] - places[at]) / length);
    variance += gain * (gain + 2 * before);
  }
  return variance;
}

/** Keeps a value that the data do not see at all within this many times its scale, and the matrix invertible. */
const VAGUEST = 1e3;

export interface Linearized {
  data: Datum[];
  frequencies: number[];
  residuals: number[];
  /** For one scale of each varied value. */
  varied: number[][];
  /** For one sigma of each error that the fit cannot see. */
  held: number[][];
}

export interface Uncertainty {
  /** In scales, for each varied value: from the measurement's bands, and from each held error. */
  ofBands: number[];
  ofHeld: number[][];
  correlations: number[][];
  /** Each quantity's RMS residual, over the sigma that its band and the held errors leave it. */
  misfits: Partial<Record<FittedQuantity, number>>;
}

export function uncertaintyOfFit({ data, frequencies, residuals, varied, held }: Linearized): Uncertainty {
  const normal = gramOf(varied).map((row, at) => row.with(at, row[at] * (1 + 1e-10) + VAGUEST ** -2));
  const covariance = varied.map((_, which) =>
    solvePositive(
      normal,
      varied.map((_, at) => Number(at === which)),
    ),
  );
  // By how much each value follows each datum.
  const gains = covariance.map((row) => data.map((_, at) => sum(row.map((entry, which) => entry * varied[which][at]))));
  const ofHeld = gains.map((gain) => held.map((column) => dot(gain, column)));
  const leftOver = (at: number): number[] =>
    held.map((column, error) => column[at] - sum(varied.map((slopes, which) => slopes[at] * ofHeld[which][error])));

  const groups = FITTED_QUANTITIES.map((quantity) => ({
    quantity,
    rows: indices(data.length).filter((at) => data[at].quantity === quantity),
  })).filter(({ rows }) => rows.length > 0);
  const misfits = groups.map(({ rows }) =>
    rootMeanSquare(rows.map((at) => residuals[at] / Math.hypot(1, ...leftOver(at)))),
  );
  const ofBands = gains.map((gain, which) => {
    const parts = groups.map(({ rows }, group) => {
      const [own, places] = [rows.map((at) => gain[at]), rows.map((at) => Math.log(frequencies[data[at].at]))];
      // Where the model misses by more than the bands allow, they are taken as that much wider.
      return (
        Math.max(1, misfits[group]) ** 2 *
        largest(CORRELATION_LENGTHS.map((length) => correlatedVariance(own, places, length)))
      );
    });
    return Math.sqrt(Math.max(sum(parts), covariance[which][which]));
  });
  return {
    ofBands,
    ofHeld,
    correlations: covariance.map((row, a) =>
      row.map((entry, b) => entry / Math.sqrt(covariance[a][a] * covariance[b][b])),
    ),
    misfits: Object.fromEntries(groups.map(({ quantity }, group) => [quantity, misfits[group]])),
  };
}
