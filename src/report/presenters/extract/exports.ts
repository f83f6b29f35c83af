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
import { predatesBench } from "../../../studies/extract/stored.js";
import { scenarioFile } from "../scenario-file.js";
import { rlgcDoubt } from "./trust.js";

const boxFile = (side: Side): string => `error-box-${side}.s2p`;

/** Whether Zo comes from the error boxes, which are then the transitions themselves. */
const restsOnBoxes = ({ rlgcFrom }: ExtractResult): boolean => rlgcFrom === "comparison" || rlgcFrom === "broadband";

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
  const rows = kept.flatMap((point) => {
    const { frequency, errorBoxes, reference, estimators } = point;
    const outer = reference ?? complex(50);
    const references: References = [
      outer,
      innerReference(predatesBench(result) ? { ...point, zo: estimators.comparison?.zo ?? null } : point, outer),
    ];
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
const MAX_FREQUENCIES = 250;

function scenarioText(result: ExtractResult, usable: ExtractPoint[]): string {
  const { scenario: kit, lines } = result;
  // A scenario's lengths run from tip to tip, so relative ones are counted from the shortest.
  const shortest = Math.min(0, smallest(lines.map(({ length }) => length)));
  const lengths = [...new Set(lines.map(({ length }) => length - shortest))];
  const points = thinned(usable, MAX_FREQUENCIES);
  const side = (which: Side): object => ({
    file: boxFile(which),
    ...(kit.asymmetry > 0 ? { e11: { distribution: "normal", sigma: kit.asymmetry } } : {}),
  });
  const calibrated = lines.length > 1;
  const keys = {
    reference: usable[0].reference ?? 50,
    line: { model: "table", file: "rlgc.csv", length: lengthText(largest(lengths)) },
    discontinuities: restsOnBoxes(result) ? { a: side("a"), b: side("b") } : undefined,
    transition: kit.transition,
    trials: 2000,
    design: calibrated
      ? {
          for: "multiline",
          lines: lengths.length,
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

/** Large transitions spoil the comparison, but not the boxes, as long as another Zo is known for their inner ports. */
function areBoxesTrusted(result: ExtractResult, point: ExtractPoint): boolean {
  const { errorBoxes, gammaTrusted, estimators, flags } = point;
  const isStrong = !flags.includes("weak-kit");
  if (!restsOnBoxes(result)) return Boolean(errorBoxes) && gammaTrusted && isStrong;
  const { trusted, reason } = estimators.comparison ?? {};
  // With strong lines, it is the transitions that make the comparison's interval too wide.
  const isSpoiltByTransitions = isStrong && (reason === "transition" || reason === "wide-band");
  return Boolean(errorBoxes) && !rlgcDoubt(result)(point) && (trusted || isSpoiltByTransitions);
}

export function extractExports(result: ExtractResult): Record<string, string> {
  const { points } = result;
  const files: Record<string, string> = {};
  const boxed = points.filter((point) => areBoxesTrusted(result, point));
  for (const side of boxed.length > 0 ? SIDES : []) {
    files[boxFile(side)] = errorBoxText(result, boxed, side, false);
    if (restsOnBoxes(result)) files[`error-box-${side}-renormalized.s2p`] = errorBoxText(result, boxed, side, true);
  }
  const usable = points.filter(
    (point) => !rlgcDoubt(result)(point) && (point.rlgc.l ?? 0) > 0 && (point.rlgc.c ?? 0) > 0,
  );
  if (usable.length === 0) return files;
  // Its rows hold only numbers, for any reader. The report says which frequencies are not trusted, and so are missing.
  files["rlgc.csv"] = writeCsv(
    usable.map(({ frequency, rlgc }) => ({
      "frequency (Hz)": frequency,
      "R (ohm/m)": rlgc.r,
      "L (H/m)": rlgc.l,
      "G (S/m)": rlgc.g,
      "C (F/m)": rlgc.c,
    })),
  );
  const simulated = restsOnBoxes(result) ? usable.filter((point) => areBoxesTrusted(result, point)) : usable;
  if (simulated.length > 0) files["scenario.yaml"] = scenarioText(result, simulated);
  return files;
}
