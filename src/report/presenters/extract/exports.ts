/** The files that carry an extraction on to other tools, and to zolab's own studies. Each holds only trusted points. */

import { median } from "simple-statistics";
import { bandsWhere, bandText } from "../../../base/bands.js";
import { largest, recordOf, smallest, thinned } from "../../../base/lists.js";
import { counted, grouped, lengthText, listed, sentences } from "../../../base/text.js";
import { writeCsv } from "../../../formats/csv-writer.js";
import { writeTouchstone } from "../../../formats/touchstone/write.js";
import { complex } from "../../../math/complex.js";
import type { References } from "../../../network/conversion.js";
import { renormalize } from "../../../network/conversion.js";
import type { Side } from "../../../network/two-port.js";
import { SIDES } from "../../../network/two-port.js";
import { RANDOM_KIT_KEYS } from "../../../sources/index.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { innerReference } from "../../../studies/extract/result.js";
import { scenarioFile } from "../scenario-file.js";

const boxFile = (side: Side): string => `error-box-${side}.s2p`;

/** What an export leaves out, or nothing if it is whole. */
export function omission<P extends { frequency: number }>({ points }: { points: P[] }, kept: P[]): string[] {
  const held = new Set(kept);
  const bands = bandsWhere(points, (point) => !held.has(point));
  return sentences(
    bands.length > 0 &&
      `Left out as not trusted: ${grouped(points.length - kept.length)} of ${counted(points.length, "point")}, at ${listed(bands.map(bandText), "and", Infinity)}.`,
  );
}

function errorBoxText(result: ExtractResult, kept: ExtractPoint[], side: Side, renormalized: boolean): string {
  const rows = kept.flatMap(({ frequency, errorBoxes, reference, estimators }) => {
    const outer = reference ?? complex(50);
    const references: References = [outer, innerReference(estimators.comparison?.zo, outer)];
    const wanted: References = renormalized ? [outer, outer] : references;
    return errorBoxes ? [{ frequency, s: renormalize(errorBoxes[side], references, wanted), references: wanted }] : [];
  });
  const comments = sentences(
    `Error box ${side.toUpperCase()}, by zolab extract. Port 1 faces the instrument.`,
    `Port 2 is at ${result.referencePlane}, and is referred to ${renormalized ? "the same reference as port 1" : "the line's own Zo"}.`,
    !result.scenario.reflect && "The kit has no reflect, so the two boxes are taken as equally long.",
    ...omission(result, kept),
  );
  return writeTouchstone(rows, comments);
}

/** The noise at its median, and how it changes with frequency. */
function noiseKeys(points: ExtractPoint[]): { noise: number; noiseProfile?: object[] } {
  const known = points.filter(({ noise }) => noise !== null);
  const noise =
    known.length > 0 ? Math.min(1, Number(median(known.map((point) => point.noise as number)).toPrecision(3))) : 0;
  const profile = known.map((point) => ({
    frequency: point.frequency,
    factor: Number(((point.noise as number) / noise).toPrecision(3)),
  }));
  return noise > 0 && new Set(profile.map(({ factor }) => factor)).size > 1
    ? { noise, noiseProfile: profile }
    : { noise };
}

/** Enough to follow any curve, and few enough that a study of the scenario is quick. */
const MOST_FREQUENCIES = 250;

function scenarioText(result: ExtractResult, usable: ExtractPoint[]): string {
  const { scenario: kit, lines, rlgcFrom } = result;
  // A scenario's lengths run from tip to tip, so relative ones are counted from the shortest.
  const shortest = Math.min(0, smallest(lines.map(({ length }) => length)));
  const lengths = lines.map(({ length }) => length - shortest);
  const points = thinned(usable, MOST_FREQUENCIES);
  const side = (which: Side): object => ({
    file: boxFile(which),
    ...(kit.asymmetry > 0 ? { e11: { distribution: "normal", sigma: kit.asymmetry } } : {}),
  });
  const calibrated = lines.length > 1;
  const keys = {
    reference: usable[0].reference ?? 50,
    line: { model: "table", file: "rlgc.csv", length: lengthText(largest(lengths)) },
    discontinuities: rlgcFrom === "comparison" ? { a: side("a"), b: side("b") } : undefined,
    transition: kit.transition,
    trials: 2000,
    design: calibrated
      ? {
          for: "multiline",
          lines: lines.length,
          thru: lengthText(smallest(lengths)),
          maxLength: lengthText(largest(lengths)),
          audit: lengths.map(lengthText),
        }
      : { for: "conventional", lines: 1, maxLength: lengthText(2 * lengths[0]) },
    kit: calibrated
      ? {
          lengths: lengths.map(lengthText),
          reflect: kit.reflect?.type,
          ...recordOf(RANDOM_KIT_KEYS, (key) => kit[key]),
          ...noiseKeys(points),
        }
      : undefined,
    frequency: points.map(({ frequency }) => frequency),
  };
  const notes = [
    "The line and kit that zolab extract found, for run, sensitivity and design.",
    "They predict the scatter that its residuals show, and not the doubts about the sides and the transition model.",
    ...omission(result, usable),
  ];
  return scenarioFile(`As measured: ${kit.title ?? "a kit"}`, keys, notes);
}

export function extractExports(result: ExtractResult): Record<string, string> {
  const { points, rlgcFrom } = result;
  const files: Record<string, string> = {};
  const boxed = points.filter(
    ({ errorBoxes, gammaTrusted, estimators, flags }) =>
      errorBoxes &&
      (rlgcFrom === "comparison" ? estimators.comparison?.trusted : gammaTrusted && !flags.includes("weak-kit")),
  );
  for (const side of boxed.length > 0 ? SIDES : []) {
    files[boxFile(side)] = errorBoxText(result, boxed, side, false);
    if (rlgcFrom === "comparison")
      files[`error-box-${side}-renormalized.s2p`] = errorBoxText(result, boxed, side, true);
  }
  const usable = points.filter(
    ({ rlgc, gammaTrusted, estimators }) =>
      gammaTrusted && rlgcFrom && estimators[rlgcFrom]?.trusted && (rlgc.l ?? 0) > 0 && (rlgc.c ?? 0) > 0,
  );
  if (usable.length === 0) return files;
  // CSV has no comments, so the first row carries the note in a column of its own.
  const [note] = omission(result, usable);
  files["rlgc.csv"] = writeCsv(
    usable.map(({ frequency, rlgc }, at) => ({
      "frequency (Hz)": frequency,
      "R (ohm/m)": rlgc.r,
      "L (H/m)": rlgc.l,
      "G (S/m)": rlgc.g,
      "C (F/m)": rlgc.c,
      ...(note ? { note: at === 0 ? note : "" } : {}),
    })),
  );
  files["scenario.yaml"] = scenarioText(result, usable);
  return files;
}
