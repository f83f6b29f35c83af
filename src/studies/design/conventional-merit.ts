/** The conventional method's figure of merit: the linear RMS error of one line. */
import { indices, largest, smallest } from "../../base/lists.js";
import { CORRECTED, conventionalCoefficients, linearError, scaledTransitions } from "../../estimators/linear.js";
import type { Experiment, ExperimentPoint } from "../../experiment/experiment.js";
import { isReal, SIGMA_PER_SIZE } from "../../experiment/random-sources.js";
import { drawTransitions, idealSection, nominalContext } from "../../experiment/simulated-vna.js";
import { transitionSlope } from "../../experiment/slopes.js";
import { absSquared, complex } from "../../math/complex.js";

export interface Tolerance {
  length: number;
  ereff: number;
}

/** The least and the greatest phase βl within the tolerances. */
function phaseRange(beta: number, length: number, { length: lengthTolerance, ereff }: Tolerance): [number, number] {
  return [
    beta * Math.sqrt(1 - ereff) * Math.max(0, length - lengthTolerance),
    beta * Math.sqrt(1 + ereff) * (length + lengthTolerance),
  ];
}

/** Whether the phase stays `margin` from every multiple of π, the zeroth included. */
export function keepsMargin(beta: number, length: number, margin: number, tolerance: Tolerance): boolean {
  const [least, greatest] = phaseRange(beta, length, tolerance);
  const below = Math.floor(least / Math.PI) * Math.PI;
  return least >= below + margin - 1e-12 && greatest <= below + Math.PI - margin + 1e-12;
}

/** For one frequency, the error of any length: the worst over the tolerances, and Infinity where it is singular. */
export function rmsErrorAt(
  experiment: Experiment,
  point: ExperimentPoint,
  tolerance: Tolerance,
): (length: number) => number {
  // The mean and each source's sigma are ε patterns whose errors add in squares.
  const patterns = [
    drawTransitions(nominalContext(experiment, point)),
    ...Object.values(experiment.sources)
      .filter(({ ofTransition }) => ofTransition)
      .map((source) =>
        scaledTransitions(
          transitionSlope(experiment, point, source),
          source.size * SIGMA_PER_SIZE[source.shape] * (isReal(source.shape) ? 1 : Math.SQRT2),
        ),
      ),
  ];
  const errorAt = (length: number, phase: number): number => {
    const section = idealSection({ ...point, gamma: complex(point.gamma.re * length, phase) }, 1);
    const coefficients = conventionalCoefficients(section, point.zo, point.reference, CORRECTED);
    const rms = Math.sqrt(patterns.reduce((sum, pattern) => sum + absSquared(linearError(coefficients, pattern)), 0));
    return Number.isNaN(rms) ? Infinity : rms;
  };
  return (length) => {
    const [least, greatest] = phaseRange(point.gamma.im, length, tolerance);
    if (least === greatest) return errorAt(length, least);
    // The error peaks at a half-wave point if there is one in the range, and else at or near one of its ends.
    const halfWave = Math.ceil(least / Math.PI) * Math.PI;
    const phases = [
      ...indices(3).map((step) => least + ((greatest - least) * step) / 2),
      ...(halfWave <= greatest ? [halfWave] : []),
    ];
    return largest(phases.map((phase) => errorAt(Math.max(0, length - tolerance.length), phase)));
  };
}

/**
 * The most windows that are listed. A single frequency would otherwise give one in every half wavelength without end.
 */
const MAX_WINDOWS = 1000;

/** The lengths up to `maxLength` that keep the margin across a whole band of β. */
export function lengthWindows(
  betas: number[],
  margin: number,
  tolerance: Tolerance,
  maxLength: number,
): { from: number; to: number }[] {
  const least = smallest(betas) * Math.sqrt(1 - tolerance.ereff);
  const greatest = largest(betas) * Math.sqrt(1 + tolerance.ereff);
  const windows = [];
  for (let halfWaves = 0; halfWaves < MAX_WINDOWS; halfWaves++) {
    const from = (halfWaves * Math.PI + margin) / least + tolerance.length;
    const to = Math.min(maxLength, ((halfWaves + 1) * Math.PI - margin) / greatest - tolerance.length);
    if (from > to) break;
    windows.push({ from, to });
  }
  return windows;
}
