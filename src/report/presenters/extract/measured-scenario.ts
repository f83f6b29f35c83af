/** The measured line and bench as a scenario, on which the next kit can be designed and rehearsed. */

import { median } from "simple-statistics";
import { isPresent, keysOf, largest, recordOf, smallest, thinned } from "../../../base/lists.js";
import { lengthText, listed, sentences, significant } from "../../../base/text.js";
import type { ErrorKindName } from "../../../measurement/bench/error-kinds.js";
import { ERROR_KINDS } from "../../../measurement/bench/error-kinds.js";
import type { BenchSummary, ErrorSize } from "../../../measurement/bench/summary.js";
import { restsOnBoxes } from "../../../measurement/line/box-doubts.js";
import type { Side } from "../../../network/two-port.js";
import { RANDOM_KIT_KEYS } from "../../../sources/index.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { scenarioFile } from "../scenario-file.js";
import { boxFile, omission } from "./file-parts.js";

const rounded = (size: number): number => Number(size.toPrecision(3));

/** The noise at its median, and how it changes with frequency. */
function noiseKeys(
  points: ExtractPoint[],
  read: (point: ExtractPoint) => number | null | undefined,
): { noise: number; noiseProfile?: object[] } {
  const known = points.filter((point) => isPresent(read(point)));
  const noise = known.length > 0 ? Math.min(1, rounded(median(known.map((point) => read(point) as number)))) : 0;
  const profile = known.map((point) => ({
    frequency: point.frequency,
    factor: rounded((read(point) as number) / noise),
  }));
  return noise > 0 && new Set(profile.map(({ factor }) => factor)).size > 1
    ? { noise, noiseProfile: profile }
    : { noise };
}

/** Enough to follow any curve, and few enough that a study of the scenario is quick. */
const MAX_FREQUENCIES = 250;

/** A scenario's contacts lie on the analyzer's side only, so those found on the line's side are added to them. */
function fittedKeys({ sizes }: BenchSummary): object {
  const sigmaOf = (...kinds: ErrorKindName[]): number =>
    rounded(Math.hypot(...kinds.map((kind) => sizes[kind]?.value ?? 0)));
  return {
    placement: lengthText(sigmaOf("placement")),
    lengthSigma: lengthText(sigmaOf("length")),
    contact: {
      capacitance: `${significant(sigmaOf("capacitance", "innerCapacitance") * 1e15)} fF`,
      inductance: `${significant(sigmaOf("inductance", "innerInductance") * 1e12)} pH`,
      resistance: `${sigmaOf("resistance")} ohm`,
    },
    mismatch: { cScale: sigmaOf("permittivity"), zoScale: sigmaOf("width") },
  };
}

/** The kinds of error that a scenario has no key for. */
const NOT_CARRIED: ErrorKindName[] = ["sharedCrosstalk", "crosstalk", "drift"];

/** A sigma whose 95 % interval spans a larger ratio than this has been bounded, more than measured. */
const ONLY_BOUNDED = 5;

function fittedNotes({ sizes }: BenchSummary): string[] {
  const labelsOf = (kinds: ErrorKindName[]): string =>
    listed(
      kinds.map((kind) => ERROR_KINDS[kind].label.replace(/^(?!Zo)./, (first) => first.toLowerCase())),
      "and",
      Infinity,
    );
  const kindsWhere = (holds: (size: ErrorSize) => boolean): ErrorKindName[] =>
    keysOf(sizes).filter(
      (kind) =>
        ERROR_KINDS[kind].belongsTo !== "sides" && !NOT_CARRIED.includes(kind) && holds(sizes[kind] as ErrorSize),
    );
  const declared = kindsWhere(({ from }) => from === "kit file");
  const open = kindsWhere(({ from }) => from === "prior");
  const bounded = kindsWhere(({ from, interval: [low, high] }) => from === "data" && high > ONLY_BOUNDED * low);
  const lost = NOT_CARRIED.filter((kind) => sizes[kind]);
  return sentences(
    "The kit has the sizes of this bench's errors, and its noise is what the fit of them left over.",
    declared.length > 0 && `These are as the kit file declared them, and were not fitted: ${labelsOf(declared)}.`,
    open.length > 0 &&
      `The data left these open, so they are mostly zolab's assumption for a usual bench: ${labelsOf(open)}.`,
    bounded.length > 0 &&
      `The data give little more than an upper limit of these, so they may be far smaller: ${labelsOf(bounded)}.`,
    lost.length > 0 && `These were fitted, but are not carried over: ${labelsOf(lost)}.`,
  );
}

export function scenarioText(result: ExtractResult, usable: ExtractPoint[], suffix: string): string {
  const { scenario: kit, lines } = result;
  // A scenario's lengths run from tip to tip, so relative ones are counted from the shortest.
  const shortest = Math.min(0, smallest(lines.map(({ length }) => length)));
  const lengths = [...new Set(lines.map(({ length }) => length - shortest))];
  const points = thinned(usable, MAX_FREQUENCIES);
  const side = (which: Side): object => ({
    file: boxFile(which, suffix),
    ...(kit.asymmetry > 0 ? { e11: { distribution: "normal", sigma: kit.asymmetry } } : {}),
  });
  const calibrated = lines.length > 1;
  // There are no sizes to carry over if the data are free of error.
  const bench = isPresent(result.bench?.explained) ? result.bench : null;
  const keys = {
    reference: usable[0].reference ?? 50,
    line: {
      model: "table",
      file: "rlgc.csv",
      length: lengthText(largest(lengths)),
      ...(bench ? { cScale: 1, zoScale: 1 } : {}),
    },
    discontinuities: restsOnBoxes(result.rlgcFrom) ? { a: side("a"), b: side("b") } : undefined,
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
          ...(bench ? fittedKeys(bench) : {}),
          ...noiseKeys(points, ({ noise, residual }) => (bench ? residual?.sigma : noise)),
        }
      : undefined,
    frequency: points.map(({ frequency }) => frequency),
  };
  const notes = [
    "The line and kit that zolab extract found, for run, sensitivity, design and rehearse.",
    ...(bench ? fittedNotes(bench) : []),
    ...omission(result, usable),
  ];
  return scenarioFile(`As measured: ${kit.title ?? "a kit"}`, keys, notes);
}
