import type { Interval } from "../../engine/summary.js";
import type { Complex } from "../../math/complex.js";
import type { SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Pair } from "../extract/pair.js";
import type { Doubt } from "../extract/result.js";
import type { Envelope } from "../result.js";

/** 95 %. The phase is in radians, and spans a whole turn where the band holds the origin. */
export type WaveInterval = Record<"re" | "im" | "magnitude" | "phase", Interval>;

/** A one-port has only `s11`. A value is null where it cannot be worked out. */
export type CorrectedPoint = {
  frequency: number;
  trusted: boolean;
  reason: Doubt | null;
  /** The line's, and the estimate that it is from. */
  zo: Complex | null;
  zoFrom: "comparison" | "broadband" | null;
} & SParameters<Complex | null> &
  Record<`${keyof SParameters}Interval`, WaveInterval | null>;

export interface CorrectedDevice {
  file: string;
  /** Of the corrected file in the report folder. */
  name: string;
  ports: 1 | 2;
  points: CorrectedPoint[];
}

export interface CorrectResult extends Envelope<"correct", Kit> {
  /** In ohms, or the line's own Zo. */
  reference: number | "line";
  shift: number;
  /** Before the shift. */
  referencePlane: string;
  pair?: Pair;
  devices: CorrectedDevice[];
}
