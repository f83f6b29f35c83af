/** The uncertainty of fitted values, to first order. All slopes are of residuals in units of their sigma. */

import { rootMeanSquare, sum } from "simple-statistics";
import { indices, largest } from "../../base/lists.js";
import { dot, gramOf, solvePositive } from "../../math/least-squares.js";
import type { Datum, FittedQuantity } from "./observations.js";
import { FITTED_QUANTITIES } from "./observations.js";

/**
 * Correlation lengths of the measurement error along ln(frequency). The 95 % intervals do not say how the errors are
 * correlated, so each length is tried and the worst is used.
 */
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

/**
 * The sigma of a nearly flat prior, in units of each value's scale. It keeps the matrix invertible when a value has no
 * effect on the data.
 */
const FLAT_PRIOR_SIGMA = 1e3;

export interface Linearized {
  data: Datum[];
  frequencies: number[];
  residuals: number[];
  /** The change of the residuals when each varied value changes by its scale. */
  varied: number[][];
  /** The change of the residuals for one sigma of each error that is not fitted: the held keys and the field solver. */
  held: number[][];
}

export interface Uncertainty {
  /**
   * The sigma of each varied value, in units of its scale: from the measurement's uncertainty, and from each held
   * error.
   */
  ofMeasurement: number[];
  ofHeld: number[][];
  correlations: number[][];
  /** Each quantity's RMS residual, divided by the sigma expected from the measurement and the held errors. */
  misfits: Partial<Record<FittedQuantity, number>>;
}

export function uncertaintyOfFit({ data, frequencies, residuals, varied, held }: Linearized): Uncertainty {
  const normal = gramOf(varied).map((row, at) => row.with(at, row[at] * (1 + 1e-10) + FLAT_PRIOR_SIGMA ** -2));
  const covariance = varied.map((_, which) =>
    solvePositive(
      normal,
      varied.map((_, at) => Number(at === which)),
    ),
  );
  // The derivative of each fitted value with respect to each measured number.
  const gains = covariance.map((row) => data.map((_, at) => sum(row.map((entry, which) => entry * varied[which][at]))));
  const ofHeld = gains.map((gain) => held.map((column) => dot(gain, column)));
  const unabsorbedHeldErrors = (at: number): number[] =>
    held.map((column, error) => column[at] - sum(varied.map((slopes, which) => slopes[at] * ofHeld[which][error])));

  const groups = FITTED_QUANTITIES.map((quantity) => ({
    quantity,
    rows: indices(data.length).filter((at) => data[at].quantity === quantity),
  })).filter(({ rows }) => rows.length > 0);
  const misfits = groups.map(({ rows }) =>
    rootMeanSquare(rows.map((at) => residuals[at] / Math.hypot(1, ...unabsorbedHeldErrors(at)))),
  );
  const ofMeasurement = gains.map((gain, which) => {
    const parts = groups.map(({ rows }, group) => {
      const [groupGains, places] = [rows.map((at) => gain[at]), rows.map((at) => Math.log(frequencies[data[at].at]))];
      // Where the residuals exceed the measurement's uncertainty, that uncertainty is scaled up to match them.
      return (
        Math.max(1, misfits[group]) ** 2 *
        largest(CORRELATION_LENGTHS.map((length) => correlatedVariance(groupGains, places, length)))
      );
    });
    return Math.sqrt(Math.max(sum(parts), covariance[which][which]));
  });
  return {
    ofMeasurement,
    ofHeld,
    correlations: covariance.map((row, a) =>
      row.map((entry, b) => entry / Math.sqrt(covariance[a][a] * covariance[b][b])),
    ),
    misfits: Object.fromEntries(groups.map(({ quantity }, group) => [quantity, misfits[group]])),
  };
}
