/** The lengths of lines from their file names, checked against their delays. */

import { linearRegression } from "simple-statistics";
import { indices, isPresent, largest, smallest } from "../../base/lists.js";
import { quoted } from "../../base/text.js";
import { SPEED_OF_LIGHT } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { parseQuantity } from "../../schema/units.js";
import type { FoundStandard } from "./standards.js";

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
/** Units that cannot be a part of a label, as the M of M1 can. */
const CLEAR_UNITS = "um|[µμ]m?|micron|mm|cm|mils?|inch|in|ft";
const WITH_UNIT = new RegExp(String.raw`(?:(\d+)([.,p_])|(\.))?(\d+)[ _-]?(${CLEAR_UNITS}|u|m)(?![a-z])`, "gi");
const WITHOUT_UNIT = new RegExp(String.raw`\d+(?:[.p]\d+)?(?![.p]?\d|[ _-]?(?:${CLEAR_UNITS})(?![a-z]))`, "gi");

function lengthOf(number: string, unit: string, guess?: string): NamedLength {
  const text = `${Number(number)} ${UNITS[unit.toLowerCase()] ?? unit.toLowerCase()}`;
  return { text, metres: (parseQuantity(text, "length") as Complex).re, guess };
}

/**
 * Marks that can be read in two ways. The underscore of line2_5mm, and the point of line.45mm, may be a decimal point or may
 * only end the word before. The comma of 1,500um may mark thousands or decimals. A folder may use the underscore in
 * both ways, as in line1_350um and line2_1_2mm. Of several lengths in a name, the last or the first may be the line's.
 */
const TWO_WAY_MARKS = ["_ before hundreds", "_", "leading point", "thousands", "several"] as const;
type TwoWayMark = (typeof TWO_WAY_MARKS)[number];

/** `other` is a mark to read in its second way. */
function namedWithUnit(stem: string, other?: TwoWayMark): NamedLength | undefined {
  const found = [...stem.matchAll(WITH_UNIT)];
  // A name may give a width too.
  const labelled = found.find(({ index }) => /(^|[^a-z])(l|len|length)[=_ -]?$/i.test(stem.slice(0, index)));
  const [written, whole = "", point, leading, digits, unit] = labelled ?? found.at(other === "several" ? 0 : -1) ?? [];
  if (!written) return undefined;
  const isGrouped = point === "," && digits.length === 3 && Number(whole) > 0;
  const mark = point === "_" ? "_" : leading ? "leading point" : isGrouped && "thousands";
  const decimal = point || leading ? `${whole}.${digits}` : digits;
  const [likelier, second] = isGrouped ? [whole + digits, decimal] : [decimal, digits];
  const guess = mark || (found.length > 1 && !labelled) ? `read from ${quoted(written)} in the name` : undefined;
  const isOther = other === "_ before hundreds" ? mark === "_" && digits.length > 2 : mark && mark === other;
  return lengthOf(isOther ? second : likelier, unit, guess);
}

/** The slowing of a wave, √ε_eff, that real lines have. */
const SLOWING = { least: 0.95, most: 4.5 };

type LengthsFromNames = (NamedLength | undefined)[];

/** The line of delay against length, through the lines that have a length. */
function delayLine(reading: LengthsFromNames, delays: number[]): { m: number; b: number; misfit: number } | undefined {
  const known = reading.flatMap((length, at) => (length ? [[length.metres, delays[at]]] : []));
  if (new Set(known.map(([metres]) => metres)).size < 2) return undefined;
  const { m, b } = linearRegression(known);
  const span = largest(known.map(([, delay]) => delay)) - smallest(known.map(([, delay]) => delay));
  return { m, b, misfit: largest(known.map(([metres, delay]) => Math.abs(delay - m * metres - b))) / span };
}

/** How badly a reading fits the delays. It is 1 or more if no real line could have them. */
function misfitOf(reading: LengthsFromNames, delays: number[]): number {
  // One length gives no slope, so a length of 0 is added. It has the delay of the quickest unnamed line, or else none.
  const unnamed = delays.filter((_, at) => !reading[at]);
  const line =
    delayLine(reading, delays) ??
    delayLine([lengthOf("0", "m"), ...reading], [unnamed.length > 0 ? smallest(unnamed) : 0, ...delays]);
  const slowing = (line?.m ?? 0) * SPEED_OF_LIGHT;
  return (line?.misfit ?? 0) + Number(!(slowing > SLOWING.least && slowing < SLOWING.most));
}

/** A reading must fit this much better than an earlier one to replace it, and this well to stand without a unit. */
const MISFIT = { better: 0.02, most: 0.1 };

/** Each number of the names, counted from the end, in each likely unit. Numbers that only count the lines are no lengths. */
function readingsWithoutUnit(stems: string[]): LengthsFromNames[] {
  const numbers = stems.map((stem) =>
    (stem.match(WITHOUT_UNIT) ?? []).map((number) => number.replace(/p/i, ".")).reverse(),
  );
  return indices(largest(numbers.map(({ length }) => length))).flatMap((place) => {
    const values = numbers.flatMap((own) => (own[place] ? [Number(own[place])] : []));
    if (values.every((value) => Number.isInteger(value) && value <= stems.length)) return [];
    const guess = "the name has no unit, and this one fits the delays";
    return ["um", "mm", "mil", "cm", "in", "m"].map((unit) =>
      numbers.map((own) => (own[place] ? lengthOf(own[place], unit, guess) : undefined)),
    );
  });
}

/** A thru that the delays put within this part of the longest line from 0 is taken as having no length. */
const NO_LENGTH = 0.02;

/** Undefined for a line whose length cannot be told. */
export function lengthsOf(lines: FoundStandard[]): LengthsFromNames {
  const [stems, delays] = [
    lines.map(({ name, block }) => `${name.replace(/\.[^.]*$/, "")} ${block}`),
    lines.map(({ delay }) => delay),
  ];
  const withUnit = [undefined, ...TWO_WAY_MARKS].map((other) => stems.map((stem) => namedWithUnit(stem, other)));
  const fits = (reading: LengthsFromNames): boolean => misfitOf(reading, delays) < MISFIT.most;
  const named = withUnit[0].some(isPresent) ? withUnit : [];
  const readings = named.some(fits) ? named : [...named, ...readingsWithoutUnit(stems).filter(fits)];
  const chosen = readings.reduce(
    (soFar, reading) => (misfitOf(reading, delays) < misfitOf(soFar, delays) - MISFIT.better ? reading : soFar),
    readings[0] ?? [],
  );
  const best = fits(chosen)
    ? chosen
    : chosen.map(
        (length) => length && { ...length, guess: "its name reads so, but the lines' delays do not fit these lengths" },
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
