/** Several results of one quantity, side by side. */

import { mean, sampleStandardDeviation, sum } from "simple-statistics";
import type * as z from "zod";
import { bandText } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { firstFree, indices, isPresent } from "../../base/lists.js";
import { listed, oneLine, quoted, sentences } from "../../base/text.js";
import { bracket, covers } from "../../math/grid.js";
import { figuresSchema } from "../../scenario/figures-schema.js";
import { block, text } from "../../schema/fields.js";
import type { Envelope } from "../result.js";
import { envelope } from "../result.js";
import type { Compared, Curves, CurveWithIntervals } from "./curves.js";
import type { Member } from "./references.js";
import { referencesOf } from "./references.js";

export const compareSchema = block({ title: text().optional(), figures: figuresSchema });

export type Comparison = z.output<typeof compareSchema> & { members: Member[] };

export interface Difference {
  /** The member minus the first member or, with three or more, minus their mean. */
  values: (number | null)[];
  /** The 95 % uncertainty of the difference, from the members' intervals. Null where no member has an interval. */
  bands: (number | null)[];
  /** The fraction of the points at which the difference is within its uncertainty, among those that have both. */
  agreement: number | null;
}

export interface ComparedQuantity extends Compared {
  id: string;
  /** The points of the first member in the range that all members cover. The others are interpolated to them. */
  x: number[];
  members: (Omit<CurveWithIntervals, "x"> & { name: string; difference: Difference | null })[];
  /** Of three or more members. The spread is their standard deviation. */
  mean: (number | null)[] | null;
  spread: (number | null)[] | null;
}

export interface CompareResult extends Envelope<"compare", z.output<typeof compareSchema>> {
  members: { name: string; command: string }[];
  /** For devices: the impedance that all of them are referred to, in a sentence. */
  references?: string;
  quantities: ComparedQuantity[];
}

/**
 * Points this close, relatively, are the same point, so that grids printed to different numbers of digits still match.
 */
const SAME_POINT_TOLERANCE = 1e-7;

/** Interpolates a curve linearly. The result is null unless both neighbouring points have a value. */
function resampled({ x, y, intervals }: CurveWithIntervals, places: number[]): Omit<CurveWithIntervals, "x"> {
  const brackets = places.map((place) => {
    const { low, high, part } = bracket(x, place);
    const near = part < 0.5 ? low : high;
    return Math.abs(x[near] - place) <= SAME_POINT_TOLERANCE * Math.abs(place)
      ? { low: near, high: near, part }
      : { low, high, part };
  });
  const mixed = (below: number, above: number, part: number): number => below + part * (above - below);
  return {
    y: brackets.map(({ low, high, part }) =>
      y[low] === null || y[high] === null ? null : mixed(y[low], y[high], part),
    ),
    intervals: brackets.map(({ low, high, part }) => {
      const [below, above] = [intervals[low], intervals[high]];
      return below && above && [mixed(below[0], above[0], part), mixed(below[1], above[1], part)];
    }),
  };
}

/**
 * The difference that `weightsAt` forms from the members, with its uncertainty. Of an asymmetric interval, the side
 * that would reduce the difference is used.
 */
function differenceOf(
  members: Omit<CurveWithIntervals, "x">[],
  weightsAt: (at: number) => number[] | undefined,
): Difference {
  const places = indices(members[0].y.length);
  const [values, uncertainties]: (number | null)[][] = [places.map(() => null), places.map(() => null)];
  for (const at of places) {
    const weights = weightsAt(at);
    if (!weights) continue;
    const value = sum(members.map(({ y }, member) => weights[member] * (y[at] ?? 0)));
    const halfWidths = members
      .map(({ y, intervals }, member) => {
        const end = intervals[at]?.[weights[member] * value > 0 ? 0 : 1];
        return end === undefined || y[at] === null ? null : weights[member] * (end - y[at]);
      })
      .filter(isPresent);
    values[at] = value;
    if (halfWidths.length > 0) uncertainties[at] = Math.hypot(...halfWidths);
  }
  const within = places
    .filter((at) => uncertainties[at] !== null)
    .map((at) => Number(Math.abs(values[at] as number) <= (uncertainties[at] as number)));
  return { values, bands: uncertainties, agreement: within.length > 0 ? mean(within) : null };
}

