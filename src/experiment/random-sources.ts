/** The named causes of scatter in one experiment. */

import { keysOf, recordOf } from "../base/lists.js";
import type { Distribution } from "../engine/program.js";
import type { PriorSettings } from "../estimators/estimator.js";
import type { ByEstimator, Priors } from "../estimators/index.js";
import { priorsIn } from "../estimators/index.js";
import type { Element, Side } from "../network/two-port.js";
import type { KitSourceKey } from "../sources/index.js";
import { RANDOM_KIT_SOURCES } from "../sources/index.js";
import type { KitSource } from "../sources/source.js";

declare const registered: unique symbol;

/** The handle by which a trial draws a source. Only this file makes them, so a misspelt name does not compile. */
export type RandomSourceName = string & { readonly [registered]: true };

/** One random input. Its name seeds its stream, so adding or removing a source does not change the draws of another. */
export interface RandomSource {
  name: RandomSourceName;
  /** The inputs that take this same draw, starting with the one that it is named after. */
  members: string[];
  shape: Distribution;
  size: number;
  /** A change small enough for a derivative. */
  step: number;
  /** Whether it belongs to the transitions, which the linear formulas cover. */
  ofTransition: boolean;
  /** Whether it is many independent numbers, such as one for each standard. */
  perMeasurement?: boolean;
  /** Whether it is drawn afresh at each frequency. */
  perFrequency?: boolean;
}

/** A real value, and the source that adds to it. */
export interface RandomValue {
  value: number;
  source: RandomSourceName;
}

/**
 * The finite-difference step for an S-parameter: far above rounding error, and small enough for curvature to be
 * negligible.
 */
export const WAVE_STEP = 1e-6;
/** The finite-difference step for a physical value, as a fraction of that value. */
export const RELATIVE_STEP = 1e-4;

/** The standard deviation of each part of a source of size 1. */
export const SIGMA_PER_SIZE: Record<Distribution, number> = {
  normal: 1,
  disc: 1 / 2,
  ring: Math.SQRT1_2,
  realNormal: 1,
  realUniform: 1 / Math.sqrt(3),
};

export const isReal = (shape: Distribution): boolean => shape === "realNormal" || shape === "realUniform";
export const inputName = (side: Side, element: Element): string => `${side}.${element}`;
export const kitSourceName = ({ key }: KitSource): RandomSourceName => `kit.${key}` as RandomSourceName;
export const NO_SOURCE = "" as RandomSourceName;

/** Collects sources by name. A source of size zero is left out, and drawing it gives zero. */
export class RandomSources {
  readonly byName: Record<RandomSourceName, RandomSource> = {};

  add(source: Omit<RandomSource, "name" | "members"> & { name: string }, member = source.name): RandomSourceName {
    const name = source.name as RandomSourceName;
    if (source.size === 0) return name;
    this.byName[name] ??= { ...source, name, members: [] };
    this.byName[name].members.push(member);
    return name;
  }

  /** A real value that is normal with `sigma`, or uniform within `tolerance`. `onSide` is its name within a transition, if it belongs to one. */
  addPhysical(
    name: string,
    value: number,
    { sigma, tolerance = 0 }: { sigma?: number; tolerance?: number },
    onSide?: string,
  ): RandomValue {
    const size = sigma || tolerance * Math.abs(value);
    const [shape, step] = [sigma ? "realNormal" : "realUniform", RELATIVE_STEP * (Math.abs(value) + size)] as const;
    return { value, source: this.add({ name, shape, size, step, ofTransition: onSide !== undefined }, onSide) };
  }

  addKit(sizes: Partial<Record<KitSourceKey, number>>): void {
    for (const source of RANDOM_KIT_SOURCES) this.addKitSource(source, sizes[source.key] ?? 0);
  }

  addKitSource(source: KitSource, size: number, step = source.step ?? WAVE_STEP): void {
    this.add({
      name: kitSourceName(source),
      shape: source.shape === "normal" ? "normal" : "realNormal",
      size,
      step,
      ofTransition: false,
      perMeasurement: source.scope !== "kit",
      perFrequency: source.scope === "frequency",
    });
  }

  addLoad(resistor: { resistance: number; inductance?: number; resistanceSigma: number; inductanceSigma: number }): {
    resistance: RandomValue;
    inductance: RandomValue;
  } {
    return {
      resistance: this.addPhysical("resistor.resistance", resistor.resistance, { sigma: resistor.resistanceSigma }),
      inductance: this.addPhysical("resistor.inductance", resistor.inductance ?? 0, {
        sigma: resistor.inductanceSigma,
      }),
    };
  }

  addPriors(settings: Priors): ByEstimator<RandomValue> {
    const priors = priorsIn(settings);
    return recordOf(keysOf(priors), (id) => {
      const prior = priors[id] as PriorSettings;
      return { ...prior, ...this.addPhysical(id, prior.value, prior) };
    });
  }
}
