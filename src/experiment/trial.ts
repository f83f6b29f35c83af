/** One trial at one frequency: measure, calibrate, and estimate Zo in every way. */

import { recordOf } from "../base/lists.js";
import { correctReflection, fitLines, REFLECTS, resolveReflect } from "../calibration/multiline.js";
import { normalizedDeviation } from "../calibration/normalized-deviation.js";
import type { Observation } from "../estimators/estimator.js";
import type { ByEstimator } from "../estimators/index.js";
import { estimateZo } from "../estimators/index.js";
import { impedanceRatio } from "../estimators/transition-models.js";
import type { Complex } from "../math/complex.js";
import { complex, ONE } from "../math/complex.js";
import type { Matrix } from "../math/matrix.js";
import { product } from "../math/matrix.js";
import type { LineSection } from "../network/line-section.js";
import { conventionalZo, embed, transformer } from "../network/line-section.js";
import type { Side } from "../network/two-port.js";
import { cascadeOf, errorBoxOf, SIDES, transitionOf } from "../network/two-port.js";
import type { Experiment, ExperimentPoint } from "./experiment.js";
import { kitSourcesOf, simulatedEstimators, sizeAt, wavesPerUnit } from "./experiment.js";
import type { TrialContext } from "./simulated-vna.js";
import { contextsOf, drawTransitions, drawValue, idealSection, nominalContext, SimulatedVna } from "./simulated-vna.js";

export interface Trial<T> {
  /** Each estimate over the true Zo, minus 1. */
  errors: ByEstimator<T> & { comparison: T };
  /** The estimate of γ, which is the true one without a kit. */
  gamma: T;
}

/**
 * A second pass of the multiline fit changes a trial's result by about the phase scatter, in radians, times the scatter
 * of the result. Below this phase scatter the RMS error would change by less than 0.1 %, so the pass is skipped.
 */
const MAX_SINGLE_PASS_SCATTER = 0.03;

function phaseScatter<T>({ experiment, point }: TrialContext<T>, lengths: number[]): number {
  const sizes = kitSourcesOf(experiment)
    .filter(({ declared, source }) => declared.scope !== "kit" || !source)
    .map(
      ({ declared, name, source }) =>
        (source ? sizeAt(experiment, source, point) : (experiment.kit?.fixed?.[name] ?? 0)) *
        wavesPerUnit(experiment, declared, point),
    );
  return Math.hypot(...sizes) * normalizedDeviation(point.gamma, lengths);
}

/** Measures the kit's standards and runs a multiline TRL calibration on them. */
function calibrated<T>(
  context: TrialContext<T>,
  { lengths, reflect }: NonNullable<Experiment["kit"]>,
): Observation<T> & { gamma: T } {
  const { math, point, experiment } = context;
  const { length, load, transition } = experiment;
  const vna = new SimulatedVna(context);
  const lines = {
    lengths,
    measured: lengths.map((lineLength, index) => cascadeOf(math, vna.line(`kit${index}`, lineLength))),
  };
  // The true γ stands in for the estimate that a real sweep carries along.
  const first = fitLines(math, lines, math.of(point.gamma));
  const fit = phaseScatter(context, lengths) < MAX_SINGLE_PASS_SCATTER ? first : fitLines(math, lines, first.gamma);
  const { boxes } = resolveReflect(math, fit, vna.reflect(), REFLECTS[reflect]);
  return {
    frequency: point.frequency,
    reference: point.reference,
    transition,
    gamma: fit.gamma,
    boxes,
    line: vna.line("line", length),
    load: load && {
      reflection: correctReflection(math, boxes[load.side], vna.load(load)),
      resistance: load.resistance.value,
    },
  };
}

/**
 * The paper's case: γ and the error boxes are known exactly. The boxes and the line are computed only when read,
 * because the shortcuts usually make them unnecessary.
 */
function knownExactly<T>(context: TrialContext<T>): Observation<T> & { gamma: T } {
  const { math, point, experiment } = context;
  const { length, load, transition } = experiment;
  const vna = new SimulatedVna(context);
  return {
    frequency: point.frequency,
    reference: point.reference,
    transition,
    gamma: math.of(point.gamma),
    load: load && { reflection: vna.loadReflection(load), resistance: load.resistance.value },
    get boxes(): Record<Side, Matrix<T>> {
      const step = transformer(point.zo, point.reference);
      return recordOf(SIDES, (side) =>
        product(math, errorBoxOf(math, transitionOf(math, vna.transitions[side])), step),
      );
    },
    get line(): LineSection<T> {
      return vna.line("line", length);
    },
  };
}

/**
 * Faster formulas for the errors of the paper's estimates when the error boxes are known. A test checks that they equal
 * the general ones.
 */
function shortcutsOf<T>(context: TrialContext<T>): (point: ExperimentPoint) => ByEstimator<T> {
  const { math, experiment } = context;
  const { length, transition } = experiment;
  const transitions = drawTransitions(context);
  const [a, b] = SIDES.map((side) => transitionOf(math, transitions[side]));
  // Q multiplies each estimate by Zo/Zr, so the error follows from A or B alone, whatever the line.
  const [comparisonA, comparisonB] = [a, b].map((side) => {
    const fused = transition === "symmetric" ? context.fusedSymmetric?.(side) : undefined;
    return fused ?? math.sub(impedanceRatio(math, errorBoxOf(math, side), transition), ONE);
  });
  const comparison = math.mul(complex(0.5), math.add(comparisonA, comparisonB));
  const plain = (point: ExperimentPoint): T => {
    const measured = embed(math, a, idealSection(point, length) as LineSection<T>, b);
    return math.sub(math.div(conventionalZo(math, measured, point.reference), point.zo), ONE);
  };
  const conventionalAt = context.fusedConventional?.(a, b) ?? plain;
  return (point) => ({ conventional: conventionalAt(point), comparisonA, comparisonB, comparison });
}

function shortcuts<T>(context: TrialContext<T>): ByEstimator<T> {
  const hoisted = context.hoisted ?? {};
  hoisted.shortcuts ??= shortcutsOf(context);
  return hoisted.shortcuts(context.point);
}

export function runTrial<T>(context: TrialContext<T>, withShortcuts = true): Trial<T> {
  const { math, point, experiment } = context;
  const { kit, priors } = experiment;
  const known = withShortcuts && !kit ? shortcuts(context) : {};
  let observation = kit && calibrated(context, kit);
  const errors: ByEstimator<T> = {};
  for (const estimator of simulatedEstimators(experiment)) {
    const { id } = estimator;
    errors[id] = known[id];
    if (errors[id]) continue;
    observation ??= knownExactly(context);
    const prior = priors[id];
    const estimate = estimateZo(math, estimator, observation, prior && { ...prior, value: drawValue(context, prior) });
    errors[id] = math.sub(math.div(estimate as T, point.zo), ONE);
  }
  return { errors: errors as Trial<T>["errors"], gamma: observation?.gamma ?? math.of(point.gamma) };
}

/** At each point, the trial with every input at its mean. */
export const nominalTrials = (experiment: Experiment): Trial<Complex>[] =>
  contextsOf(experiment, (point) => nominalContext(experiment, point)).map((context) => runTrial(context));
