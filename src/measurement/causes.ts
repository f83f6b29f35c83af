/** What a measurement or its calibration shows to be amiss, as data. studies/cause-text.ts puts each into words. */

import type { Band } from "../base/bands.js";
import type { ReflectType } from "../calibration/multiline.js";
import type { PairPorts } from "../network/modes.js";
import type { ErrorKindName } from "./bench/error-kinds.js";

/** How a change that was tried shrinks a residual. `before` is infinite if the kit had no solution as it stood. */
export interface Improvement {
  before: number;
  after: number;
}

export type SignOfRawData =
  | { sign: "comment"; name: string; comment: string }
  | { sign: "unequal-paths"; name: string; difference: number }
  | { sign: "unlike-sides"; difference: number };

/** What a kit file lacks, or holds to no purpose. */
export type KitGap =
  | "raw"
  | "resistor-without-reflect"
  | "relative-lengths"
  | "standards-of-one-line"
  | "one-raw-line"
  | "corrected-with-switch-terms";

/** An error of one standard that is far larger than the others of its kind. */
export interface StandoutError {
  /** The standard's files, or null for the reflect. */
  files: string[] | null;
  kind: ErrorKindName;
  /** Of a contact. Null for a line's own error, or for both contacts together. */
  port: 1 | 2 | null;
  /** In SI units, beside the sigma of the others. */
  value: number;
  others: number;
}

/** Two sweeps that cannot be of one line. Each list has an entry for each of the two. */
export interface SweepMismatch {
  /** Counted from 1. */
  sweeps: number[];
  quantity: "ereff" | "zo";
  frequencies: number[];
  /** The size of that quantity. */
  values: number[];
}

/** What each kind of cause comes with. `name` is that of a file, or of arrays. */
interface CauseDetails {
  "reader-warning": { text: string };
  "different-grids": { commonPoints: number; trimmed: string[] };
  "dc-row": object;
  duplicates: { names: string[] };
  "no-reference": { name: string };
  "mode-assumed": { ports: PairPorts };
  "port-order": { ports: PairPorts; other: PairPorts };
  "looks-mixed-mode": { name: string };
  "mode-conversion": { name: string; largest: number; bands: Band[] };
  "raw-data": SignOfRawData;
  "switch-terms": Improvement & { fault: "exchanged" | "not-needed" | "unsuitable" | "missing" };
  "wrong-length": Improvement & { name: string; stated: number; apparent: number };
  "line-misfit": Improvement & { name: string };
  "lengths-exchanged": Improvement & { names: string[] };
  "unexplained-misfit": { misfit: number };
  "reflect-phase": { type: ReflectType; bands: Band[] };
  "reflect-type": { type: ReflectType };
  "reflect-magnitude": { magnitude: number };
  crosstalk: { largest: number };
  drift: { name: string; delay: number };
  "possible-drift": { name: string; delay: number };
  /** By how much side B is longer. */
  skew: { delay: number };
  "load-inductance": { inductance: number };
  "not-one-line": SweepMismatch;
  /** The sweep by itself leads one to expect another R at DC, with this standard uncertainty. */
  "dc-resistance": { given: number; expected: number; sigma: number };
  standout: { standout: StandoutError; isRemoved: boolean };
  "kit-gap": { gap: KitGap };
  /** `options` are the ε_eff of the counts of phase wraps that fit. */
  "wraps-open": { options: number[]; isSingleLine: boolean };
  /** Without a `guess`, a field solver's comments chose the count. */
  "wraps-guessed": { guess?: number; ereff: number; others: number[] };
  "wraps-usual": object;
  "many-wraps": { wraps: number };
  swing: object;
  "too-few-for-swings": object;
  gain: { bands: Band[]; corrected: boolean };
  "beyond-passive": { name: string; gain: number };
  "far-from-guess": { ereff: number; guess: number };
  "unusual-ereff": { ereff: number };
  "exact-not-passive": object;
  "extra-frequencies": { name: string; count: number };
  /** `step` is the kit's widest step that a point lies in. */
  interpolated: { name: string; count: number; step: number };
  /** Several sweeps cover the device equally well. `sweep` is the one that was taken, counted from 1. */
  "sweep-assumed": { name: string; sweep: number };
  "one-port-device": { name: string };
  "raw-device": { name: string; comment: string };
}

export type Cause = { [Kind in keyof CauseDetails]: { kind: Kind } & CauseDetails[Kind] }[keyof CauseDetails];

export const readerWarnings = (texts: string[]): Cause[] => texts.map((text) => ({ kind: "reader-warning", text }));

/** Why a value is not trusted. report/presenters/extract/trust.ts says each in words. */
export type Doubt =
  | "unavailable"
  | "unsolved"
  | "in-noise"
  | "misfit"
  | "bad-point"
  | "wraps"
  | "gain"
  | "raw"
  | "half-wave"
  | "swing"
  | "port-order"
  | "coarse-grid"
  | "weak-kit"
  | "reflect"
  | "unlike-sides"
  | "transition"
  | "wide-band"
  | "unchecked"
  | "no-basis"
  | "not-quasi-tem";
