/** What a result says of the fitted transition. */

import type { Band } from "../../../base/bands.js";
import { indices, minBy } from "../../../base/lists.js";
import type { Interval } from "../../../engine/summary.js";
import { angular } from "../../../lines/line.js";
import type { Complex } from "../../../math/complex.js";
import { addScaled, inner, quadraticForm } from "../../../math/dense.js";
import { COVERAGE_FACTOR } from "../../../uncertainty/summary.js";
import { seriesOf } from "../series-model.js";
import type { Piece } from "./cascade.js";
import { REACTANCES } from "./networks.js";
import type { BoxObservations } from "./observations.js";
import { PER_SAMPLE, putBox } from "./observations.js";
import type { NetworkPosterior } from "./posterior.js";
import type { TransitionProblem } from "./problem.js";
import { seriesUnknownsOf, slopesWithT } from "./problem.js";

/** A value in SI units, with its 95 % interval. */
export interface Estimated {
  value: number;
  interval: Interval;
}

/** A short transition, as the sums of its parts. Their order is what the data leave open. */
export interface FittedPad {
  kind: "pad";
  /** A pad over silicon changes with frequency. The three values are those at this one. */
  frequency: number;
  resistance: Estimated;
  inductance: Estimated;
  capacitance: Estimated;
}

/** A transition that is not short, as equally long pieces of line. */
export interface FittedLaunch {
  kind: "launch";
  /** From the probe or the connector inwards. `delay` is the one-way delay to the middle of the piece, in seconds. */
  pieces: { delay: number; impedance: Estimated }[];
  /** The one-way delay to the reference plane. Pieces beyond it lie within the lengths of the lines. */
  planeDelay: number;
}

/** The most probable network for the mean of the two transitions. */
export type FittedTransition = (FittedPad | FittedLaunch) & {
  /** The frequencies that were fitted. */
  band: Band;
  /**
   * The frequencies that give the middle 80 % of what the data say about the level of Zo. Null if that level comes mostly
   * from lower sweeps of the same kit.
   */
  restsOn: Band | null;
};

export const aboutValue = (value: number, sigma: number): Estimated => ({
  value,
  interval: [value - COVERAGE_FACTOR * sigma, value + COVERAGE_FACTOR * sigma],
});

function padOf({ observations, points }: TransitionProblem, { fit, covariance }: NetworkPosterior): FittedPad {
  const { samples, reference, top } = observations;
  const middle = minBy(indices(samples.length), (at) =>
    Math.abs(2 * samples[at].frequency - samples[0].frequency - top),
  );
  const { frequency } = samples[middle];
  const totalOf = (branch: keyof Piece, part: keyof Complex, unit: number): Estimated => {
    const slopes = Float64Array.from(fit.network.slopesOfTotal(branch, points[middle]), (slope) => unit * slope[part]);
    const variance = quadraticForm(
      covariance.slice(0, slopes.length),
      slopes.map((slope, at) => slope * fit.prior.sigma[at]),
    );
    return aboutValue(inner(slopes, fit.unknowns.network), Math.sqrt(variance));
  };
  return {
    kind: "pad",
    frequency,
    resistance: totalOf("z", "re", reference),
    inductance: totalOf("z", "im", reference / angular(frequency)),
    capacitance: totalOf("y", "im", 1 / reference / angular(frequency)),
  };
}

function launchOf({ reference, top }: BoxObservations, { fit, covariance }: NetworkPosterior): FittedLaunch {
  const { network, unknowns, prior } = fit;
  const values = unknowns.network;
  /** The impedance whose logarithm is `level`, and has these slopes with some of the network's values. */
  const impedanceOf = (level: number, slopes: Record<number, number>): Estimated => {
    const gains = Float64Array.from(prior.sigma, (sigma, at) => sigma * (slopes[at] ?? 0));
    const { interval } = aboutValue(level, Math.sqrt(quadraticForm(covariance.slice(0, gains.length), gains)));
    return {
      value: reference * Math.exp(level),
      interval: interval.map((end) => reference * Math.exp(end)) as Interval,
    };
  };
  // A lumped piece with both L and C is itself a piece of line, and the fit may use it as one.
  const [inductance, capacitance] = REACTANCES.map((at) => values[at]);
  const lumpedLength = inductance > 0 && capacitance > 0 ? Math.sqrt(inductance * capacitance) : 0;
  const ofLumped = indices(Math.round(lumpedLength)).map(() =>
    impedanceOf(Math.log(inductance / capacitance) / 2, {
      [REACTANCES[0]]: 1 / (2 * inductance),
      [REACTANCES[1]]: -1 / (2 * capacitance),
    }),
  );
  const impedances = [...ofLumped, ...network.levels.map((at) => impedanceOf(values[at], { [at]: 1 }))];
  const pieceDelay = 1 / angular(top);
  return {
    kind: "launch",
    pieces: impedances.map((impedance, piece) => ({
      delay: (lumpedLength - ofLumped.length + piece + 1 / 2) * pieceDelay,
      impedance,
    })),
    planeDelay: (lumpedLength + network.launchPieces + values[values.length - 1]) * pieceDelay,
  };
}

/** The share of the influence that is left out at each end of `restsOn`. */
const TAIL = 0.1;

/** A sample's influence is how far the mean of ln Zo would move if that sample alone showed a higher Zo. */
function restsOnOf(problem: TransitionProblem, { gains, withZo, fit }: NetworkPosterior): Band | null {
  const { samples } = problem.observations;
  const ofSeries = seriesUnknownsOf(problem, fit.unknowns.series);
  const ofLevel = new Float64Array(gains[0].length);
  for (const shapes of problem.shapes)
    for (const [t, { re }] of slopesWithT(problem, seriesOf(shapes, ofSeries).slopes).entries())
      addScaled(ofLevel, re, gains[t]);
  const change = new Float64Array(PER_SAMPLE);
  let sofar = 0;
  let ownShare = 0;
  const cumulative = withZo.map((slopes, at) => {
    putBox(change, 0, slopes);
    const influence = inner(change, ofLevel.subarray(PER_SAMPLE * at));
    sofar += Math.abs(influence);
    ownShare += influence / samples.length;
    return sofar;
  });
  const frequencyAt = (share: number): number =>
    samples[
      Math.max(
        0,
        cumulative.findIndex((part) => part >= share * sofar),
      )
    ].frequency;
  return ownShare < 1 / 2 ? null : { from: frequencyAt(TAIL), to: frequencyAt(1 - TAIL) };
}

export function transitionSummaryOf(problem: TransitionProblem, best: NetworkPosterior): FittedTransition {
  const { observations } = problem;
  return {
    ...(best.fit.network.launchPieces ? launchOf(observations, best) : padOf(problem, best)),
    band: { from: observations.samples[0].frequency, to: observations.top },
    restsOn: restsOnOf(problem, best),
  };
}
