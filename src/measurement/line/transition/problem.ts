/** The least-squares problem of one network and a smooth R + jωL, against one sweep's error boxes. */

import type { Complex } from "../../../math/complex.js";
import { complex, div, scale, sub, ZERO } from "../../../math/complex.js";
import type { Rows } from "../../../math/dense.js";
import { addScaled, inner, zeros } from "../../../math/dense.js";
import { SHORT } from "../../judgements.js";
import type { SeriesModel, SeriesShapes } from "../series-model.js";
import { seriesOf } from "../series-model.js";
import type { BoxValues } from "./cascade.js";
import { slopesWithOuterStep } from "./cascade.js";
import type { NetworkBox, NetworkFrequency } from "./networks.js";
import { networkFrequencyAt, type TransitionNetwork } from "./networks.js";
import type { BoxObservations } from "./observations.js";
import { PER_SAMPLE, putBox, valuesOfBox } from "./observations.js";

/** What all the networks that are tried on one sweep share. */
export interface TransitionProblem {
  observations: BoxObservations;
  points: NetworkFrequency[];
  shapes: SeriesShapes[];
  /** The series' unknowns are mean + root·t, where t is standard normal. The root is lower triangular. */
  seriesPrior: { mean: Float64Array; root: Rows };
  /** The observations' slope with an inductance L of the first calibration's load, in units of ωL/Zr at the top frequency. */
  loadColumn: Float64Array;
}

export function transitionProblemOf(
  observations: BoxObservations,
  model: SeriesModel,
  seriesPrior: TransitionProblem["seriesPrior"],
): TransitionProblem {
  const { samples, top } = observations;
  const topBeta = samples[samples.length - 1].gamma.im;
  const loadColumn = new Float64Array(PER_SAMPLE * samples.length);
  for (const [at, sample] of samples.entries())
    putBox(loadColumn, at, slopesWithOuterStep(valuesOfBox(sample)), complex(0, -sample.frequency / top));
  return {
    observations,
    points: samples.map(({ frequency, gamma }) => networkFrequencyAt(frequency / top, scale(gamma, 1 / topBeta))),
    shapes: samples.map(({ frequency }) => model.at(frequency)),
    seriesPrior,
    loadColumn,
  };
}

/** One point of the search. */
export interface Unknowns {
  network: Float64Array;
  /** The t of the series' prior. */
  series: Float64Array;
  load: number;
}

export interface Evaluation {
  /** What is observed, less what the model gives. */
  residual: Float64Array;
  /** At each sample: Zo over the reference, and the network's box. */
  zos: Complex[];
  boxes: NetworkBox[];
  /** The slopes of the model's observations with the network's values and with t, and those of each box with ln Zo. */
  slopes(): { network: Rows; series: Rows; withZo: BoxValues[] };
}

export const seriesUnknownsOf = ({ seriesPrior: { mean, root } }: TransitionProblem, t: Float64Array): Float64Array =>
  mean.map((value, row) => value + inner(root[row], t, row + 1));

/** The slopes of ln(R + jωL) with t, from those with the series' unknowns. */
export function slopesWithT({ seriesPrior: { root } }: TransitionProblem, slopes: Complex[]): Complex[] {
  return slopes.map((_, column) => {
    let re = 0;
    let im = 0;
    for (let row = column; row < slopes.length; row++) {
      re += slopes[row].re * root[row][column];
      im += slopes[row].im * root[row][column];
    }
    return complex(re, im);
  });
}

export function evaluate(problem: TransitionProblem, network: TransitionNetwork, unknowns: Unknowns): Evaluation {
  const { observations, points, shapes, loadColumn } = problem;
  const { samples, reference, delay } = observations;
  const ofSeries = seriesUnknownsOf(problem, unknowns.series);
  // Behind a launch the data cannot show whether L or C disperses, and a fit that tries learns that from its own misfit.
  const seesDispersion = !network.launchPieces && delay < SHORT;
  const series = shapes.map((shape) => seriesOf(shape, ofSeries));
  const zos = samples.map(({ gamma }, at) => div(series[at].value, scale(gamma, reference)));
  const boxes = points.map((point, at) => network.boxAt(unknowns.network, point, zos[at]));
  const residual = new Float64Array(loadColumn.length);
  for (const [at, { box }] of samples.entries())
    putBox(residual, at, box.map(({ value }, which) => sub(value, boxes[at].box[which])) as BoxValues);
  addScaled(residual, -unknowns.load, loadColumn);
  return {
    residual,
    zos,
    boxes,
    slopes() {
      const ofNetwork = zeros(unknowns.network.length, residual.length);
      const ofT = zeros(unknowns.series.length, residual.length);
      const withZo = boxes.map((box, at) => {
        const slopes = box.slopes();
        for (let value = 0; value < ofNetwork.length; value++) putBox(ofNetwork[value], at, slopes.withValues[value]);
        const gains = slopesWithT(problem, seesDispersion ? series[at].slopes : series[at].slopes.with(-1, ZERO));
        for (let t = 0; t < ofT.length; t++) putBox(ofT[t], at, slopes.withZo, gains[t]);
        return slopes.withZo;
      });
      return { network: ofNetwork, series: ofT, withZo };
    },
  };
}
