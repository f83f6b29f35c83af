import type { Band } from "../../base/bands.js";
import type { Interval } from "../../engine/summary.js";
import type { LineSettings } from "../../lines/index.js";
import type { LineConstants } from "../../lines/line.js";
import type { Pair } from "../../measurement/reading/pair.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Dimension } from "../../schema/units.js";
import type { Envelope } from "../result.js";
import type { FittedQuantity, MeasuredConstants } from "./observations.js";

export interface FittedValue {
  value: number;
  /** The 95 % interval. */
  interval: Interval;
  start: number;
  dimension: Dimension;
  /** False if the interval reaches half the value. It is then only a rough guide. */
  determined: boolean;
  /**
   * The parts of the 95 % half-width, which add in quadrature: from the measurement's uncertainty and any misfit
   * (`bands`), from the field solver, and from each held key.
   */
  budget: { bands: number; solver: number; held: Record<string, number> };
}

export interface FitOutcome {
  /** By their keys in the line. */
  parameters: Record<string, FittedValue>;
  /** With the fitted values. A held key that has a tolerance is moved as far as the data suggest. */
  line: LineSettings;
  /** Pairs of values that the data cannot tell apart. */
  confounded: { keys: [string, string]; correlation: number }[];
  /** Each measured quantity's RMS residual, in half-widths of the 95 % interval. */
  misfits: Partial<Record<FittedQuantity, number>>;
  /** Whether the measurement's errors explain the residuals, in their size and in their shape across the sweep. */
  fits: boolean;
  /** The quantities whose residuals the measurement's errors do not explain. */
  missed?: FittedQuantity[];
  /** Whether the search converged. */
  settled: boolean;
}

export interface FitPoint extends MeasuredConstants {
  model: LineConstants;
}

export interface FitResult extends Envelope<"fit", Kit>, FitOutcome {
  /** For four-port files. */
  pair?: Pair;
  /** Where γ and Zo were fitted. Zo is fitted before it is smoothed, so its bands can be narrower than those of `points`. */
  fittedAt?: Record<"gamma" | "zo", Band[]>;
  points: FitPoint[];
}
