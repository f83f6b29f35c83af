/** A scenario reduced to the plain numbers that a worker needs. */

import type { ReflectType } from "../calibration/multiline.js";
import type { Estimator } from "../estimators/estimator.js";
import type { ByEstimator, EstimatorId } from "../estimators/index.js";
import { estimatorsFor } from "../estimators/index.js";
import type { TransitionModel } from "../estimators/transition-models.js";
import type { LineConstants } from "../lines/line.js";
import type { Complex } from "../math/complex.js";
import type { LadderKind } from "../network/ladder.js";
import type { Deviations, Side } from "../network/two-port.js";
import { KIT_SOURCES } from "../sources/index.js";
import { noise } from "../sources/noise.js";
import type { KitSource } from "../sources/source.js";
import type { RandomSource, SourceName, Uncertain } from "./random-sources.js";
import { kitSourceName } from "./random-sources.js";

export interface ExperimentPoint extends LineConstants {
  /** The place in the scenario's list, which names the point's noise streams. */
  index: number;
  frequency: number;
  reference: Complex;
  /** The ε of measured transitions. */
  measured?: Partial<Record<Side, Deviations>>;
  /** Replaces the size of the instrument noise here. */
  noise?: number;
}

export interface SideModel {
  deviations: Deviations<{ mean: Complex; source: SourceName }>;
  ladder: (Uncertain & { kind: LadderKind })[];
}

/** The resistor estimate's load, and the side on which it is measured. */
export interface Load {
  resistance: Uncertain;
  inductance: Uncertain;
  side: Side;
}

export interface Experiment {
  points: ExperimentPoint[];
  length: number;
  sides: Record<Side, SideModel>;
  transition: TransitionModel;
  kit?: { lengths: number[]; reflect: ReflectType };
  load?: Load;
  priors: ByEstimator<Uncertain>;
  sources: Record<SourceName, RandomSource>;
  seed: number;
  /** Multiplies the size of every source. */
  spread: number;
  /** Multiplies every ε, fixed and random parts alike. */
  transitionScale: number;
}

export function sizeAt(experiment: Experiment, source: RandomSource, point: ExperimentPoint): number {
  return experiment.spread * ((source.name === kitSourceName(noise) ? point.noise : undefined) ?? source.size);
}

/** A trial is of one frequency, so it has nothing that is fitted across a sweep. */
export const simulatedEstimators = ({ load, priors }: Experiment): Estimator<EstimatorId>[] =>
  estimatorsFor({ load: load !== undefined, series: false }, priors);

export const estimatorsOf = (experiment: Experiment): EstimatorId[] =>
  simulatedEstimators(experiment).map(({ id }) => id);

/** The kit's sources that this experiment has, each with its declaration. */
export const kitSourcesOf = ({ kit, sources }: Experiment): { declared: KitSource; source: RandomSource }[] =>
  (kit ? KIT_SOURCES : [])
    .map((declared) => ({ declared, source: sources[kitSourceName(declared)] }))
    .filter(({ source }) => source);

/** Measuring and fitting one standard takes about this many conventional estimates' worth of work. */
const COST_PER_STANDARD = 10;

/** Roughly what one trial costs at one frequency. A kit's lines come with the reflect and the conventional line. */
export const costPerPoint = (kitLines?: number): number => (kitLines ? COST_PER_STANDARD * (kitLines + 2) : 1);

/** The same at all frequencies. */
export const costOf = ({ points, kit }: Experiment): number => points.length * costPerPoint(kit?.lengths.length);

/** Whether the transitions' ε change with frequency, as those of a ladder or a file do. */
export const transitionsVaryWithFrequency = ({ points, sides }: Experiment): boolean =>
  points[0]?.measured !== undefined || sides.a.ladder.length + sides.b.ladder.length > 0;
