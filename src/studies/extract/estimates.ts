/** A solved point to its estimates of Zo and of R, L, G and C. */
import { indices, maxBy, recordOf } from "../../base/lists.js";
import { capacitanceZo } from "../../estimators/capacitance.js";
import { impedanceRatio, TRANSITION_MODELS, type TransitionModel } from "../../estimators/comparison.js";
import { conventionalZo } from "../../estimators/conventional.js";
import type { EstimatorId } from "../../estimators/ids.js";
import { correctReflection } from "../../estimators/multiline.js";
import { resistorZo } from "../../estimators/resistor.js";
import { DB_PER_NEPER, effectivePermittivity, rlgcOf } from "../../lines/line.js";
import { SCALAR } from "../../math/arithmetic.js";
import { add, type Complex, complex, finiteOrNull, mul, scale } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import type { Side } from "../../network/two-port.js";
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

export function estimatesAt(
  kit: Kit,
  { frequency, reference, load }: MeasuredPoint,
  solved: SolvedPoint,
  boxes: Record<Side, Matrix> | undefined,
): Estimates {
  const gamma = finiteOrNull(solved.gamma);
  const sideZo = (side: Side, model: TransitionModel): Complex | null =>
    boxes && kit.corrected ? finiteOrNull(mul(reference, impedanceRatio(SCALAR, boxes[side], model))) : null;
  const meanZo = (model: TransitionModel): Complex | null => {
    const [a, b] = [sideZo("a", model), sideZo("b", model)];
    return a && b && scale(add(a, b), 0.5);
  };
  const lines = solved.lines.map((line, at) => ({
    zo: kit.corrected && kit.lines[at].length > 0 ? finiteOrNull(conventionalZo(SCALAR, line, reference)) : null,
    residual: solved.residuals ? Math.sqrt(solved.residuals[at] / 4) : null,
  }));
  const estimators: ExtractPoint["estimators"] = {
    conventional: { zo: lines[longestLine(kit)].zo },
    comparisonA: { zo: sideZo("a", kit.transition) },
    comparisonB: { zo: sideZo("b", kit.transition) },
    comparison: { zo: meanZo(kit.transition) },
  };
  if (kit.resistor) {
    const reflection = boxes && load && correctReflection(SCALAR, boxes[kit.resistor.port === 2 ? "b" : "a"], load);
    estimators.resistor = {
      zo: reflection ? finiteOrNull(resistorZo(SCALAR, reflection, kit.resistor.resistance)) : null,
    };
  }
  if (kit.capacitance) {
    estimators.capacitance = {
      zo: gamma && capacitanceZo(SCALAR, gamma, frequency, complex(kit.capacitance.value), kit.capacitance.conductance),
    };
  }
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
    transitions: boxes && kit.corrected ? recordOf(TRANSITION_MODELS, meanZo) : null,
  };
}
