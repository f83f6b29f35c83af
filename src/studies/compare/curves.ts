/** Extracts from each kind of result the curves that can be compared with those of another. */

import { keysOf, recordOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import type { RunPoint } from "../../experiment/run-statistics.js";
import { effectivePermittivity } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex } from "../../math/complex.js";
import { NORMAL_95 } from "../../math/coverage.js";
import { DB_PER_CM } from "../../math/decibels.js";
import { distinctPoints } from "../../measurement/line/joined-points.js";
import type { Dimension } from "../../schema/units.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";
import type { CorrectedPoint, CorrectResult } from "../correct/result.js";
import type { DesignResult } from "../design/result.js";
import type { ExtractPoint, ExtractResult } from "../extract/result.js";

import type { FitResult } from "../fit/result.js";
import type { RehearseResult } from "../rehearse/result.js";
import type { RunResult } from "../run.js";
import type { SensitivityResult } from "../sensitivity/sensitivity.js";
import type { SweepResult } from "../sweep/sweep.js";
import type { ValidateResult } from "../validate/validate.js";

/** In SI units. A value is null where it is not known or not trusted. */
export interface CurveWithIntervals {
  x: number[];
  y: (number | null)[];
  /** The 95 % interval of each value. */
  intervals: (Interval | null)[];
}

export interface Compared {
  label: string;
  /** The unit for display. `factor` is the size of that unit in SI. */
  unit: string;
  factor?: number;
  log?: boolean;
  /** For a sweep: what stands in place of the frequency. */
  across?: { path: string; dimension: Dimension };
}

const QUANTITIES = {
  "zo-real": { label: "Re Zo", unit: "Ω" },
  permittivity: { label: "ε_eff", unit: "" },
  loss: { label: "the loss", unit: "dB/cm", factor: DB_PER_CM },
  "zo-imaginary": { label: "Im Zo", unit: "Ω" },
  error: { label: "the comparison's 95 % error", unit: "%", factor: 0.01, log: true },
  "quoted-error": { label: "the quoted Zo's 95 % error", unit: "%", factor: 0.01, log: true },
  multiline: { label: "the normalized standard deviation", unit: "", log: true },
  conventional: { label: "the linear RMS error", unit: "%", factor: 0.01, log: true },
  sigma: { label: "the largest valid sigma", unit: "", log: true },
  s21: { label: "|S21|", unit: "" },
  s11: { label: "|S11|", unit: "" },
} satisfies Record<string, Compared>;

export type Curves = Record<string, Compared & { curve: CurveWithIntervals }>;
type CurveValue = [value: number | null | undefined, interval?: Interval | null];

function curvesFrom<P extends { frequency: number }>(
  points: P[],
  readers: Partial<Record<keyof typeof QUANTITIES, (point: P) => CurveValue>>,
): Curves {
  return recordOf(keysOf(readers), (id) => {
    const readings = points.map(readers[id] as (point: P) => CurveValue);
    const [y, intervals] = [readings.map(([value]) => value ?? null), readings.map(([, interval]) => interval ?? null)];
    return { ...QUANTITIES[id], curve: { x: points.map(({ frequency }) => frequency), y, intervals } };
  });
}

type ValueWithInterval = { value: Complex | null | undefined; interval?: ComplexInterval | null } | null;

function lineCurves<P extends { frequency: number }>(
  points: P[],
  zoOf: (point: P) => ValueWithInterval,
  gammaOf: (point: P) => ValueWithInterval,
): Curves {
  const part = (found: ValueWithInterval, which: "re" | "im"): CurveValue => [
    found?.value?.[which],
    found?.interval?.[which],
  ];
  return curvesFrom(points, {
    "zo-real": (point) => part(zoOf(point), "re"),
    permittivity(point) {
      const { value, interval } = gammaOf(point) ?? {};
      const of = (beta: number): number => effectivePermittivity(complex(value?.re ?? 0, beta), point.frequency).re;
      return [value && of(value.im), interval && (interval.im.map(of) as Interval)];
    },
    loss: (point) => part(gammaOf(point), "re"),
    "zo-imaginary": (point) => part(zoOf(point), "im"),
  });
}

