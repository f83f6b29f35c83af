/** What the user should know before trusting an extraction. */

import { median } from "simple-statistics";
import { flaggedText } from "../../base/bands.js";
import { isPresent, largest, maxBy } from "../../base/lists.js";
import { listed, percent, sentences, significant } from "../../base/text.js";
import { periodOf } from "../../calibration/wrap-rivals.js";
import { fileName } from "../../formats/file-system.js";
import { abs, sub } from "../../math/complex.js";
import type { SolvedPoint } from "../../measurement/calibrating/solve.js";
import { offsetsOf } from "../../measurement/calibrating/solve.js";
import type { Cause } from "../../measurement/causes.js";
import type { KitSettings, Measurement } from "../../measurement/reading/read-kit.js";
import { largestGain, type SParameters } from "../../network/two-port.js";
import { standoutText } from "../cause-text.js";
import type { BenchSummary, ExtractPoint, ExtractResult, LineCheck } from "./result.js";

/** Good calibrations leave passive lines beyond passive by up to about this. */
export const PASSIVITY_SLACK = 0.005;

export const excessGain = (line: SParameters): number => largestGain(line) - 1;

export function checkLines(
  { kit, listed, onePath }: Measurement,
  solved: SolvedPoint[],
  points: ExtractPoint[],
): LineCheck[] {
  return listed.map(({ file, index: line }, at) => {
    const { length } = kit.lines[line];
    const residuals = points.map(({ lines }) => lines[at].residual).filter(isPresent);
    const worst = (measure: (s: SParameters) => number): number =>
      largest(solved.map(({ lines }) => measure(lines[line])).filter(Number.isFinite));
    return {
      file,
      length,
      residual: residuals.length > 0 ? median(residuals) : null,
      excessGain: kit.corrected ? worst(excessGain) : null,
      nonReciprocity: kit.corrected && !onePath ? worst(({ s12, s21 }) => abs(sub(s12, s21))) : null,
    };
  });
}

function whatIsMissing({ lines, reflect, corrected, switchTerms, resistor }: KitSettings): string[] {
  const single = lines.length === 1;
  const notes: [boolean, string][] = [
    [
      !corrected,
      "The data are raw, so their reference impedance is unknown, and neither the comparison nor the conventional method can give Zo.",
    ],
    [
      !single && !reflect && resistor !== undefined,
      "The resistor estimate needs a reflect. Add a short or an open, measured at both ports.",
    ],
    [
      corrected && lines.some(({ length }) => length < 0),
      "A length is below 0, so the lengths are relative, and the transitions are taken to hold part of the line. That widens the interval of Zo. Give the lengths from tip to tip to narrow it.",
    ],
    [
      single && (reflect !== undefined || resistor !== undefined),
      "One line makes no calibration, so the reflect and the resistor are not used. Add a thru.",
    ],
    [single && !corrected, "One raw line cannot give γ either: what is shown includes the instrument. Add a thru."],
    [
      corrected && switchTerms !== undefined,
      "The kit has switchTerms, which belong to raw data, but is taken as corrected. If the data are raw, Zo is meaningless: set corrected: false.",
    ],
  ];
  return notes.filter(([holds]) => holds).map(([, text]) => text);
}

/** Asks for a guess, given the ε_eff of the counts of wraps that fit. */
export function guessRequest({ lines }: KitSettings, options: number[]): string {
  const values = listed(
    options.map((ereff) => significant(ereff)),
    "or",
    6,
  );
  const fix = lines.length === 1 ? "--ereff 5" : "ereff: 5 in the kit file";
  return `The data cannot decide how often the phase has wrapped: ε_eff could be ${values}. Give a rough guess, such as ${fix}, and check the lengths.`;
}

/** From this many wraps above DC, a dispersion of a tenth that the band does not show could fake one. */
const MANY_WRAPS = 5;

