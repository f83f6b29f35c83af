/** What an estimator of Zo declares, and what it is given. */

import type { Arithmetic } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import type { Matrix } from "../math/matrix.js";
import type { LineSection } from "../network/line-section.js";
import type { Side } from "../network/two-port.js";
import type { Dimension } from "../schema/units.js";
import type { Coefficients } from "./linear.js";
import type { TransitionModel } from "./transition-models.js";

/** What a measurement or a simulated trial shows at one frequency. A part that the data cannot give is left out. */
export interface Observation<T> {
  frequency: number;
  transition: TransitionModel;
  gamma?: T;
  /** Zr. Raw data have none. */
  reference?: Complex;
  /** The measured S-parameters of the line that the conventional method uses. */
  line?: LineSection<T>;
  /** AQ and BQ, each up to a factor. */
  boxes?: Record<Side, Matrix<T>>;
  /** A small load: its reflection as the calibration corrects it, and its DC resistance. */
  load?: { reflection: T; resistance: number };
  /** R + jωL, from a fit across a measured sweep. */
  series?: T;
}

export type Need = Exclude<keyof Observation<unknown>, "frequency" | "transition">;

/** A value that the user knows from elsewhere. Scenarios and kit files give it under the estimator's id. */
export interface PriorValue<Extra extends string> {
  dimension: Dimension;
  /** The help of the whole block, which says what estimate it adds. */
  help: string;
  /** Further exact values that may stand beside it. They are 0 by default. */
  extras: Record<Extra, Dimension>;
  /** The help of the value and of each extra. */
  keyHelp: Record<"value" | NoInfer<Extra>, string>;
}

export interface Estimator<Id extends string = string, Needs extends Need = Need, Extra extends string = string> {
  id: Id;
  label: string;
  /** From Okabe and Ito's palette, which readers with colour blindness can tell apart. */
  color: string;
  /** The estimator that this one is a part of. Summaries show only the whole. */
  partOf?: string;
  needs: Needs[];
  prior?: PriorValue<Extra>;
  /** Zo. It runs on columns of trials too, so it cannot branch on a value: choose signs through `sqrt` and `log`. */
  estimate<T>(
    math: Arithmetic<T>,
    observation: Required<Pick<Observation<T>, Needs | "frequency" | "transition">>,
    prior: { value: T } & Record<Extra, number>,
  ): T;
  /** The first-order error about ε = 0. Without it, slopes are found numerically. */
  coefficients?(section: LineSection, zo: Complex, reference: Complex): Coefficients;
}

/**
 * Declares an estimator. It returns its argument, and exists to keep the literal types from which the ids and the
 * schemas' types derive.
 */
export const estimator = <const Id extends string, Needs extends Need, Extra extends string = never>(
  declaration: Estimator<Id, Needs, Extra>,
): Estimator<Id, Needs, Extra> => declaration;

/** As `estimator`, for one that takes a prior value. */
export const estimatorWithPrior = <const Id extends string, Needs extends Need, Extra extends string = never>(
  declaration: Estimator<Id, Needs, Extra> & { prior: PriorValue<Extra> },
): Estimator<Id, Needs, Extra> & { prior: PriorValue<Extra> } => declaration;

/** A prior value as checked settings hold it. */
export type PriorSettings<Extra extends string = never> = {
  value: number;
  sigma?: number;
  tolerance?: number;
} & Record<Extra, number>;
