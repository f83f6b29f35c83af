/** A line of any length, for a circuit simulator. */

import type { Band } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { largest, thinned } from "../../base/lists.js";
import { grouped, hertz, metres, quoted, sentences, significant } from "../../base/text.js";
import { ROUNDING } from "../../engine/summary.js";
import { writeSubcircuit } from "../../formats/spice.js";
import type { NetworkPoint } from "../../formats/touchstone/network.js";
import { writeTouchstone } from "../../formats/touchstone/write.js";
import { writeWElement } from "../../formats/w-element.js";
import type { LineConstants, Rlgc } from "../../lines/line.js";
import { rlgcOf } from "../../lines/line.js";
import { ladderConstants, sectionOf } from "../../lines/line-ladder.js";
import { abs, complex, div, mul } from "../../math/complex.js";
import { expand } from "../../math/grid.js";
import type { LineSection } from "../../network/line-section.js";
import { lineSection } from "../../network/line-section.js";
import type { LinePoint } from "../../scenario/line-model.js";
import { radius95 } from "../../uncertainty/summary.js";
import { UNCERTAIN } from "../../uncertainty/uncertain.js";
import type { FittedLadder } from "./ladder-fit.js";
import { bestLadder, lumpedLadder, MAX_SECTIONS } from "./ladder-fit.js";
import type { LineSource } from "./source.js";

