import type { Interval } from "../../engine/summary.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import type { TransitionModel } from "../../estimators/transition-models.js";
import type { Rlgc } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import type { BenchSummary } from "../../measurement/bench/summary.js";
import type { Doubt } from "../../measurement/causes.js";
import type { LineCheck } from "../../measurement/line/checks.js";
import type { CalibrationFlag } from "../../measurement/line/flags.js";
import type { PlaceAmongSweeps } from "../../measurement/line/joined-points.js";
import type { SourceName } from "../../measurement/line/source-list.js";
import type { TransitionAdvice } from "../../measurement/line/transition/advice.js";
import type { Estimated, FittedTransition } from "../../measurement/line/transition/summary.js";
import type { Pair } from "../../measurement/reading/pair.js";
import type { Side, SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Budget, ComplexInterval } from "../../uncertainty/summary.js";
import type { Envelope } from "../result.js";
import type { CouponAnswers } from "./coupon/result.js";

export interface Estimate {
  /** Null where the data do not give it. */
  zo: Complex | null;
  /** 95 %. */
  interval?: ComplexInterval | null;
  trusted: boolean;
  reason: Doubt | null;
  /** Only the comparison has this: R, L, G and C as the paper finds them. R or G may be below 0. */
  rlgc?: Rlgc<number | null>;
}

/** The groups of sources that `budget` gives. They add in quadrature. */
export const BUDGET_PARTS = ["noise", "scatter", "sides", "transition", "declared", "reference"] as const;
export type BudgetPart = (typeof BUDGET_PARTS)[number];

export interface ExtractPoint extends PlaceAmongSweeps {
  /** With several sweeps, the place of this point's own in `sweeps`. Its `lines` are those of that sweep. */
  sweep?: number;
  frequency: number;
  /** Zr, from the files. Null for raw data. */
  reference: Complex | null;
  gamma: Complex | null;
  ereff: Complex | null;
  /** In dB/m. */
  loss: number | null;
  gammaTrusted: boolean;
  gammaReason: Doubt | null;
  /** The conventional estimate is that of the longest line. */
  estimators: ByEstimator<Estimate>;
  /** The one Zo to quote: the estimate that `rlgcFrom` names, with its phase kept where R and G are not below 0. */
  zo: Complex | null;
  zoInterval: ComplexInterval | null;
  zoTrusted: boolean;
  zoReason: Doubt | null;
  /** The estimator that `zo` is, or null where it is not trusted. */
  leading: EstimatorId | null;
  /** From `gamma` and `zo`. */
  rlgc: Rlgc<number | null>;
  flags: CalibrationFlag[];
  /** In the kit's order: each line's conventional estimate, the RMS of its S-parameters' residuals, and whether it clears the noise. */
  lines: { zo: Complex | null; residual: number | null; used: boolean }[];
  /** The comparison estimate under each transition model. */
  transitions: Record<TransitionModel, Complex | null> | null;
  normalizedDeviation: number | null;
  /** The sigma of each S-parameter: the kit file's, or what the residuals show beyond its other declared errors. */
  noise: number | null;
  /** The reflect standard at the reference plane. */
  reflection: Complex | null;
  /** Port 1 faces the instrument. Port 2 is referred to the line's own Zo. */
  errorBoxes: Record<Side, SParameters> | null;
  /** Whether `errorBoxes` can be used. The report's files of the boxes hold only these points. */
  errorBoxesTrusted?: boolean;
  /** What port 2 of `errorBoxes` is referred to: the line's Zo, or that of port 1 where the data give none. */
  errorBoxReference?: Complex | null;
  gammaInterval: ComplexInterval | null;
  ereffInterval: ComplexInterval | null;
  rlgcInterval: Rlgc<Interval> | null;
  /** How the errors of α, β, Re Zo and Im Zo are correlated: β with α, then Re Zo with those two, then Im Zo with the three. */
  correlations?: number[] | null;
  /** The parts of the half-width of the comparison's interval, in ohms. */
  budget: Record<BudgetPart, Complex> | null;
  /** The standard uncertainty that each source gives. */
  zoBudget: Budget<SourceName> | null;
  gammaBudget: Budget<SourceName> | null;
  ereffBudget: Budget<SourceName> | null;
  /**
   * The RMS residual of all the lines' S-parameters, before and after the bench's errors are removed. `sigma` is
   * that of the noise on each part of a reading that would leave as much, averaged over neighbouring points.
   */
  residual: { before: number; after: number; sigma?: number } | null;
}

/** What belongs to one calibration. */
export interface ExtractedSweep {
  referencePlane: string;
  /** What decided the phase wraps: the data, the kit's `ereff`, or that only one count gave an ε_eff from 0.8 to 25. */
  wrapsFrom: "data" | "guess" | "usual";
  /** The ε_eff that other counts of wraps would give, if any fit too. */
  otherEreff: number[];
  /** Null for a single line. */
  bench: BenchSummary | null;
  /** The network that was fitted together with Zo. Null if none was, and left out of results of earlier releases. */
  transition?: FittedTransition | null;
  /** Null unless the transition is a pad that puts the comparison clearly off under some transition model. */
  transitionAdvice: TransitionAdvice | null;
  lines: LineCheck[];
}

export interface ExtractResult extends Envelope<"extract", Kit>, CouponAnswers, ExtractedSweep {
  /** Only with several sweeps, in the kit's order. The same keys of the result are then the first sweep's, but `lines` has all the lines. */
  sweeps?: ExtractedSweep[];
  /** The estimate that `zo` is at every point, and that R, L, G and C come from. */
  rlgcFrom: EstimatorId | null;
  /** The smooth R at DC, in Ω/m. Only there if the kit's `dcResistance` was used. */
  dcResistance?: Estimated;
  /** Null if there are no intervals. Without `whole` they hold only noise and what the kit file declared. */
  bands: { trials: number; noiseFrom: "residuals" | "kit file"; whole?: true; coverageFactor?: number } | null;
  /** For four-port files. */
  pair?: Pair;
  points: ExtractPoint[];
}
