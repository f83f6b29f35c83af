import type { Complex } from "../../math/complex.js";
import type { Doubt } from "../../measurement/causes.js";
import type { Pair } from "../../measurement/reading/pair.js";
import type { SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { fromStored } from "../../uncertainty/covariance.js";
import { sigmasOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { WaveInterval } from "../../uncertainty/wave-interval.js";
import type { Envelope } from "../result.js";

/** The S-parameters of a device, in the order of a Touchstone file. */
export const keysOfPorts = (ports: 1 | 2): (keyof SParameters)[] =>
  ports === 1 ? ["s11"] : ["s11", "s21", "s12", "s22"];

/** A one-port has only `s11`. A value is null where it cannot be worked out. */
export type CorrectedPoint = {
  frequency: number;
  trusted: boolean;
  reason: Doubt | null;
  /** The line's, and the estimate that it is from. */
  zo: Complex | null;
  zoFrom: "comparison" | "broadband" | null;
  /**
   * The correlation coefficients below the diagonal, row by row, over Re S11, Im S11, Re S21 and so on. Results of
   * earlier releases lack them.
   */
  correlations?: number[] | null;
  /** For `sdatcv`, at a trusted point: the rows of the lower triangle of the covariance, over the same numbers. */
  covariance?: number[][];
  /** For `meas`, at a trusted point: how one sigma of each of the device's `mechanisms` moves those numbers. */
  changes?: number[][];
} & SParameters<Complex | null> &
  Record<`${keyof SParameters}Interval`, WaveInterval | null>;

/** A point's S-parameters with their uncertainty, in the order of `keysOfPorts`. Undefined where it has none. */
export function storedWaves(point: CorrectedPoint, ports: 1 | 2): Uncertain[] | undefined {
  const stored = keysOfPorts(ports).flatMap((key) => {
    const [value, interval] = [point[key], point[`${key}Interval`]];
    return value && interval ? [{ value, sigmas: sigmasOf(value, interval) }] : [];
  });
  return stored.length > 0 ? fromStored(stored, point.correlations ?? []) : undefined;
}

export interface CorrectedDevice {
  file: string;
  /** Which block of that file, if it has several, as in "vg=0.8". */
  block?: string;
  /** Of the corrected file in the report folder. */
  name: string;
  ports: 1 | 2;
  /** For `meas`: the independent sources of its uncertainty. Two devices share those of the same name. */
  mechanisms?: string[];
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
