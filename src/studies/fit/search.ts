/** The values of a line model that match a measurement best, by generalized least squares. */

import { recordOf } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import type { LineSettings } from "../../lines/index.js";
import { modelOf } from "../../lines/index.js";
import { valueOfKey, withKeys } from "../../lines/keys.js";
import type { LineConstantsAt } from "../../lines/line.js";
import { addScaled, inner } from "../../math/dense.js";
import { jacobianAt, leastSquares } from "../../math/minimize.js";
import type { LineEvidence } from "../../measurement/line/line-evidence.js";
import { marginalizing } from "../../uncertainty/least-squares.js";
import type { Misfit } from "../../uncertainty/model-misfit.js";
import { misfitOf, widened } from "../../uncertainty/model-misfit.js";
import { misfitShapesOf, solverErrorsOf } from "./model-errors.js";
import { FITTED_QUANTITIES } from "./observations.js";
import type { FitSpec } from "./schema.js";

/** The search works on logarithms. A value may change by a factor of e in one iteration, and of 10⁴ in all. */
export const SEARCH = { step: 0.01, maxStep: 1, maxDistance: Math.log(1e4) };

/**
 * The derivatives for the intervals use a step that grows until the residuals change by this many sigmas, or until it
 * is `MAX_RELATIVE_STEP` times the value. A small step would mislead: a roughness near 0 has no slope, yet a larger
 * roughness could be mistaken for a loss tangent.
 */
const MIN_RESIDUAL_CHANGE = 0.3;
const MAX_RELATIVE_STEP = 30;

/** In its sigmas. A held value that would have to move further is making up for a wrong model. */
const MAX_HELD_MOVE = 3;
/** The first search allows a misfit of this fraction, so that a start far from the data still leads to them. */
const FIRST_MISFIT = 1e-3;
/** A value under this fraction of its start has almost no slope in its logarithm, so the next round starts it afresh. */
const COLLAPSED = 1 / 30;
/** The weights and the held values depend on the fit, so it is repeated this many times. */
const ROUNDS = 3;
/** The step for the slope with a held value, in its sigmas. */
const HELD_STEP = 0.1;

/**
 * Zo and γ of a line as a function of frequency. A model that can be fitted reads no file, so it gets an empty table.
 */
export const constantsOf = (line: LineSettings): LineConstantsAt => modelOf(line).constants(line, () => ({}));

/** The fit where the search ends. Each slope is of the residuals, once every other error has been taken out of them. */
export interface ModelSolution {
  /** With the varied values, and with the held ones where the data and their tolerances put them. */
  line: LineSettings;
  /** Of each varied value over its start. */
  logarithms: number[];
  /** For each varied value, its scale and the slope for a change by that. */
  scales: number[];
  varied: Float64Array[];
  /** For one sigma of each held key, and of each error of the field solver. */
  held: Record<string, Float64Array>;
  solver: Float64Array[];
  /** In the order of `FITTED_QUANTITIES`. */
  misfit: Misfit;
  settled: boolean;
}

