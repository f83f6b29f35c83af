/** What a source of error in a calibration kit declares. */
import type { LineConstants } from "../lines/line.js";
import type { Arithmetic } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import type { Side, SParameters } from "../network/two-port.js";
import type { Dimension } from "../schema/units.js";

/** The true line at one frequency. */
export interface TruePoint extends LineConstants {
  frequency: number;
  reference: Complex;
  /** How Zo and γ move with one SI unit of each key of the line that differs from standard to standard. */
  lineSlopes?: Record<string, LineConstants>;
}

/** What a source has to work with while it disturbs one thing. */
export interface Disturbance<T> {
  math: Arithmetic<T>;
  point: TruePoint;
  /** Draws a random value of this source. The same `part` gives the same value, and another part an independent one. */
  draw(part?: string): T;
}

export interface KitSource<Key extends string = string> {
  /** In a scenario's `kit` and, if it is random, in a kit file. Its value is the sigma, or the fixed size. */
  key: Key;
  /** As a report names it. */
  label: string;
  help: string;
  /** A usual size, as a file would write it. */
  example?: string | number;
  dimension: Dimension;
  /** A complex source has that sigma in its real part and in its imaginary part. A fixed one is the same in every trial. */
  shape: "normal" | "realNormal" | "fixed";
  /** Drawn once for the kit, once for each measurement, or for each measurement at each frequency. */
  scope: "kit" | "measurement" | "frequency";
  /** A change small enough for a derivative. Default: 1e-6. */
  step?: number;
  /** How much one unit of it changes an S-parameter, on a line of this length. Default: 1. */
  wavesPerUnit?(point: TruePoint, length: number): number;

  /** A transition, as the probe lands on one standard. `contact` names that standard and side. */
  onContact?<T>(disturbance: Disturbance<T>, transition: SParameters<T>, contact: string): SParameters<T>;
  /** The Zo and γ of one line standard. */
  onConstants?<T>(disturbance: Disturbance<T>, line: LineConstants<T>, standard: string): LineConstants<T>;
  /** A line's e^(−γl). */
  onPropagation?<T>(disturbance: Disturbance<T>, factor: T, standard: string): T;
  /** A line as it is measured, transitions and all. `thruLengthRatio` is the thru's length over this line's. */
  onTwoPort?<T>(disturbance: Disturbance<T>, measured: SParameters<T>, thruLengthRatio: number): SParameters<T>;
  /** The reflection coefficient of the reflect standard itself. */
  onReflect?<T>(disturbance: Disturbance<T>, reflection: T, side: Side): T;
  /** The reflection of the reflect or the load, as seen from a contact. */
  onOnePort?<T>(disturbance: Disturbance<T>, reflection: T, contact: string): T;
  /** One measured ratio. `reading` names its standard and its S-parameter. */
  onReading?<T>(disturbance: Disturbance<T>, value: T, reading: string): T;
}

export const kitSource = <const Key extends string>(declaration: KitSource<Key>): KitSource<Key> => declaration;
