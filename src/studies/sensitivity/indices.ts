/**
 * Sobol indices as precise as a given base sample makes them. The linear budget's indices are known exactly, so it
 * serves as a control variate, and where the error is nearly linear a few hundred samples do.
 */

import { chunksOf, indices, largest, smallest } from "../../base/lists.js";
import type { Value } from "../../engine/program.js";
import type { Control, SobolEstimates, SobolIndex, SobolIndices, SobolModel } from "../../engine/sobol.js";
import { sobolIndices } from "../../engine/sobol.js";
import type { Tick } from "../../engine/tick.js";
import type { ByEstimator } from "../../estimators/index.js";
import { commonStream, randomContext, randomContexts } from "../../experiment/column-context.js";
import type { Experiment, ExperimentPoint } from "../../experiment/experiment.js";
import { estimatorsOf } from "../../experiment/experiment.js";
import type { Linearization } from "../../experiment/propagate.js";
import { linearEffect } from "../../experiment/propagate.js";
import { runTrial } from "../../experiment/trial.js";

export interface PointIndices {
  /** The base sample that was taken. */
  samples: number;
  /** By estimator, then by input. */
  indices: SobolIndices[][];
}

const PILOT_SAMPLES = 600;
/**
 * The pilot run estimates the variance only roughly, so the next run takes this many times the samples that seem
 * enough.
 */
const SAMPLE_SAFETY_FACTOR = 2;
/**
 * No interval needs a half-width below this over √samples, which is ±0.001 by default. For a large index the factor is
 * about 1.5.
 */
const MIN_HALF_WIDTH_FACTOR = 0.224;

type Linear = ByEstimator<Linearization | null>;

/** By point, then by estimator. Without `linear` there are only plain estimates. */
function estimatesOf(experiment: Experiment, samples: number, tick: Tick, linear: Linear[] = []): SobolEstimates[][] {
  const ids = estimatorsOf(experiment);
  const model: SobolModel = (program, replica) =>
    randomContexts(program, experiment, (source, part) => commonStream(source, part, replica(source.name))).flatMap(
      (context) => {
        const { errors } = runTrial(context);
        return ids.map((id) => errors[id] as Value);
      },
    );
  const controlOf = (point: ExperimentPoint, { contributions }: Linearization): Control => ({
    variances: contributions.map(({ reRe, imIm }) => reRe + imIm),
    terms(program, replica) {
      const context = randomContext(program, experiment, point, (source, part) => commonStream(source, part, replica));
      return contributions.map((one) => linearEffect(context, one));
    },
  });
  const controls = linear.flatMap((models, at) =>
    ids.map((id) => (models[id] ? controlOf(experiment.points[at], models[id]) : undefined)),
  );
  return chunksOf(sobolIndices(model, Object.keys(experiment.sources), samples, tick, controls), ids.length);
}

const halfWidth = ({ interval: [low, high] }: SobolIndex): number => (high - low) / 2;

/** How many samples make every controlled index as precise as `samples` make the plain one. The estimates took `taken`. */
function samplesNeeded(estimates: SobolEstimates[], taken: number, samples: number): number {
  const needs = estimates.flatMap(({ plain, controlled }) =>
    plain.flatMap((indices, input) =>
      (["first", "total"] as const).map((kind) => {
        const [plainIndex, controlledIndex] = [indices[kind], controlled?.[input][kind]];
        if (!plainIndex || !controlledIndex) return plainIndex ? Infinity : 0;
        const allowed = Math.max(halfWidth(plainIndex) * Math.sqrt(taken), MIN_HALF_WIDTH_FACTOR) / Math.sqrt(samples);
        return taken * (halfWidth(controlledIndex) / allowed) ** 2;
      }),
    ),
  );
  return largest(needs);
}

/** An estimate that does not vary has no indices, even if rounding error gives its control variate some. */
const bestOf = ({ plain, controlled }: SobolEstimates): SobolIndices[] => (plain[0].total && controlled) || plain;

export function indicesAt(experiment: Experiment, linear: Linear[], samples: number, tick: Tick): PointIndices[] {
  const found: PointIndices[] = [];
  // A sample with the control variate costs more than a plain one, so the control is used only if it saves two thirds
  // of the samples.
  const worthwhile = (count: number): number => (count < samples / 3 ? count : samples);
  const nextSamples = experiment.points.map(() => worthwhile(PILOT_SAMPLES));
  while (nextSamples.some(Number.isFinite)) {
    const taken = smallest(nextSamples);
    const places = indices(nextSamples.length).filter((at) => nextSamples[at] === taken);
    const some = { ...experiment, points: places.map((at) => experiment.points[at]) };
    const isPlain = taken === samples;
    const estimates = estimatesOf(
      some,
      taken,
      isPlain ? tick : () => tick(0),
      isPlain ? [] : places.map((at) => linear[at]),
    );
    for (const [index, at] of places.entries()) {
      found[at] = { samples: taken, indices: estimates[index].map(bestOf) };
      const needed = isPlain ? 0 : samplesNeeded(estimates[index], taken, samples);
      // In steps of two, so that points can share a run.
      nextSamples[at] =
        needed <= taken
          ? Infinity
          : worthwhile(taken * 2 ** Math.ceil(Math.log2((SAMPLE_SAFETY_FACTOR * needed) / taken)));
    }
  }
  return found;
}
