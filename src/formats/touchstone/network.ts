import { hertz, listed } from "../../base/text.js";
import type { Complex } from "../../math/complex.js";
import type { References } from "../../network/conversion.js";
import { fromPowerWaves, fromTravelingWaves } from "../../network/conversion.js";
import type { SParameters } from "../../network/two-port.js";
import type { WaveDefinition } from "./comments.js";

export interface NetworkPoint {
  frequency: number;
  /** A one-port has only `s11`; the rest are zero. */
  s: SParameters;
  references: References;
  /** γ of the first port's mode, if a field solver gives it. */
  gamma?: Complex;
}

export interface Network {
  file: string;
  ports: 1 | 2;
  /** By rising frequency, each frequency once. */
  points: NetworkPoint[];
  warnings: string[];
  /** False if the file says that it is not renormalized, and gives no port impedances. */
  statesReference: boolean;
  /** A comment that says that the data are not error-corrected. */
  rawComment?: string;
}

export function toPseudoWaves(s: SParameters, references: References, waves: WaveDefinition): SParameters {
  if (waves === "pseudo") return s;
  return (waves === "power" ? fromPowerWaves : fromTravelingWaves)(s, references);
}

/** By rising frequency, each frequency once. */
export function ordered<P extends { frequency: number }>(listing: P[], file: string, warnings: string[]): P[] {
  if (listing.some((point, index) => index > 0 && point.frequency < listing[index - 1].frequency)) {
    warnings.push(`${file} has frequencies out of order. They were sorted.`);
    listing.sort((a, b) => a.frequency - b.frequency);
  }
  const isRepeat = (point: P, index: number): boolean => point.frequency === listing[index - 1]?.frequency;
  const repeats = listing.filter(isRepeat).map(({ frequency }) => hertz(frequency));
  if (repeats.length > 0) warnings.push(`${file} repeats ${listed(repeats)}. The first row of each is used.`);
  return listing.filter((point, index) => !isRepeat(point, index));
}
