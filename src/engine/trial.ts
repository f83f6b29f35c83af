/** One trial at one frequency: measure, calibrate, and estimate Zo in every way. */
import { recordOf } from "../base/lists.js";
import { capacitanceZo } from "../estimators/capacitance.js";
import { impedanceRatio } from "../estimators/comparison.js";
import { conventionalZo } from "../estimators/conventional.js";
import type { ByEstimator } from "../estimators/ids.js";
import { correctReflection, fitLines, REFLECTS, resolveReflect } from "../estimators/multiline.js";
import { normalizedDeviation } from "../estimators/normalized-deviation.js";
import { resistorZo } from "../estimators/resistor.js";
import { abs, complex, div, ONE } from "../math/complex.js";
import { cascadeOf, errorBoxOf, SIDES, type Side, type Transitions, transitionOf } from "../network/two-port.js";
import { type Experiment, type ExperimentPoint, sizeAt } from "./experiment.js";
import {
  type Bench,
  drawTransitions,
  idealSection,
  loadReflection,
  measureLine,
  measureLoad,
  measureReflect,
} from "./measure.js";

export interface Trial<T> {
  /** Each estimate over the true Zo, less 1. */
  errors: ByEstimator<T> & { comparison: T };
  /** The estimate of γ, which is the true one without a kit. */
  gamma: T;
}

interface Calibrated<T> {
  gamma: T;
  /** Each side's comparison estimate over the true Zo. */
  ratios: Record<Side, T>;
  /** A load's true reflection to the one that the calibration reports. */
  readLoad(reflection: T): T;
}

/**
 * A second pass of the fit moves a trial by about its phase scatter, in radians, times its own scatter. Under 3 %,
 * which changes an RMS by less than 0.1 %, the pass is left out.
 */
function settlesAtOnce(experiment: Experiment, point: ExperimentPoint, lengths: number[]): boolean {
  const size = (name: string): number =>
    experiment.sources[name] ? sizeAt(experiment, experiment.sources[name], point) : 0;
  const scatter = Math.hypot(size("kit.noise"), size("kit.repeatability"), abs(point.gamma) * size("kit.lengthSigma"));
  return scatter * normalizedDeviation(point.gamma, lengths) < 0.03;
}

function calibrate<T>(bench: Bench<T>, transitions: Transitions<T>): Calibrated<T> {
  const { math, point, experiment } = bench;
  const { kit, transition } = experiment;
  if (!kit) {
    // Q multiplies each estimate by Zo/Zr, so the ratio follows from A or B alone, whatever the line.
    const ratios = recordOf(SIDES, (side) => {
      const s = transitionOf(math, transitions[side]);
      const fused = transition === "symmetric" ? bench.fusedSymmetric?.(s) : undefined;
      return fused ? math.add(fused, ONE) : impedanceRatio(math, errorBoxOf(math, s), transition);
    });
    return { gamma: math.of(point.gamma), ratios, readLoad: (reflection) => reflection };
  }
  const lines = {
    lengths: kit.lengths,
    measured: kit.lengths.map((length, index) =>
      cascadeOf(math, measureLine(bench, transitions, `kit${index}`, length)),
    ),
  };
  // The true γ stands in for the estimate that a real sweep carries along.
  const first = fitLines(math, lines, math.of(point.gamma));
  const fit = settlesAtOnce(experiment, point, kit.lengths) ? first : fitLines(math, lines, first.gamma);
  const { boxes } = resolveReflect(math, fit, measureReflect(bench, transitions), REFLECTS[kit.reflect]);
  return {
    gamma: fit.gamma,
    ratios: recordOf(SIDES, (side) =>
      math.mul(impedanceRatio(math, boxes[side], transition), div(point.reference, point.zo)),
    ),
    readLoad: (reflection) => correctReflection(math, boxes.a, measureLoad(bench, transitions, reflection)),
  };
}

export function runTrial<T>(bench: Bench<T>): Trial<T> {
  const { math, point, experiment, draw } = bench;
  const { kit, length, resistor, capacitance } = experiment;
  const errorOf = (estimate: T): T => math.sub(math.div(estimate, point.zo), ONE);
  const transitions = drawTransitions(bench);
  const { gamma, ratios, readLoad } = calibrate(bench, transitions);
  const fused = kit
    ? undefined
    : bench.fusedConventional?.(
        transitionOf(math, transitions.a),
        idealSection(point, length),
        transitionOf(math, transitions.b),
      );
  const [comparisonA, comparisonB] = [math.sub(ratios.a, ONE), math.sub(ratios.b, ONE)];
  const errors: Trial<T>["errors"] = {
    conventional:
      fused ?? errorOf(conventionalZo(math, measureLine(bench, transitions, "line", length), point.reference)),
    comparisonA,
    comparisonB,
    comparison: math.mul(complex(0.5), math.add(comparisonA, comparisonB)),
  };
  if (resistor)
    errors.resistor = errorOf(resistorZo(math, readLoad(loadReflection(bench, resistor)), resistor.resistance));
  if (capacitance) {
    const believed = math.add(complex(capacitance.value), draw("capacitance"));
    errors.capacitance = errorOf(capacitanceZo(math, gamma, point.frequency, believed, capacitance.conductance));
  }
  return { errors, gamma };
}