/** A simulation stands for what a measurement of its line would give: the comparison estimate, with its scatter. */
function runCurves({ points, sources }: RunResult): Curves {
  const gammaOf = ({ gamma, gammaError }: RunPoint): ValueWithInterval => {
    const { re = 0, im = 0 } = gammaError?.std ?? {};
    const about = (centre: number, sigma: number): Interval => [centre - NORMAL_95 * sigma, centre + NORMAL_95 * sigma];
    const interval = {
      re: about(gamma.re, Math.hypot(re * gamma.re, im * gamma.im)),
      im: about(gamma.im, Math.hypot(re * gamma.im, im * gamma.re)),
    };
    return { value: gamma, interval: re + im > 0 ? interval : null };
  };
  return {
    ...lineCurves(
      points,
      ({ estimators: { comparison } }) => ({
        value: comparison.zo,
        interval: sources.length > 0 ? comparison.zoInterval : null,
      }),
      gammaOf,
    ),
    ...curvesFrom(points, { error: ({ estimators }) => [estimators.comparison.monteCarlo.p95] }),
  };
}

const COMPARED_KEYS = [
  "frequency",
  "zo",
  "zoInterval",
  "zoTrusted",
  "gamma",
  "gammaInterval",
  "gammaTrusted",
  "ereff",
  "ereffInterval",
  "overlaps",
] as const;

/** The keys that a comparison reads of a stored result's points, where those are a small part. Else undefined. */
export const comparedKeysIn = (head: object): readonly string[] | undefined =>
  (head as Comparable).command === "extract" && "bench" in head ? COMPARED_KEYS : undefined;

function extractCurves(result: ExtractResult): Curves {
  const points: Pick<ExtractPoint, (typeof COMPARED_KEYS)[number]>[] = distinctPoints(result.points);
  return {
    ...lineCurves(
      points,
      ({ zoTrusted, zo, zoInterval }) => (zoTrusted ? { value: zo, interval: zoInterval } : null),
      ({ gammaTrusted, gamma, gammaInterval }) => (gammaTrusted ? { value: gamma, interval: gammaInterval } : null),
    ),
    // The stored interval of ε_eff holds α's error too, which counts on a lossy line.
    ...curvesFrom(points, {
      permittivity: ({ gammaTrusted, ereff, ereffInterval }) =>
        gammaTrusted ? [ereff?.re, ereffInterval?.re] : [null],
    }),
  };
}

function sweepCurves({ axes, cases }: SweepResult): Curves {
  if (axes.length > 1) return {};
  const [{ path, dimension }] = axes;
  const cells = cases.toSorted((a, b) => a.values[path] - b.values[path]);
  const curve = {
    x: cells.map(({ values }) => values[path]),
    y: cells.map(({ estimators }) => estimators.comparison?.worstP95 ?? null),
    intervals: cells.map(() => null),
  };
  return {
    [`error-by-${path.replace(/\W+/g, "-")}`]: {
      ...QUANTITIES.error,
      label: "the comparison's worst 95 % error",
      across: { path, dimension },
      curve,
    },
  };
}

export type Comparable =
  | RunResult
  | ValidateResult
  | SensitivityResult
  | SweepResult
  | DesignResult
  | RehearseResult
  | ExtractResult
  | FitResult
  | CorrectResult;

/** One set of curves, or one for each device. */
export function curvesOf(result: Comparable): { part?: string; curves: Curves }[] {
  if (result.command === "correct") {
    const magnitude =
      (key: "s11" | "s21") =>
      (point: CorrectedPoint): CurveValue => [
        point.trusted && point[key] ? abs(point[key]) : null,
        point[`${key}Interval`]?.magnitude,
      ];
    return result.devices.map(({ name, points }) => ({
      part: name,
      curves: curvesFrom(points, { s21: magnitude("s21"), s11: magnitude("s11") }),
    }));
  }
  const only = (curves: Curves): { curves: Curves }[] => [{ curves }];
  switch (result.command) {
    case "run":
      return only(runCurves(result));
    case "extract":
      return only(extractCurves(result));
    case "fit":
      return only(
        lineCurves(
          result.points.filter(({ gamma, zo }) => gamma || zo),
          ({ model }) => ({ value: model.zo }),
          ({ model }) => ({ value: model.gamma }),
        ),
      );
    case "sweep":
      return only(sweepCurves(result));
    case "sensitivity":
      return only(curvesFrom(result.points, { error: ({ estimators }) => [estimators.comparison?.p95] }));
    case "rehearse":
      return only(curvesFrom(result.points, { "quoted-error": ({ fitted }) => [fitted.zo.p95] }));
    case "validate":
      return only(curvesFrom(result.points, { sigma: ({ largestSigma }) => [largestSigma.conventional] }));
    case "design":
      return only(
        curvesFrom(
          result.frequencies.map((frequency, at) => ({ frequency, at })),
          { [result.for]: ({ at }: { at: number }) => [result.values[at]] },
        ),
      );
  }
}