/** With at least this many members, each is compared with their mean. Two are compared with each other. */
const MIN_MEMBERS_FOR_MEAN = 3;

function compared(id: string, members: { name: string; curves: Curves }[]): ComparedQuantity | undefined {
  const { curve: first, ...quantity } = members[0].curves[id];
  const curves = members.map((member) => member.curves[id].curve);
  const x = first.x.filter((place) => curves.every((curve) => covers(curve.x, place)));
  const resampledCurves = curves.map((curve) => resampled(curve, x));
  const known = x.map((_, at) => resampledCurves.map(({ y }) => y[at]).filter(isPresent));
  const hasMean = members.length >= MIN_MEMBERS_FOR_MEAN;
  const statisticOverMembers = (statistic: (values: number[]) => number): (number | null)[] | null =>
    hasMean ? known.map((values) => (values.length >= MIN_MEMBERS_FOR_MEAN ? statistic(values) : null)) : null;
  const weightsOf =
    (member: number) =>
    (at: number): number[] | undefined => {
      if (resampledCurves[member].y[at] === null || known[at].length < Math.min(MIN_MEMBERS_FOR_MEAN, members.length))
        return undefined;
      return hasMean
        ? resampledCurves.map(({ y }, other) => (y[at] === null ? 0 : Number(other === member) - 1 / known[at].length))
        : [-1, 1];
    };
  if (known.every(({ length }) => length < Math.min(MIN_MEMBERS_FOR_MEAN, members.length))) return undefined;
  return {
    id,
    ...quantity,
    x,
    members: members.map(({ name }, member) => ({
      name,
      ...resampledCurves[member],
      difference: hasMean || member > 0 ? differenceOf(resampledCurves, weightsOf(member)) : null,
    })),
    mean: statisticOverMembers(mean),
    spread: statisticOverMembers(sampleStandardDeviation),
  };
}

export async function compare({ members: given, ...settings }: Comparison): Promise<CompareResult> {
  const { references, warnings: ofReferences } = referencesOf(given);
  const taken = new Set<string>();
  const members = given.flatMap(({ name: whole, command, parts }) =>
    parts.map(({ part, curves }) => {
      const baseName = oneLine(part ? (given.length > 1 ? `${whole}: ${part}` : part) : whole);
      const name = firstFree(
        (count) => (count > 1 ? `${baseName} (${count})` : baseName),
        (one) => taken.has(one),
      );
      taken.add(name);
      return { name, command, curves };
    }),
  );
  if (members.length < 2)
    refuse("", 'A comparison takes two or more results, as in "zolab compare one/result.json other/result.json".');
  const shared = Object.keys(members[0].curves).filter((id) => members.every(({ curves }) => id in curves));
  if (shared.length === 0)
    refuse(
      "",
      `The results of ${listed([...new Set(members.map(({ command }) => command))])} have no quantity in common. Compare lines (run, extract, fit), devices, designs of one kind, or sweeps of one and the same path.`,
    );
  const quantities = shared.map((id) => compared(id, members)).filter(isPresent);
  if (quantities.length === 0)
    refuse("", "The results have no trusted values at which they overlap. Compare results of one band.");
  const [{ x, across }] = quantities;
  const isCut =
    members.some(
      ({ curves }) => !curves[shared[0]].curve.x.every((place) => covers(members[0].curves[shared[0]].curve.x, place)),
    ) || x.length < members[0].curves[shared[0]].curve.x.length;
  const warnings = sentences(
    ...ofReferences,
    ...given.map(({ name, fits }) => !fits && `${quoted(name)} is a model that did not fit its measurement.`),
    isCut &&
      !across &&
      `The results cover different bands, and are compared only from ${bandText({ from: x[0], to: x[x.length - 1] })}.`,
  );
  return {
    ...envelope("compare", settings, warnings, []),
    members: members.map(({ name, command }) => ({ name, command })),
    ...(references ? { references } : {}),
    quantities,
  };
}
