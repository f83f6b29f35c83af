/** The values of a line model that match a measurement best, with their intervals. */

import { keysOf, largest, recordOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import type { Tick } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { LineSettings } from "../../lines/index.js";
import { modelOf } from "../../lines/index.js";
import { dimensionOfKey, valueOfKey, withKeys } from "../../lines/keys.js";
import type { LineConstants, LineConstantsAt } from "../../lines/line.js";
import { fromImmittances } from "../../lines/line.js";
import { complex, div, mul, scale } from "../../math/complex.js";
import { NORMAL_95 } from "../../math/coverage.js";
import { jacobianAt, leastSquares } from "../../math/minimize.js";
import type { Dimension } from "../../schema/units.js";
import type { MeasuredLine } from "./observations.js";
import { dataOf, residualsOf } from "./observations.js";
import type { FitOutcome, FittedValue } from "./result.js";
import type { FitSpec } from "./schema.js";
import { uncertaintyOfFit } from "./uncertainty.js";

/** The search works on logarithms. A value may change by a factor of e in one iteration, and of 10⁴ in all. */
const SEARCH = { step: 0.01, maxStep: 1, maxDistance: Math.log(1e4) };

/**
 * The derivatives for the intervals use a step that grows until some residual changes by this many sigmas, or until it
 * is `MAX_RELATIVE_STEP` times the value. A small step would mislead: a roughness near 0 has no slope, yet a larger
 * roughness could be mistaken for a loss tangent.
 */
const MIN_RESIDUAL_CHANGE = 0.3;
const MAX_RELATIVE_STEP = 30;

/**
 * Zo and γ of a line as a function of frequency. A model that can be fitted reads no file, so it gets an empty table.
 */
export const constantsOf = (line: LineSettings): LineConstantsAt => modelOf(line).constants(line, () => ({}));

/** Sigmas of the field solver's R, L and C, from its agreement with closed forms and with finer solutions. */
const SOLVER_SIGMAS = [
  { r: 0.005, l: 0, c: 0 },
  { r: 0, l: 0.001, c: 0 },
  { r: 0, l: 0, c: 0.001 },
];

function withSolverError({ zo, gamma }: LineConstants, { r, l, c }: (typeof SOLVER_SIGMAS)[number]): LineConstants {
  const series = mul(gamma, zo);
  return fromImmittances(complex(series.re * (1 + r), series.im * (1 + l)), scale(div(gamma, zo), 1 + c));
}

/** Two values are confounded when they are this correlated, and one of them is then known to no better than this. */
const CONFOUNDED = { correlation: 0.9, halfWidth: 0.1 };

/** The upper end allows for a value that acts through its reciprocal, as a resistivity does. No value changes its sign. */
function intervalOf(value: number, half: number): Interval {
  const size = Math.abs(value);
  const ends = [Math.max(0, size - half), size + half / Math.max(1 / 2, 1 - half / size)];
  return value > 0 ? [ends[0], ends[1]] : [-ends[1], -ends[0]];
}

function estimate({ spec, points }: { spec: FitSpec; points: MeasuredLine[] }, tick: Tick): FitOutcome {
  const { vary, sigma, tolerance } = spec;
  const [data, frequencies] = [dataOf(points), points.map(({ frequency }) => frequency)];
  const given = (key: string): number => valueOfKey(spec.line, key) as number;
  const residualsWith = (line: LineSettings, keys: string[], values: number[]): number[] | undefined => {
    const changed = withKeys(
      line,
      recordOf(keys, (_, at) => values[at]),
    );
    const changedResiduals = changed && residualsOf(data, frequencies.map(constantsOf(changed)));
    return changedResiduals?.every(Number.isFinite) ? changedResiduals : undefined;
  };
  const valuesAt = (logs: number[]): number[] => logs.map((log, at) => given(vary[at]) * Math.exp(log));
  const found = leastSquares(
    (logs) => residualsWith(spec.line, vary, valuesAt(logs)),
    vary.length,
    SEARCH,
    (round) => tick(1 - 0.85 ** round),
  );
  const values = valuesAt(found.values);
  const line = withKeys(
    spec.line,
    recordOf(vary, (_, at) => values[at]),
  ) as LineSettings;
  const model = frequencies.map(constantsOf(line));
  const residuals = residualsOf(data, model);

  // If a value has converged to nearly 0, its steps are scaled by its starting value, so that they still have an
  // effect.
  const scales = values.map((value, at) => Math.max(Math.abs(value), Math.abs(given(vary[at])) / 10));
  const slopeOf = (key: string, size: number, step: number): number[] =>
    jacobianAt(
      ([move]) => residualsWith(line, [key], [(valueOfKey(line, key) as number) + move * size]),
      [0],
      [step],
    )[0];
  const varied = vary.map((key, at) => {
    for (let step = SEARCH.step; ; step *= 3) {
      const slope = slopeOf(key, scales[at], step);
      if (step * largest(slope.map(Math.abs)) > MIN_RESIDUAL_CHANGE || step > MAX_RELATIVE_STEP) return slope;
    }
  });
  const heldKeys = Object.keys({ ...sigma, ...tolerance });
  const sigmas = heldKeys.map((key) => sigma?.[key] ?? (tolerance?.[key] ?? 0) / Math.sqrt(3));
  const ofSolver = (modelOf(line).section ? SOLVER_SIGMAS : []).map((error) =>
    residualsOf(
      data,
      model.map((one) => withSolverError(one, error)),
    ).map((residual, at) => residual - residuals[at]),
  );
  const { ofMeasurement, ofHeld, correlations, misfits } = uncertaintyOfFit({
    data,
    frequencies,
    residuals,
    varied,
    held: [...heldKeys.map((key, at) => slopeOf(key, sigmas[at], 1)), ...ofSolver],
  });

  const parameters = recordOf(vary, (key, at): FittedValue => {
    const halfOf = (...parts: number[]): number => NORMAL_95 * scales[at] * Math.hypot(...parts);
    const half = halfOf(ofMeasurement[at], ...ofHeld[at]);
    return {
      value: values[at],
      interval: intervalOf(values[at], half),
      start: given(key),
      dimension: dimensionOfKey(line, key) as Dimension,
      determined: half < Math.abs(values[at]) / 2 && Math.abs(found.values[at]) < SEARCH.maxDistance,
      budget: {
        bands: halfOf(ofMeasurement[at]),
        solver: halfOf(...ofHeld[at].slice(heldKeys.length)),
        held: recordOf(heldKeys, (_, which) => halfOf(ofHeld[at][which])),
      },
    };
  });
  const isPoorlyKnown = (key: string): boolean =>
    parameters[key].budget.bands > CONFOUNDED.halfWidth * Math.abs(parameters[key].value);
  const misfitsInHalfWidths = recordOf(keysOf(misfits), (quantity) => (misfits[quantity] as number) / NORMAL_95);
  return {
    parameters,
    line,
    confounded: vary
      .flatMap((one, a) =>
        vary
          .slice(0, a)
          .map((other, b) => ({ keys: [other, one] as [string, string], correlation: correlations[a][b] })),
      )
      .filter(({ keys, correlation }) => Math.abs(correlation) > CONFOUNDED.correlation && keys.some(isPoorlyKnown)),
    misfits: misfitsInHalfWidths,
    fits: largest(Object.values(misfitsInHalfWidths)) <= 1,
    settled: found.settled,
  };
}

export const estimateTask: Task<Parameters<typeof estimate>[0], FitOutcome> = { name: "estimate", run: estimate };
