/** A solved point to its estimates of Zo and of R, L, G and C. */

import { indices, maxBy, recordOf } from "../../base/lists.js";
import { correctReflection } from "../../calibration/multiline.js";
import type { Observation } from "../../estimators/estimator.js";
import type { EstimatorId } from "../../estimators/index.js";
import { estimateZo, estimatorOf, estimatorsFor, priorsIn } from "../../estimators/index.js";
import { TRANSITION_MODELS } from "../../estimators/transition-models.js";
import { effectivePermittivity, rlgcOf } from "../../lines/line.js";
import { SCALAR } from "../../math/arithmetic.js";
import { type Complex, complex, finiteOrNull } from "../../math/complex.js";
import { DB_PER_NEPER } from "../../math/decibels.js";
import type { Matrix } from "../../math/matrix.js";
import type { Side } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { MeasuredPoint } from "./measurement.js";
import type { ExtractPoint } from "./result.js";
import type { SolvedPoint } from "./solve.js";

export const longestLine = ({ lines }: Kit): number => maxBy(indices(lines.length), (line) => lines[line].length);

/** The best estimate that the kit allows. */
export function leadingEstimator({ lines, corrected, reflect, capacitance, resistor }: Kit): EstimatorId | null {
  const calibrates = lines.length > 1 && reflect !== undefined;
  if (calibrates && corrected) return "comparison";
  if (capacitance) return "capacitance";
  if (calibrates && resistor) return "resistor";
  return corrected && lines.length === 1 ? "conventional" : null;
}

type Estimates = Pick<
  ExtractPoint,
  "frequency" | "reference" | "gamma" | "ereff" | "loss" | "estimators" | "rlgc" | "lines" | "transitions"
>;

/** What the standards show at one point. `boxes` are missing without a reflect. */
function observationAt(
  { corrected, transition, resistor }: Kit,
  { frequency, reference, load }: MeasuredPoint,
  { gamma }: SolvedPoint,
  boxes: Record<Side, Matrix> | undefined,
): Observation<Complex> {
  return {
    frequency,
    transition,
    gamma,
    boxes,
    reference: corrected ? reference : undefined,
    load: resistor &&
      boxes &&
      load && {
        reflection: correctReflection(SCALAR, boxes[SIDES[resistor.port - 1]], load),
        resistance: resistor.resistance,
      },
  };
}

export function estimatesAt(
  kit: Kit,
  measured: MeasuredPoint,
  solved: SolvedPoint,
  boxes: Record<Side, Matrix> | undefined,
): Estimates {
  const [{ frequency, reference }, gamma, priors] = [measured, finiteOrNull(solved.gamma), priorsIn(kit)];
  const observation = observationAt(kit, measured, solved, boxes);
  const zoBy = (id: EstimatorId, change: Partial<Observation<Complex>>): Complex | null => {
    const prior = priors[id];
    const zo = estimateZo(
      SCALAR,
      estimatorOf(id),
      { ...observation, ...change },
      prior && { ...prior, value: complex(prior.value) },
    );
    return zo ? finiteOrNull(zo) : null;
  };
  const lines = solved.lines.map((line, at) => ({
    zo: kit.lines[at].length > 0 ? zoBy("conventional", { line }) : null,
    residual: solved.residuals ? Math.sqrt(solved.residuals[at] / 4) : null,
  }));
  const estimators: ExtractPoint["estimators"] = recordOf(
    estimatorsFor(kit.resistor !== undefined, priors).map(({ id }) => id),
    (id) => ({ zo: zoBy(id, { line: solved.lines[longestLine(kit)] }) }),
  );
  const leading = leadingEstimator(kit);
  const zo = leading && estimators[leading]?.zo;
  const rlgc = zo && gamma ? rlgcOf({ zo, gamma }, frequency) : undefined;
  return {
    frequency,
    reference: kit.corrected ? reference : null,
    gamma,
    ereff: gamma && effectivePermittivity(gamma, frequency),
    loss: gamma && gamma.re * DB_PER_NEPER,
    estimators,
    rlgc: rlgc && Object.values(rlgc).every(Number.isFinite) ? rlgc : { r: null, l: null, g: null, c: null },
    lines,
    transitions:
      boxes && kit.corrected ? recordOf(TRANSITION_MODELS, (transition) => zoBy("comparison", { transition })) : null,
  };
}