export function search(
  { line: start, vary, sigma, tolerance }: FitSpec,
  evidence: LineEvidence,
  tick: Tick,
): ModelSolution {
  const given = (key: string): number => valueOfKey(start, key) as number;
  const heldKeys = Object.keys({ ...sigma, ...tolerance });
  const sigmas = heldKeys.map((key) => sigma?.[key] ?? (tolerance?.[key] ?? 0) / Math.sqrt(3));
  /** `moves` are those of the held keys, in their sigmas. Undefined if no such line can be. */
  const lineAt = (values: number[], moves: number[]): LineSettings | undefined =>
    withKeys(start, {
      ...recordOf(vary, (_, at) => values[at]),
      ...recordOf(heldKeys, (key, at) => given(key) + sigmas[at] * moves[at]),
    });
  const residualsAt = (values: number[], moves: number[]): Float64Array | undefined => {
    const line = lineAt(values, moves);
    const residuals = line && evidence.residualsOf(constantsOf(line));
    return residuals?.every(Number.isFinite) ? residuals : undefined;
  };
  const valuesOf = (logarithms: number[]): number[] => logarithms.map((log, at) => given(vary[at]) * Math.exp(log));
  const slopeOf = (residuals: (change: number) => Float64Array | undefined, step: number): Float64Array =>
    jacobianAt(([change]) => residuals(change), [0], [step])[0];

  const shapes = FITTED_QUANTITIES.map((quantity) => misfitShapesOf(evidence, quantity));
  let [logarithms, moves] = [vary.map(() => 0), heldKeys.map(() => 0)];
  let misfit: Pick<Misfit, "sigmas" | "widenings"> = { sigmas: shapes.map(() => FIRST_MISFIT), widenings: [1, 1] };
  for (let round = 1; ; round++) {
    // A held size needs a field solution for each of its values, so within a round it is taken as linear.
    const centre = valuesOf(logarithms);
    const held = heldKeys.map((_, at) =>
      slopeOf((change) => residualsAt(centre, moves.with(at, moves[at] + change)), HELD_STEP),
    );
    const solver = modelOf(start).section
      ? solverErrorsOf(evidence, constantsOf(lineAt(centre, moves) as LineSettings))
      : [];
    const errors = [...held, ...solver, ...evidence.sharedErrors];
    /** The residuals as they would be with the held keys as given. */
    const asGiven = (values: number[]): Float64Array | undefined => {
      const residuals = residualsAt(values, moves);
      if (residuals) for (const [at, slope] of held.entries()) addScaled(residuals, -moves[at], slope);
      return residuals;
    };
    const withoutErrors = ({ sigmas: sizes, widenings }: typeof misfit): ((column: Float64Array) => Float64Array) => {
      const weighted = (column: Float64Array): Float64Array => widened(column, evidence.sweeps, widenings);
      const allowance = shapes.flatMap((own, at) => own.map((shape) => shape.map((entry) => entry * sizes[at])));
      const marginalized = marginalizing([...errors, ...allowance].map(weighted));
      return (column) => marginalized(weighted(column));
    };

    const reduced = withoutErrors(misfit);
    const found = leastSquares(
      (tried) => {
        const residuals = asGiven(valuesOf(tried));
        return residuals && reduced(residuals);
      },
      logarithms.map((logarithm) => (logarithm < Math.log(COLLAPSED) ? 0 : logarithm)),
      SEARCH,
      (iteration) => tick((round - 0.8 ** iteration) / ROUNDS),
    );
    logarithms = found.values;
    const values = valuesOf(logarithms);
    const data = asGiven(values) as Float64Array;
    // A value that has converged to nearly 0 takes its scale from its start, so that a step still has an effect.
    const scales = values.map((value, at) => Math.max(Math.abs(value), Math.abs(given(vary[at])) / 10));
    const varied = values.map((value, at) => {
      for (let step = SEARCH.step; ; step *= 3) {
        const slope = slopeOf((change) => asGiven(values.with(at, value + change * scales[at])), step);
        if (step * Math.sqrt(inner(slope, slope)) > MIN_RESIDUAL_CHANGE || step > MAX_RELATIVE_STEP) return slope;
      }
    });
    // In judging the misfit, a varied value may move by about its whole scale.
    const columns = [...varied, ...errors];
    const judged = misfitOf({ data, columns, shapes, sweeps: evidence.sweeps });
    if (round === ROUNDS) {
      const final = withoutErrors(judged);
      return {
        line: lineAt(values, moves) as LineSettings,
        logarithms,
        scales,
        varied: varied.map(final),
        held: recordOf(heldKeys, (_, at) => final(held[at])),
        solver: solver.map(final),
        misfit: judged,
        settled: found.settled,
      };
    }
    // Behind the residuals come the most probable errors, with the held keys first. The residuals are the model less the
    // data, so a held key must move against its error.
    const shown = reduced(data).subarray(data.length);
    const wanted = heldKeys.map((_, at) => Math.max(-MAX_HELD_MOVE, Math.min(MAX_HELD_MOVE, -shown[at])));
    if (residualsAt(values, wanted)) moves = wanted;
    misfit = judged;
  }
}