export const EXPORT_FORMATS = ["spice", "touchstone", "w-element"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportedLine {
  /** The file's contents. */
  text: string;
  format: ExportFormat;
  length: number;
  /** The real impedance in which the S-parameters and their errors are. */
  reference: number;
  band: Band;
  /** The largest distance of the model's S11 or S21 from the line's, in the band. */
  error: number;
  /**
   * How far the measured S11 or S21 may be from the true line's, at 95 %. Null if the line was not measured. The model is
   * within `error` and this together.
   */
  uncertainty: number | null;
  /** The sentences at the head of the file. */
  notes: string[];
  warnings: string[];
}

/** Starts every exported file, by which a later export knows that it may replace it. */
export const EXPORT_MARK = "By zolab export";

/**
 * A line model is sampled at this many linearly spaced frequencies, and as many logarithmically spaced. A measurement
 * keeps up to ten times as many points.
 */
const FIT_POINTS = 150;
/** Rows that are closer than this fraction would make a spline through their rounded values swing. */
const MIN_TABLE_STEP = 1e-6;
/** A model that is further from the line than this gets a warning. */
const MAX_ERROR_WITHOUT_WARNING = 0.015;

function goalPoints({ points, model }: LineSource): LinePoint[] {
  const [start, stop] = [points[0].frequency, points[points.length - 1].frequency];
  if (!model || start === stop) return points.length > 10 * FIT_POINTS ? thinned(points, 10 * FIT_POINTS) : points;
  const frequencies = (["linear", "log"] as const).flatMap((spacing) =>
    expand({ start, stop, points: FIT_POINTS, spacing }),
  );
  return [...new Set(frequencies)].sort((a, b) => a - b).map((frequency) => ({ frequency, ...model(frequency) }));
}

/** A simulator interpolates a table, so a model gets its own frequencies and enough between them. */
function tablePoints({ points }: LineSource, sampled: LinePoint[]): LinePoint[] {
  return [...thinned(points, 10 * FIT_POINTS), ...sampled]
    .sort((a, b) => a.frequency - b.frequency)
    .filter(({ frequency }, at, all) => at === 0 || frequency > (1 + MIN_TABLE_STEP) * all[at - 1].frequency);
}

/** R or G of a passive line may be below 0 by rounding. */
function tableRow(frequency: number, constants: LineConstants): Rlgc & { frequency: number } {
  const { r, l, g, c } = rlgcOf(constants, frequency);
  return { frequency, r: Math.max(0, r), l, g: Math.max(0, g), c };
}

/** The largest over the band. */
function uncertaintyOfLine({ uncertain }: LineSource, length: number, reference: number): number | null {
  if (!uncertain) return null;
  const { add, sub, mul, div, exp } = UNCERTAIN;
  return largest(
    uncertain.flatMap(({ gamma, zo }) => {
      const step = div(sub(zo, complex(reference)), add(zo, complex(reference)));
      return Object.values(lineSection(UNCERTAIN, step, exp(mul(gamma, complex(-length))))).map(radius95);
    }),
  );
}

/** At DC a line is a series resistor. */
function resistorSection(resistance: number, reference: number): LineSection {
  const reflection = resistance / (resistance + 2 * reference);
  return { s11: complex(reflection), s21: complex(1 - reflection) };
}

function isPassive({ zo, gamma }: LineConstants): boolean {
  return [mul(gamma, zo), div(gamma, zo)].every((value) => value.re >= -ROUNDING * abs(value));
}

/** Rounded up to two digits, so that the stated error holds. */
const boundText = (value: number): string => significant(Math.max(1e-6, 1.05 * value), 2);

export const DEFAULT_SUBCIRCUIT = "zolab_line";

export function exportOf(
  source: LineSource,
  format: ExportFormat,
  length: number,
  reference: number,
  subcircuit = DEFAULT_SUBCIRCUIT,
): ExportedLine {
  const { points, name, title, model, dcResistance } = source;
  const band = { from: dcResistance === undefined ? points[0].frequency : 0, to: points[points.length - 1].frequency };
  const goal = { points: goalPoints(source), length, reference, dcResistance };
  const isExact = (format === "w-element" || (format === "touchstone" && model)) && points.every(isPassive);
  const fitted = isExact ? undefined : format === "spice" ? lumpedLadder(goal) : bestLadder(goal, Infinity);
  if (!isExact && !fitted) {
    const waves = (points[points.length - 1].gamma.im * length) / (2 * Math.PI);
    refuse(
      "",
      `The line is ${significant(waves)} wavelengths long, too many for a subcircuit of ${grouped(MAX_SECTIONS)} sections. Export a shorter one and chain it, narrow the band, or export an .s2p.`,
    );
  }
  if (fitted && !Number.isFinite(fitted.error))
    refuse("", `No passive model was found for ${name}. Check its values and their units.`);
  const [error, uncertainty] = [fitted?.error ?? 0, uncertaintyOfLine(source, length, reference)];
  const construction =
    format === "spice"
      ? `${fitted?.ladder.sections} sections of positive R, L and C`
      : "a network of positive R, L and C";
  const notes = sentences(
    `${EXPORT_MARK}: ${metres(length)} of ${name}${title ? `, ${quoted(title)}` : ""}.`,
    source.mode &&
      `It is one line that stands for the ${source.mode} mode of the whole pair. Do not use one for each strip.`,
    `It holds from ${band.from > 0 ? hertz(band.from) : "DC"} to ${hertz(band.to)}.`,
    dcResistance !== undefined &&
      `At DC its R is the measured ${significant(dcResistance, 4)} ohm/m, and its G is taken as 0. Nothing was measured between there and ${hertz(points[0].frequency)}, so the model is not checked in that range.`,
    fitted
      ? `It is ${construction}, so it is passive and causal. In ${significant(reference, 6)} ohm, its S11 and S21 are within ${boundText(error)} of those of ${name}.`
      : model
        ? "These are that line's exact values, with no fitting error. They are passive, and as causal as its model is."
        : "These are the measured values, with their noise. They are passive, but nothing makes them causal.",
    format === "w-element" &&
      dcResistance === undefined &&
      "The row at 0 Hz repeats the lowest frequency's values, and is not the line's DC.",
    uncertainty !== null &&
      `In ${significant(reference, 6)} ohm, the measured S11 and S21 may themselves be off by ${boundText(uncertainty)}, at 95 %.`,
    source.caveat,
  );
  const constantsAt = (point: LinePoint): LineConstants =>
    fitted ? ladderConstants(fitted.ladder, point.frequency) : point;
  const rowOf = (frequency: number, { s11, s21 }: LineSection): NetworkPoint => ({
    frequency,
    s: { s11, s12: s21, s21, s22: s11 },
    references: [complex(reference), complex(reference)],
  });
  const rows = (): NetworkPoint[] => [
    ...(dcResistance === undefined ? [] : [rowOf(0, resistorSection(dcResistance * length, reference))]),
    ...points.map((point) => rowOf(point.frequency, sectionOf(constantsAt(point), length, reference))),
  ];
  const poor =
    error > MAX_ERROR_WITHOUT_WARNING &&
    `The model is up to ${boundText(error)} from ${name} in S. No passive, causal ladder that was tried follows it better: a shorter line or a narrower band does.`;
  const comments = [...notes, ...source.warnings];
  const writers: Record<ExportFormat, () => string> = {
    spice: () => writeSubcircuit((fitted as FittedLadder).ladder, subcircuit, comments),
    touchstone: () => writeTouchstone(rows(), comments),
    "w-element": () =>
      writeWElement(
        tablePoints(source, goal.points).map((point) => tableRow(point.frequency, constantsAt(point))),
        length,
        subcircuit,
        comments,
        dcResistance === undefined ? {} : { r: dcResistance, g: 0 },
      ),
  };
  return {
    text: writers[format](),
    format,
    length,
    reference,
    band,
    error,
    uncertainty,
    notes,
    warnings: sentences(...source.warnings, poor),
  };
}