export function wrapWarnings(
  kit: KitSettings,
  points: ExtractPoint[],
  basis: ExtractResult["wrapsFrom"],
  rivals: number[],
): string[] {
  const known = points.filter(({ gammaTrusted, gammaReason }) => gammaTrusted || gammaReason === "wraps");
  if (known.length === 0) return [];
  const own = known[known.length >> 1].ereff?.re ?? 0;
  if (rivals.length > 0 && basis !== "guess") return [guessRequest(kit, [own, ...rivals])];
  if (rivals.length > 0) {
    const others = listed(
      rivals.map((ereff) => significant(ereff)),
      "or",
      5,
    );
    const guess = kit.ereff === undefined ? "The file's Gamma comments" : `The guess of ${significant(kit.ereff)}`;
    return [
      `${guess} chose the phase wraps that give ε_eff ${significant(own)} in the middle of the band. The data would also fit ${others}.`,
    ];
  }
  const beta = known[0].gamma?.im ?? 0;
  const wraps = beta / (periodOf(offsetsOf(kit.lines.map(({ length }) => length)), beta) ?? Infinity);
  return sentences(
    basis === "usual" &&
      "Several counts of phase wraps fit the data. The only one with ε_eff between 0.8 and 25 was taken. Give ereff to choose another.",
    !kit.trustEreff &&
      wraps >= MANY_WRAPS &&
      `The band starts ${Math.round(wraps)} phase wraps above DC. Their count is right if the line's phase and group velocities agree within ${percent(0.5 / wraps, 1)} there, as β's own bend suggests. If they do not, add a line of another length, or give an exact ereff with trustEreff: true.`,
  );
}

/** Noise alone gives a nearly lossless line some gain, but not at this share of its points. */
const MOSTLY_GAIN = 0.1;
/** An ε_eff outside this range is more often a slip of units than a line. The least leaves an air line room for error. */
const LIKELY_EREFF = { least: 0.99, most: 100 };

export function extractionWarnings(kit: KitSettings, points: ExtractPoint[], lines: LineCheck[]): string[] {
  const warnings = whatIsMissing(kit);
  const gaining = points.filter(({ flags, gammaTrusted }) => gammaTrusted && flags.includes("gain")).length;
  if (gaining > MOSTLY_GAIN * points.length)
    warnings.push(
      `The line has gain at ${flaggedText(points, "gain")}. Check ${kit.corrected ? "that each file has its right length" : "the lengths and the switch terms"}.`,
    );

  const active = maxBy(lines, (line) => line.excessGain ?? 0);
  if ((active.excessGain ?? 0) > PASSIVITY_SLACK) {
    warnings.push(
      `The data are up to ${percent(active.excessGain)} beyond passive, most in ${fileName(active.file)}. They are used as they are, so expect errors of that size.`,
    );
  }
  const found = points.map(({ ereff, gammaTrusted }) => (gammaTrusted ? ereff?.re : null)).filter(isPresent);
  const ereff = found.length > 0 ? median(found) : undefined;
  if (ereff !== undefined && kit.ereff !== undefined && Math.abs(Math.log(Math.abs(ereff) / kit.ereff)) > Math.LN2) {
    warnings.push(
      `The data give ε_eff near ${significant(ereff)}, far from the guess of ${significant(kit.ereff)}. Check the lengths and their units.`,
    );
  } else if (
    ereff !== undefined &&
    kit.ereff === undefined &&
    (ereff < LIKELY_EREFF.least || ereff > LIKELY_EREFF.most)
  ) {
    warnings.push(
      `ε_eff comes out near ${significant(ereff)}, which is unusual for any line but a hollow guide. Check the lengths, and the units of the lengths and the frequencies: a bare number is in metres or hertz.`,
    );
  }
  return warnings;
}

/** A file that a diagnosis has already named is not named again. */
export function standoutWarnings(bench: BenchSummary | null, causes: Cause[]): string[] {
  const named = causes.flatMap((cause) => ("names" in cause ? cause.names : "name" in cause ? [cause.name] : []));
  return (bench?.standouts ?? [])
    .filter(({ files }) => !files?.some((file) => named.includes(file)))
    .map((standout) => standoutText(standout, bench?.removed ?? false));
}

export const NOT_PASSIVE =
  "The data are exact, and give R or G below 0. No real line has that, so check the simulation that made them. The values are left as they are.";
