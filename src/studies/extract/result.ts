import type { Interval } from "../../engine/summary.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import type { TransitionModel } from "../../estimators/transition-models.js";
import type { Rlgc } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import type { Side, SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Envelope } from "../result.js";

/**
 * half-wave: the longest line is near a half-wave point, which spoils the conventional estimate.
 * weak-kit: the kit is worse than one pair of lines at 20°. bad-point: it fits far worse than its neighbours.
 * unsolved: it has no finite solution. gain: α is below 0. non-passive: a line gives out over 0.5 % more than it takes in.
 * reflect-sign: the reflect is more than 70° from what was expected.
 */
export type ExtractFlag = "half-wave" | "weak-kit" | "bad-point" | "unsolved" | "gain" | "non-passive" | "reflect-sign";

/** 95 %. */
export type ComplexInterval = Record<"re" | "im", Interval>;

export interface ExtractPoint {
  frequency: number;
  /** Zr, from the files. Null for raw data. */
  reference: Complex | null;
  gamma: Complex | null;
  ereff: Complex | null;
  /** In dB/m. */
  loss: number | null;
  /** `zo` is null where the data do not give it. The conventional estimate is that of the longest line. */
  estimators: ByEstimator<{ zo: Complex | null; interval?: ComplexInterval | null }>;
  rlgc: Rlgc<number | null>;
  flags: ExtractFlag[];
  /** In the kit's order: each line's conventional estimate, and the RMS of its S-parameters' residuals. */
  lines: { zo: Complex | null; residual: number | null }[];
  /** The comparison estimate under each transition model. */
  transitions: Record<TransitionModel, Complex | null> | null;
  normalizedDeviation: number | null;
  /** The sigma of each S-parameter that the bands assume. */
  noise: number | null;
  /** The reflect standard at the reference plane. */
  reflection: Complex | null;
  /** Port 1 faces the instrument. Port 2 is referred to the line's own Zo. */
  errorBoxes: Record<Side, SParameters> | null;
  gammaInterval: ComplexInterval | null;
  ereffInterval: ComplexInterval | null;
  rlgcInterval: Rlgc<Interval> | null;
}

export interface LineCheck {
  file: string;
  length: number;
  /** The median over frequency. */
  residual: number | null;
  /** The largest wave gain less 1: above 0, the line is not passive. Null for raw data. */
  excessGain: number | null;
  /** The largest |S12 − S21|. Null for raw or one-path data. */
  nonReciprocity: number | null;
}

export interface ExtractResult extends Envelope<"extract", Kit> {
  referencePlane: string;
  /** The estimate that R, L, G and C come from. */
  rlgcFrom: EstimatorId | null;
  /** What decided the phase wraps: the data, the kit's `ereff`, or that only one usual ε_eff fitted. */
  wrapsFrom: "data" | "guess" | "usual";
  /** Null if there are no bands. */
  bands: { trials: number; noiseFrom: "residuals" | "kit file" } | null;
  lines: LineCheck[];
  points: ExtractPoint[];
}
