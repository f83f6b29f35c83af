/** γ and the estimates of Zo that one frequency gives by itself, before any of them is judged. */

import { recordOf } from "../../base/lists.js";
import { normalizedDeviation } from "../../calibration/normalized-deviation.js";
import type { ByEstimator } from "../../estimators/index.js";
import { estimatorOf, priorsIn } from "../../estimators/index.js";
import type { TransitionModel } from "../../estimators/transition-models.js";
import { TRANSITION_MODELS } from "../../estimators/transition-models.js";
import type { Complex } from "../../math/complex.js";
import { finiteOrNull } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import type { Side } from "../../network/two-port.js";
import { longestLine } from "../../scenario/kit-schema.js";
import type { Budget, ComplexInterval } from "../../uncertainty/summary.js";
import { budgetOf, intervalOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { Calibration } from "../calibrating/calibrate.js";
import { estimatorsOfKit, observationAt, zoBy } from "../calibrating/estimates.js";
import type { Measurement } from "../reading/read-kit.js";
import { linesAt } from "../reading/read-kit.js";
import type { CalibrationFlag } from "./flags.js";
import { flagsAt } from "./flags.js";
import type { SourceName } from "./source-list.js";
import type { TransitionEffect, TransitionEffects } from "./transition-effect.js";
import { withTransitionEffect } from "./transition-effect.js";
import type { UncertainPoint } from "./uncertain-point.js";

export interface ZoEstimate {
  /** Null where the data do not give it. */
  zo: Complex | null;
  /** 95 %. */
  interval: ComplexInterval | null;
}

export interface PointValues {
  frequency: number;
  /** Zr. Null for raw data. */
  reference: Complex | null;
  gamma: Complex | null;
  gammaInterval: ComplexInterval | null;
  /** The conventional estimate is that of the longest line. */
  estimates: ByEstimator<ZoEstimate>;
  /** Each measured line's conventional estimate. */
  conventionalZos: (Complex | null)[];
  /** The comparison estimate under each transition model. */
  transitions: Record<TransitionModel, Complex | null> | null;
  /** The standard uncertainty that each source gives the comparison. */
  comparisonBudget: Budget<SourceName> | null;
  /** Left out where the two boxes cannot be told apart. */
  boxes?: Record<Side, Matrix>;
  /** The reflect standard at the reference plane. */
  reflection: Complex | null;
  flags: CalibrationFlag[];
  normalizedDeviation: number | null;
  /** The slopes behind the intervals. A single line has none, nor has a point without a calibration. */
  uncertain?: UncertainPoint;
  withSlopes: ByEstimator<Uncertain | null>;
  /** Left out where there is no comparison. */
  transition?: TransitionEffect;
}

export function pointValuesAt(
  { kit, points }: Measurement,
  calibration: Calibration,
  index: number,
  uncertain?: UncertainPoint,
  effects?: TransitionEffects,
): PointValues {
  const { frequency, reference, hasReference } = points[index];
  const solved = calibration.solved[index];
  const found = calibration.boxes[index];
  const model = uncertain?.point.model ?? {
    gamma: solved.gamma,
    boxes: found?.boxes,
    reflection: found?.reflect?.reflection,
  };
  const gamma = finiteOrNull(model.gamma);
  const boxes = found?.split ? model.boxes : undefined;
  const observation = observationAt(kit, points[index], model.gamma, boxes);
  const priors = priorsIn(kit);
  const lines = linesAt(points[index], kit.corrected);
  const conventionalZos = lines.map((line, at) =>
    kit.lines[at].length > 0 ? zoBy("conventional", { ...observation, line }, priors) : null,
  );
  const transition = boxes && hasReference ? effects?.(frequency, boxes) : undefined;
  const withSlopes: PointValues["withSlopes"] = {};
  const estimates = recordOf(estimatorsOfKit(kit), (id): ZoEstimate => {
    const zo = id === "conventional" ? conventionalZos[longestLine(kit)] : zoBy(id, observation, priors);
    const own = zo && uncertain?.estimate(id);
    if (!own || !uncertain) return { zo, interval: null };
    const isBiased = transition && estimatorOf(id).needs.includes("boxes");
    withSlopes[id] = isBiased ? withTransitionEffect(own, transition, uncertain.sources) : own;
    return { zo, interval: intervalOf(withSlopes[id]) };
  });
  const lengths = solved.used.map((line) => kit.lines[line].length);
  const deviation = gamma && lengths.length > 1 ? normalizedDeviation(gamma, lengths) : undefined;
  const comparison = estimates.comparison.interval && withSlopes.comparison;
  return {
    frequency,
    reference: hasReference ? reference : null,
    gamma,
    gammaInterval: uncertain ? intervalOf(uncertain.gamma) : null,
    estimates,
    conventionalZos,
    transitions:
      boxes && hasReference
        ? recordOf(TRANSITION_MODELS, (transition) => zoBy("comparison", { ...observation, transition }, priors))
        : null,
    comparisonBudget: uncertain && comparison ? budgetOf(comparison, uncertain.sources.names) : null,
    boxes,
    reflection: model.reflection ?? null,
    flags: flagsAt(kit, calibration, index, lines, deviation),
    normalizedDeviation: deviation !== undefined && Number.isFinite(deviation) ? deviation : null,
    uncertain,
    withSlopes,
    transition,
  };
}
