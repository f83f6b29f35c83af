/** What a random source of a calibration kit declares. */

import type { LineConstants } from "../lines/line.js";
import type { Arithmetic } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import type { Side, SParameters } from "../network/two-port.js";
import type { Dimension } from "../schema/units.js";

/** What a source has to work with while it disturbs one thing. */
export interface Disturbance<T> {
  math: Arithmetic<T>;
  /** The true line at this frequency. */
  point: LineConstants & { frequency: number; reference: Complex };
  /** This source's own deviate. The same `part` gives the same one, and another part an independent one. */
  draw(part?: string): T;
}

export interface KitSource<Key extends string = string> {
  /** In a scenario's `kit` and in a kit file. Its value is the sigma. */
  key: Key;
  /** As a report names it. */
  label: string;
  help: string;
  dimension: Dimension;
  /** A complex source has that sigma in its real part and in its imaginary part. */
  shape: "normal" | "realNormal";
  /** Drawn once for the kit, once for each measurement, or for each measurement at each frequency. */
  scope: "kit" | "measurement" | "frequency";
  /** A change small enough for a derivative. Default: 1e-6. */
  step?: number;
  /** How much one unit of it changes a wave ratio. Default: 1. */
  wavesPerUnit?(point: Disturbance<unknown>["point"]): number;

  /** A transition, as the probe lands on one standard. `contact` names that standard and side. */
  onContact?<T>(disturbance: Disturbance<T>, transition: SParameters<T>, contact: string): SParameters<T>;
  /** A line's e^(−γl). */
  onPropagation?<T>(disturbance: Disturbance<T>, factor: T, standard: string): T;
  /** The reflect standard's own reflection. */
  onReflect?<T>(disturbance: Disturbance<T>, reflection: T, side: Side): T;
  /** One measured ratio. `reading` names its standard and its S-parameter. */
  onReading?<T>(disturbance: Disturbance<T>, value: T, reading: string): T;
}

export const kitSource = <const Key extends string>(declaration: KitSource<Key>): KitSource<Key> => declaration;
