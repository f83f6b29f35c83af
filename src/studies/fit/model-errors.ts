/** What a line model may get wrong by itself, as columns of a fit. */

import type { LineConstants, LineConstantsAt } from "../../lines/line.js";
import { fromImmittances } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { complex, div, J, log, mul, ONE, scale, ZERO } from "../../math/complex.js";
import type { LineEvidence } from "../../measurement/line/line-evidence.js";
import { LINE_KEYS } from "../../measurement/line/line-evidence.js";
import { MISFIT_SHAPES } from "../../uncertainty/model-misfit.js";
import type { FittedQuantity } from "./observations.js";
import { PLACE_OF } from "./observations.js";

/**
 * Sigmas of the field solver's R, L and C, from solutions on a much finer mesh. Its L is too low by nearly the fraction
 * by which its C is too high, so β is ten times as accurate as Zo.
 */
const SOLVER_SIGMAS = [
  { r: 0.005, l: 0, c: 0 },
  { r: 0, l: -0.001, c: 0.001 },
  { r: 0, l: 0.0001, c: 0.0001 },
];

function withSolverError({ zo, gamma }: LineConstants, { r, l, c }: (typeof SOLVER_SIGMAS)[number]): LineConstants {
  const series = mul(gamma, zo);
  return fromImmittances(complex(series.re * (1 + r), series.im * (1 + l)), scale(div(gamma, zo), 1 + c));
}

export const solverErrorsOf = (evidence: LineEvidence, model: LineConstantsAt): Float64Array[] =>
  SOLVER_SIGMAS.map((error) =>
    evidence.columnOf((key, { frequency }) => {
      const constants = model(frequency);
      return log(div(withSolverError(constants, error)[key], constants[key]));
    }),
  );

/**
 * The part of ln γ or ln Zo that each quantity mostly moves. The measured phase would tell that more exactly, but a fit
 * would then use the shapes to explain the noise in that phase.
 */
const DIRECTIONS: Record<FittedQuantity, Complex> = { alpha: J, beta: ONE, zoRe: ONE, zoIm: J };

/** Smooth misfits of one quantity, each as large as the whole |γ| or |Zo|. */
export function misfitShapesOf(evidence: LineEvidence, quantity: FittedQuantity): Float64Array[] {
  const [which] = PLACE_OF[quantity];
  const count = evidence.sweeps[LINE_KEYS.indexOf(which)];
  return MISFIT_SHAPES.map((shape) =>
    evidence.columnOf((key, _, at) => (key === which ? scale(DIRECTIONS[quantity], shape((at + 0.5) / count)) : ZERO)),
  );
}
