import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import type { Doubt } from "../../measurement/causes.js";
import type { Scenario } from "../../scenario/schema.js";
import { block, integer } from "../../schema/fields.js";
import type { Envelope } from "../result.js";

export const DEFAULT_KITS = 100;

export const rehearseSchema = block({
  kits: integer(2, LIMITS.rehearsedKits).default(DEFAULT_KITS).describe("How many kits to simulate and extract."),
});

declare module "../../scenario/schema.js" {
  interface StudyBlocks {
    rehearse?: z.output<typeof rehearseSchema>;
  }
}

/** fitted: what `extract` quotes. plain: the paper's method, which is the comparison from a plain multiline TRL. */
export const METHODS = ["fitted", "plain"] as const;
export const QUANTITIES = ["zo", "gamma"] as const;
export type RehearsedMethod = (typeof METHODS)[number];
export type RehearsedQuantity = (typeof QUANTITIES)[number];

/** One value at one frequency, over all the kits. Sizes are fractions of the true value's magnitude. */
export interface Rehearsed {
  /** Of the error, in every kit that gives a value, trusted or not. Null if none does. */
  rms: number | null;
  p95: number | null;
  /** The median over the kits that trust it, of the wider of the real and the imaginary part's intervals. */
  halfWidth: number | null;
  /** The same at the 90th percentile. A kit whose two sides happen to differ gets a wider interval than most. */
  halfWidthP90: number | null;
  /** The share of the kits that trust it. */
  trusted: number;
  /** The share of their intervals that hold the truth. A real and an imaginary part count as two. */
  held: number | null;
  /** The commonest reason for which a kit does not trust it. */
  reason: Doubt | null;
}

export type RehearsePoint = { frequency: number } & Record<RehearsedMethod, Record<RehearsedQuantity, Rehearsed>>;

/** How often the quoted intervals hold across the band, in the worse of the real and the imaginary part. */
export interface Coverage {
  held: number;
  /** A kit's errors hold across its band, so each kit counts as one draw. */
  standardError: number;
  /** False if it is under 95 % by more than chance explains. */
  holds: boolean;
}

export interface RehearseResult extends Envelope<"rehearse", Scenario> {
  kits: number;
  /** Each kit's own. `synth` with that seed writes its files. */
  seeds: number[];
  /** The names of the random sources. */
  sources: string[];
  /** Null where nothing is trusted. */
  coverage: Record<RehearsedQuantity, Coverage | null>;
  points: RehearsePoint[];
}
