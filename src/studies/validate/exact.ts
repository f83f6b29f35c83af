import { recordOf, remembered } from "../../base/lists.js";
import type { Experiment, ExperimentPoint } from "../../experiment/experiment.js";
import { NO_SOURCE } from "../../experiment/random-sources.js";
import { nominalContext } from "../../experiment/simulated-vna.js";
import type { Trial } from "../../experiment/trial.js";
import { runTrial } from "../../experiment/trial.js";
import { abs, type Complex, scale, sinh, ZERO } from "../../math/complex.js";
import { ELEMENTS, SIDES, type Transitions } from "../../network/two-port.js";

const PERFECT = recordOf(SIDES, () => ({
  deviations: recordOf(ELEMENTS, () => ({ mean: ZERO, source: NO_SOURCE })),
  ladder: [],
}));

const idealExperiments = new WeakMap<Experiment, Experiment>();

/** The exact errors for given ε, with the error boxes known: the linear formulas are their first-order approximation. */
export function exactErrors(
  experiment: Experiment,
  point: ExperimentPoint,
  transitions: Transitions,
): Trial<Complex>["errors"] {
  const ideal = remembered(idealExperiments, experiment, () => ({
    ...experiment,
    sides: PERFECT,
    kit: undefined,
    load: undefined,
    priors: {},
    sources: {},
    transitionScale: 1,
  }));
  return runTrial(nominalContext(ideal, { ...point, measured: transitions })).errors;
}

/**
 * How far the line is from a half-wave point: |sinh γl|, at most 1. The first-order term dominates only for deviations
 * that are small compared with this.
 */
export const clearance = ({ gamma }: ExperimentPoint, length: number): number =>
  Math.min(1, abs(sinh(scale(gamma, length))));
