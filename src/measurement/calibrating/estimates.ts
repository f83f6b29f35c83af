/** A solved point to its estimates of Zo. */

import { keysOf } from "../../base/lists.js";
import { correctReflection } from "../../calibration/multiline.js";
import type { Observation, PriorSettings } from "../../estimators/estimator.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import { estimateZo, estimatorOf, estimatorsFor, priorsIn } from "../../estimators/index.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { complex, finiteOrNull } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import type { Side } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import type { KitSettings, MeasuredPoint } from "../reading/read-kit.js";

/** The best estimate that the kit allows at each point by itself. */
export function pointwiseEstimator(kit: KitSettings, hasReference: boolean): EstimatorId | null {
  const multiline = kit.lines.length > 1;
  if (multiline && hasReference) return "comparison";
  const [withPrior] = keysOf(priorsIn(kit));
  if (withPrior) return withPrior;
  if (multiline && kit.reflect && kit.resistor) return "resistor";
  return hasReference ? "conventional" : null;
}

/** What the standards show at one point. */
export function observationAt(
  { transition, resistor, reflect }: KitSettings,
  { frequency, reference, hasReference, load }: MeasuredPoint,
  gamma: Complex,
  boxes: Record<Side, Matrix> | undefined,
): Observation<Complex> {
  return {
    frequency,
    transition,
    gamma,
    boxes,
    reference: hasReference ? reference : undefined,
    // A load's reflection scales with its own box's factor, which only a reflect gives.
    load:
      resistor && reflect && boxes && load
        ? {
            reflection: correctReflection(SCALAR, boxes[SIDES[resistor.port - 1]], load),
            resistance: resistor.resistance,
          }
        : undefined,
  };
}

/** Zo by one estimator, if the observation gives a finite one. */
export function zoBy(
  id: EstimatorId,
  observation: Observation<Complex>,
  priors: ByEstimator<PriorSettings>,
): Complex | null {
  const prior = priors[id];
  const zo = estimateZo(SCALAR, estimatorOf(id), observation, prior && { ...prior, value: complex(prior.value) });
  return zo ? finiteOrNull(zo) : null;
}

/** The estimators that a kit's result lists. */
export const estimatorsOfKit = (kit: KitSettings): EstimatorId[] =>
  estimatorsFor({ load: kit.resistor !== undefined, series: kit.lines.length > 1 }, priorsIn(kit)).map(({ id }) => id);
