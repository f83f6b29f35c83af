/** The lengths of lines from their file names, checked against their delays. */

import { linearRegression } from "simple-statistics";
import { indices, isPresent, largest, smallest } from "../../base/lists.js";
import { quoted } from "../../base/text.js";
import { SPEED_OF_LIGHT } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { parseQuantity } from "../../schema/units.js";
import type { Standard } from "./standards.js";

export interface NamedLength {
  /** As a kit file writes it. */
  text: string;
  metres: number;
  /** Why it is not certain. */
  guess?: string;
}

const UNITS: Record<string, string> = {
  u: "um",
  µ: "um",
  μ: "um",
  µm: "um",
  μm: "um",
  micron: "um",
  mils: "mil",
  inch: "in",
};
const WITH_UNIT = /(\d+)(?:([.,p_])(\d+))?[ _-]?(um|[µμ]m?|micron|mm|cm|mils?|inch|in|u|m)(?![a-z])/gi;

function lengthOf(number: string, unit: string, guess?: string): NamedLength {
  const text = `${Number(number)} ${UNITS[unit.toLowerCase()] ?? unit.toLowerCase()}`;
  return { text, metres: (parseQuantity(text, "length") as Complex).re, guess };
}

/** In line2_5mm, the underscore may be a decimal point or may only follow the line's number. */
function namedWithUnit(stem: string, underscoreIsPoint: boolean): NamedLength | undefined {
  const found = [...stem.matchAll(WITH_UNIT)];
  // A name may give a width too.
  const labelled = found.find(({ index }) => /(^|[^a-z])(l|len|length)[=_ -]?$/i.test(stem.slice(0, index)));
  const [written, whole, point, fraction, unit] = labelled ?? found.at(-1) ?? [];
  if (!written) return undefined;
  const guess =
    point === "_" || (found.length > 1 && !labelled) ? `read from ${quoted(written)} in the name` : undefined;
  return lengthOf(point === "_" && !underscoreIsPoint ? fraction : `${whole}.${fraction ?? 0}`, unit, guess);
}

/** The slowing of a wave, √ε_eff, that real lines have. */
const SLOWING = { least: 0.95, most: 4.5 };

type Reading = (NamedLength | undefined)[];

/** The line of delay against length, through the lines that have a length. */
function delayLine(reading: Reading, delays: number[]): { m: number; b: number; misfit: number } | undefined {
  const known = reading.flatMap((length, at) => (length ? [[length.metres, delays[at]]] : []));
  if (new Set(known.map(([metres]) => metres)).size < 2) return undefined;
  const { m, b } = linearRegression(known);
  const span = largest(known.map(([, delay]) => delay)) - smallest(known.map(([, delay]) => delay));
  return { m, b, misfit: largest(known.map(([metres, delay]) => Math.abs(delay - m * metres - b))) / span };
}

/** How badly a reading fits the delays. It is 1 or more if no real line could have them. */
function misfitOf(reading: Reading, delays: number[]): number {
  const line = delayLine(reading, delays);
  const slowing = (line?.m ?? 0) * SPEED_OF_LIGHT;
  return (line?.misfit ?? 0) + Number(!(slowing > SLOWING.least && slowing < SLOWING.most));
}

/** A reading must fit this much better than an earlier one to replace it, and this well to stand without a unit. */
const MISFIT = { better: 0.02, most: 0.1 };

/** Each number of the names, counted from the end, in each likely unit. Numbers that only count the lines are no lengths. */
function readingsWithoutUnit(stems: string[]): Reading[] {
  const numbers = stems.map((stem) =>
    (stem.match(/\d+(?:[.p]\d+)?/g) ?? []).map((number) => number.replace("p", ".")).reverse(),
  );
  return indices(largest(numbers.map(({ length }) => length))).flatMap((place) => {
    const values = numbers.flatMap((own) => (own[place] ? [Number(own[place])] : []));
    if (values.every((value) => Number.isInteger(value) && value <= stems.length)) return [];
    const guess = "the name has no unit, and this one fits the delays";
    return ["um", "mm", "mil", "cm", "in"].map((unit) =>
      numbers.map((own) => (own[place] ? lengthOf(own[place], unit, guess) : undefined)),
    );
  });
}

/** A thru that the delays put within this part of the longest line from 0 is taken as having no length. */
const NO_LENGTH = 0.02;

/** Undefined for a line whose length cannot be told. */
export function lengthsOf(lines: Standard[]): Reading {
  const [stems, delays] = [lines.map(({ name }) => name.replace(/\.[^.]*$/, "")), lines.map(({ delay }) => delay)];
  const withUnit = [true, false].map((isPoint) => stems.map((stem) => namedWithUnit(stem, isPoint)));
  const readings = withUnit[0].some(isPresent)
    ? withUnit
    : readingsWithoutUnit(stems).filter((reading) => misfitOf(reading, delays) < MISFIT.most);
  const best = readings.reduce(
    (soFar, reading) => (misfitOf(reading, delays) < misfitOf(soFar, delays) - MISFIT.better ? reading : soFar),
    readings[0] ?? [],
  );
  const line = delayLine(best, delays);
  return stems.map((stem, at) => {
    if (best[at] || !/thr(u|ough)/i.test(stem)) return best[at];
    if (!line)
      return best.some(isPresent)
        ? lengthOf("0", "um", "the name has no length, so the others count from this one")
        : undefined;
    const [metres, longest] = [(delays[at] - line.b) / line.m, largest(best.map((length) => length?.metres ?? 0))];
    const microns = Math.abs(metres) < NO_LENGTH * longest ? "0" : (metres * 1e6).toPrecision(2);
    return lengthOf(microns, "um", "the name has no length, and this is from the delay. Give the true one");
  });
}
