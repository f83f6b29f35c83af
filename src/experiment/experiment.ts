/** A scenario reduced to the plain numbers that a worker needs. */

import { largest, remembered } from "../base/lists.js";
import type { ReflectType } from "../calibration/multiline.js";
import type { Estimator } from "../estimators/estimator.js";
import type { ByEstimator, EstimatorId } from "../estimators/index.js";
import { estimatorsFor } from "../estimators/index.js";
import type { TransitionModel } from "../estimators/transition-models.js";
import type { Complex } from "../math/complex.js";
import type { LadderKind } from "../network/ladder.js";
import type { Deviations, Side } from "../network/two-port.js";
import type { Dimension } from "../schema/units.js";
import { ALL_KIT_SOURCES } from "../sources/index.js";
import { mismatchSource } from "../sources/mismatch.js";
import { noise } from "../sources/noise.js";
import type { KitSource, TruePoint } from "../sources/source.js";
import type { RandomSource, RandomSourceName, RandomValue } from "./random-sources.js";
import { kitSourceName } from "./random-sources.js";

export interface ExperimentPoint extends TruePoint {
  /** The place in the scenario's list, which names the point's noise streams. */
  index: number;
  /** The ε of measured transitions. */
  measured?: Partial<Record<Side, Deviations>>;
  /** Replaces the size of the instrument noise here. */
  noise?: number;
}

export interface SideModel {
  deviations: Deviations<{ mean: Complex; source: RandomSourceName }>;
  ladder: (RandomValue & { kind: LadderKind })[];
}

/** The resistor estimate's load, and the side on which it is measured. */
export interface Load {
  resistance: RandomValue;
  inductance: RandomValue;
  side: Side;
}

export interface Experiment {
  points: ExperimentPoint[];
  /** Whether all points of the whole experiment have one real Zo and one Zr, which allows a quicker kernel. It must be unset if either is changed. */
  uniformZo?: boolean;
  length: number;
  sides: Record<Side, SideModel>;
  transition: TransitionModel;
  kit?: {
    lengths: number[];
    reflect: ReflectType;
    /** The keys of the line that differ from standard to standard, with their units. */
    mismatch?: Record<string, Dimension>;
    /** The sizes of the sources that are the same in every trial. */
    fixed?: Record<RandomSourceName, number>;
  };
  load?: Load;
  priors: ByEstimator<RandomValue>;
  sources: Record<RandomSourceName, RandomSource>;
  seed: number;
  /** Multiplies the size of every source. */
  spread: number;
  /** Multiplies a ladder's elements and every other ε, fixed and random parts alike. */
  transitionScale: number;
}

export function sizeAt(experiment: Experiment, source: RandomSource, point: ExperimentPoint): number {
  return experiment.spread * ((source.name === kitSourceName(noise) ? point.noise : undefined) ?? source.size);
}

const simulated = new WeakMap<Experiment, Estimator<EstimatorId>[]>();

/** A trial is of one frequency, so it has nothing that is fitted across a sweep. */
export const simulatedEstimators = (experiment: Experiment): Estimator<EstimatorId>[] =>
  remembered(simulated, experiment, () =>
    estimatorsFor({ load: experiment.load !== undefined, series: false }, experiment.priors),
  );

export const estimatorsOf = (experiment: Experiment): EstimatorId[] =>
  simulatedEstimators(experiment).map(({ id }) => id);

export const mismatchSources = (mismatch: Record<string, Dimension> = {}): KitSource[] =>
  Object.entries(mismatch).map(([key, dimension]) => mismatchSource(key, dimension));

/** The kit's sources that this experiment has. A fixed one has no `source`. */
export function kitSourcesOf({
  kit,
  sources,
}: Experiment): { declared: KitSource; name: RandomSourceName; source?: RandomSource }[] {
  return (kit ? [...ALL_KIT_SOURCES, ...mismatchSources(kit.mismatch)] : [])
    .map((declared) => ({ declared, name: kitSourceName(declared), source: sources[kitSourceName(declared)] }))
    .filter(({ name, source }) => source || kit?.fixed?.[name]);
}

export const hasFixedSource = ({ kit }: Experiment): boolean => Object.values(kit?.fixed ?? {}).some(Boolean);

export const withoutFixedSources = (experiment: Experiment): Experiment => ({
  ...experiment,
  kit: experiment.kit && { ...experiment.kit, fixed: undefined },
});

/** How much one unit of a kit's source changes an S-parameter, on the longest line, where its effect is largest. */
export const wavesPerUnit = ({ kit }: Experiment, declared: KitSource, point: ExperimentPoint): number =>
  declared.wavesPerUnit?.(point, largest(kit?.lengths ?? [0])) ?? 1;

/** Measuring and fitting one standard takes about this many conventional estimates' worth of work. */
const COST_PER_STANDARD = 10;

/** Roughly what one trial costs at one frequency. A kit's lines come with the reflect and the conventional line. */
export const costPerPoint = (kitLines?: number): number => (kitLines ? COST_PER_STANDARD * (kitLines + 2) : 1);

/** Roughly what one trial costs over all frequencies. */
export const costOf = ({ points, kit }: Experiment): number => points.length * costPerPoint(kit?.lengths.length);

/** Recording a point and working out its formulas takes as long as this many trials. */
const SETUP_TRIALS = 5000;

export const costOfRun = ({ experiment, trials }: { experiment: Experiment; trials: number }): number =>
  (trials + SETUP_TRIALS) * costOf(experiment);

/** Whether the transitions' ε change with frequency, as those of a ladder or a file do. */
export const transitionsVaryWithFrequency = ({ points, sides }: Experiment): boolean =>
  points[0]?.measured !== undefined || sides.a.ladder.length + sides.b.ladder.length > 0;
