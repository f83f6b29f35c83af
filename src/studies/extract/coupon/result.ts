import type { Band } from "../../../base/bands.js";
import type { Interval } from "../../../engine/summary.js";
import type { Complex } from "../../../math/complex.js";
import type { Doubt } from "../../../measurement/causes.js";
import type { ComplexInterval } from "../../../uncertainty/summary.js";

/** Why there is no value: a doubt about the measured points beside it, or that the sweep does not reach it. */
export type Lack = Doubt | "outside-sweep";

/** The line at a named frequency. A value is null where it is not trusted, and the reasons say why. */
export interface ValuesAt {
  frequency: number;
  zo: Complex | null;
  zoInterval: ComplexInterval | null;
  zoReason: Lack | null;
  ereff: Complex | null;
  ereffInterval: ComplexInterval | null;
  /** The phase delay β/ω, in s/m. */
  delay: number | null;
  delayInterval: Interval | null;
  /** In dB/m. */
  loss: number | null;
  lossInterval: Interval | null;
  gammaReason: Lack | null;
}

export interface TdrResult {
  length: number;
  riseTime: number;
  reference: number;
  /** From the mean reflection over `zone`. Null if too little of Zo is trusted, and then `reason` says why. */
  impedance: number | null;
  interval: Interval | null;
  reason: Doubt | null;
  /** Whether the line is long enough for the rise time. Otherwise the edges move the reading, and it decides no verdict. */
  resolved: boolean;
  /** Where Zo was measured. Beyond that it is extrapolated. */
  band: Band | null;
  /** Times from the middle of the incident edge. */
  roundTrip: number | null;
  zone: Interval | null;
  /** It ends where the open end takes it off any scale. */
  trace: { time: number; impedance: number; interval: Interval | null }[];
}

export type SpecVerdict = "pass" | "fail" | "undecided";

/** One limit of a spec. A loss is in dB/m. */
export interface SpecCheck {
  quantity: "tdr" | "zo" | "loss";
  /** Null for the TDR impedance. */
  frequency: number | null;
  min: number | null;
  max: number | null;
  value: number | null;
  interval: Interval | null;
  /** Why there is no value. */
  reason: Lack | null;
  verdict: SpecVerdict;
}

/** The answers to a kit file's `at`, `tdr` and `spec`. Each is there if the kit file has that key. */
export interface CouponAnswers {
  at?: ValuesAt[];
  tdr?: TdrResult;
  spec?: { verdict: SpecVerdict; checks: SpecCheck[] };
}
