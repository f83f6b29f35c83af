import type { Band } from "../../base/bands.js";
import type { Complex } from "../../math/complex.js";
import type { Scenario } from "../../scenario/schema.js";
import type { Envelope } from "../result.js";
import type { DesignSpec } from "./schema.js";

declare module "../../scenario/schema.js" {
  interface StudyBlocks {
    design?: DesignSpec;
  }
}

/** A set of lengths and its figure of merit. A null value is infinite: the set is singular there. */
export interface JudgedSet {
  /** Ascending, and for a multiline kit with the thru. */
  lengths: number[];
  /** multiline: the largest normalized standard deviation. conventional: the largest linear RMS error. */
  worst: { value: number | null; frequency: number };
  /** At each of the scenario's frequencies. */
  values: (number | null)[];
}

export interface Audit extends JudgedSet {
  /** Where the set meets the target or, without one, keeps the phase margin. */
  covered: Band[];
  weak: Band[];
  /** The highest peaks of the figure of merit, the worst first. */
  peaks: { frequency: number; value: number | null }[];
  /** The set with the best one line added. */
  add: (JudgedSet & { length: number }) | null;
}

export interface SubBand {
  length: number;
  bands: Band[];
}

/** A Monte Carlo of the designed lengths or of those that the scenario already has. */
export interface Confirmation {
  name: "designed" | "own";
  lengths: number[];
  estimator: "conventional" | "comparison";
  trials: number;
  worstRms: number | null;
  worstP95: number | null;
  /** The same for the complex ε_eff, with a kit. */
  worstEreffP95?: number | null;
  worstEreffRms?: number | null;
  /** If the kit has contacts: the errors that are left once `extract` has fitted them. The others are a plain TRL's. */
  fitted?: { kits: number; worstRms: number | null; worstEreffRms: number | null };
  /** At each of the scenario's frequencies. */
  rms: (number | null)[];
}

/** The constraint that prevents a kit from meeting its goal. */
export interface Obstacle {
  key: "maxLength" | "grid" | "lines";
  /** The value of that key that would be enough, and a set that then meets the goal. */
  enough: number;
  lengths: number[];
}

/** Where the chosen set is worse than `limit`, at which `extract` stops trusting a kit, and the two remedies. */
export interface Weakness {
  limit: number;
  bands: Band[];
  /** Null if relaxing no single constraint is enough. */
  obstacle: Obstacle | null;
  /** The widest band found that as many lines can cover, and the best set for it. Null if there is none. */
  narrower: ({ band: Band } & Omit<JudgedSet, "values">) | null;
}

/** What the two kinds of design each work out. */
export interface Choice {
  lengths: number[];
  optimal: boolean;
  /** With `lines: auto`: the best set of each size that was tried. */
  progression: { lines: number; lengths: number[]; value: number | null; optimal: boolean }[];
  /** multiline: the best scaled Golomb ruler of as many lines. */
  golomb?: JudgedSet;
  /** multiline: where the chosen set is weak, and what would help. Null if it is weak nowhere. */
  weakness?: Weakness | null;
  /** conventional: the single lengths that keep the phase margin across the band. */
  windows?: { from: number; to: number }[];
  /** conventional: where each chosen line is the best one. */
  subBands?: SubBand[];
  /** conventional, if no single line keeps the margin: the fewest that do. Null if none within the limits do. */
  cover?: SubBand[] | null;
}

export interface DesignResult extends Envelope<"design", Scenario>, JudgedSet, Choice {
  for: "multiline" | "conventional";
  /** The figure of merit to stay under, if one was given. */
  target: number | null;
  /** In radians. */
  phaseMargin: number;
  frequencies: number[];
  /** The line that the design is for, at the two ends of the band. Zo is null if the scenario gives none. `ereff` is (βc/ω)². */
  line: { frequency: number; zo: Complex | null; ereff: number }[];
  audit: Audit | null;
  confirmation: Confirmation[];
  /** The figure of merit of one line, with the thru if there is one, by length and then frequency. */
  map: {
    lengths: number[];
    frequencies: number[];
    values: (number | null)[][];
    halfWavelengths: number[];
    origin: number;
  };
}
