/** Shows a result of several sweeps as one line, and each of its calibrations by itself. */

import { bandsText, bandText } from "../../../base/bands.js";
import { counted, listed, sentences } from "../../../base/text.js";
import { distinctPoints, gapsIn } from "../../../measurement/line/joined-points.js";
import { sweepsOf } from "../../../scenario/kit-schema.js";
import type { ExtractResult } from "../../../studies/extract/result.js";
import type { Figure, Section, Table } from "../../presenter.js";

/** One sweep as if it had been extracted alone, with the words that tell it from the others. */
export interface SweepView {
  result: ExtractResult;
  /** Both are empty if the kit has only one sweep. `label` starts a sentence, and `suffix` ends an id or a file's name. */
  label: string;
  suffix: string;
}

export function sweepViewsOf(result: ExtractResult): SweepView[] {
  const { sweeps, scenario } = result;
  if (!sweeps) return [{ result, label: "", suffix: "" }];
  const kits = sweepsOf(scenario);
  return sweeps.map((own, at) => ({
    result: {
      ...result,
      ...own,
      sweeps: undefined,
      scenario: kits[at],
      points: result.points.filter(({ sweep }) => sweep === at),
    },
    label: `Sweep ${at + 1}: `,
    suffix: `-sweep${at + 1}`,
  }));
}

/** The result with one point for each frequency. */
export const asOneLine = (result: ExtractResult): ExtractResult =>
  result.sweeps ? { ...result, points: distinctPoints(result.points) } : result;

/** A sentence that holds for every sweep is said once. */
export function sentencesOfSweeps(
  result: ExtractResult,
  write: (sweep: ExtractResult) => (string | false)[],
): string[] {
  const views = sweepViewsOf(result);
  const written = views.map((view) => sentences(...write(view.result)));
  const isCommon = (sentence: string): boolean => written.every((own) => own.includes(sentence));
  return written.flatMap((own, at) =>
    own.flatMap((sentence) => (isCommon(sentence) ? (at === 0 ? [sentence] : []) : [views[at].label + sentence])),
  );
}

export const tablesOfSweeps = (result: ExtractResult, make: (sweep: ExtractResult) => Table[]): Table[] =>
  sweepViewsOf(result).flatMap((view) =>
    make(view.result).map((table) => ({ ...table, title: view.label + table.title })),
  );

export const figuresOfSweeps = (result: ExtractResult, make: (sweep: ExtractResult) => Figure[]): Figure[] =>
  sweepViewsOf(result).flatMap(({ result: own, label, suffix }) =>
    make(own).map((figure) => ({ ...figure, id: figure.id + suffix, title: label + figure.title })),
  );

export const sectionsOfSweeps = (result: ExtractResult, make: (sweep: ExtractResult) => Section[]): Section[] =>
  sweepViewsOf(result).flatMap(({ result: own, label, suffix }) =>
    make(own).map((section) => ({
      ...section,
      id: section.id + suffix,
      title: label + section.title,
      figures: section.figures.map((id) => id + suffix),
    })),
  );

/** Which band each sweep has, and what lies between them. */
export function sweepsFinding(result: ExtractResult): string | false {
  if (!result.sweeps) return false;
  const bands = sweepViewsOf(result).map(({ result: { points } }) => ({
    from: points[0].frequency,
    to: points[points.length - 1].frequency,
  }));
  const gaps = gapsIn(result.points);
  return sentences(
    `The kit has ${counted(bands.length, "sweep")}, at ${listed(bands.map(bandText), "and", Infinity)}.`,
    gaps.length > 0 && `None of them covers ${bandsText(gaps)}, so nothing is quoted there.`,
    result.points.some(({ overlaps }) => overlaps) &&
      "Where they overlap, the tables and the charts show the lower one, and result.csv has both.",
  ).join(" ");
}
