/**
 * The lines' readings at one frequency as a plain list of numbers. As objects they would take five times the memory, and
 * a sweep may have 100,001 points.
 */

import { indices } from "../../base/lists.js";
import type { NetworkPoint } from "../../formats/touchstone/network.js";
import type { Complex } from "../../math/complex.js";
import { complex } from "../../math/complex.js";

export type ReferredReading = Pick<NetworkPoint, "s" | "references">;

/** For each line: S11, S12, S21, S22 and the references of its two ports, each with its real and its imaginary part. */
export type FlatReadings = number[];

const NUMBERS_OF_A_LINE = 12;

export function flatReadingsOf(readings: ReferredReading[]): FlatReadings {
  const numbers = new Array<number>(NUMBERS_OF_A_LINE * readings.length);
  let at = 0;
  for (const { s, references } of readings)
    for (const { re, im } of [s.s11, s.s12, s.s21, s.s22, ...references]) {
      numbers[at++] = re;
      numbers[at++] = im;
    }
  return numbers;
}

export function readingsIn(numbers: FlatReadings): ReferredReading[] {
  let at = 0;
  const next = (): Complex => complex(numbers[at++], numbers[at++]);
  return indices(numbers.length / NUMBERS_OF_A_LINE).map(() => ({
    s: { s11: next(), s12: next(), s21: next(), s22: next() },
    references: [next(), next()],
  }));
}
