/** A scenario reduced to the plain numbers that a worker needs. */
import type { TransitionModel } from "../estimators/comparison.js";
import { ESTIMATORS, type EstimatorId } from "../estimators/ids.js";
import type { ReflectType } from "../estimators/multiline.js";
import type { LineConstants } from "../lines/line.js";
import type { Complex } from "../math/complex.js";
import type { LadderKind } from "../network/ladder.js";
import type { Deviations, Element, Side } from "../network/two-port.js";
import type { Shape } from "./program.js";

/** One named cause of scatter. Its name seeds its stream, so no source changes another's draws. */
export interface Source {
  name: string;
  /** The inputs that take this same draw, its own name first. */
  members: string[];
  shape: Shape;
  size: number;
  /** A change small enough for a derivative. */
  step: number;
  /** Whether it belongs to the transitions, which the linear formulas cover. */
  ofTransition: boolean;
  /** Whether it is many independent numbers, such as one for each standard. */
  manifold?: boolean;
  /** Whether it is drawn afresh at each frequency. */
  perFrequency?: boolean;
}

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

/** `source` is the name of the source that adds to the value, if any does. */
export interface SideModel {
  deviations: Deviations<{ mean: Complex; source: string }>;
  ladder: { kind: LadderKind; value: number; source: string }[];
}

export interface Experiment {
  points: ExperimentPoint[];
  length: number;
  sides: Record<Side, SideModel>;
  transition: TransitionModel;
  kit?: { lengths: number[]; reflect: ReflectType };
  resistor?: { resistance: number; inductance: number };
  capacitance?: { value: number; conductance: number };
  sources: Record<string, Source>;
  seed: number;
  /** Multiplies the size of every source. */
  spread: number;
  /** Multiplies every ε, fixed and random parts alike. */
  transitionScale: number;
}

export const inputName = (side: Side, element: Element): string => `${side}.${element}`;
export const isReal = (shape: Shape): boolean => shape === "realNormal" || shape === "realUniform";

export function sizeAt(experiment: Experiment, source: Source, point: ExperimentPoint): number {
  return experiment.spread * ((source.perFrequency ? point.noise : undefined) ?? source.size);
}

/** The standard deviation of each part of a source of size 1. */
export const SIGMA_PER_SIZE: Record<Shape, number> = {
  normal: 1,
  disc: 1 / 2,
  ring: Math.SQRT1_2,
  realNormal: 1,
  realUniform: 1 / Math.sqrt(3),
};

export function estimatorsOf(experiment: Experiment): EstimatorId[] {
  return ESTIMATORS.filter((id) => (id === "resistor" || id === "capacitance" ? experiment[id] !== undefined : true));
}

/** Roughly what one trial costs at all frequencies, in conventional estimates. */
export const costOf = ({ points, kit }: Experiment): number =>
  points.length * (kit ? 10 * (kit.lengths.length + 2) : 1);

/** Whether the transitions' ε do. */
export const variesWithFrequency = ({ points, sides }: Experiment): boolean =>
  points[0]?.measured !== undefined || sides.a.ladder.length + sides.b.ladder.length > 0;
