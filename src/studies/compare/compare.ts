/** Several results of one quantity, side by side. */

import { mean, sampleStandardDeviation, sum } from "simple-statistics";
import type * as z from "zod";
import { bandText } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { firstFree, indices, isPresent } from "../../base/lists.js";
import { listed, oneLine, sentences } from "../../base/text.js";
import { bracket, covers } from "../../math/grid.js";
import { figuresSchema } from "../../scenario/figures-schema.js";
import { block, text } from "../../schema/fields.js";
import type { Envelope } from "../result.js";
import { envelope } from "../result.js";
import type { BandedCurve, Comparable, Compared, Curves } from "./curves.js";
import { curvesOf } from "./curves.js";

export const compareSchema = block({ title: text().optional(), figures: figuresSchema });

export type Comparison = z.output<typeof compareSchema> & { members: { name: string; result: Comparable }[] };

export interface Difference {
  /** The member less the first or, of three or more, less their mean. */
  values: (number | null)[];
  /** What the bands together allow it, at 95 %. Null where none has a band. */
  bands: (number | null)[];
  /** Of the points that have both, the share at which it is within that. */
  agreement: number | null;
}

export interface ComparedQuantity extends Compared {
  id: string;
  /** The first member's own points where all overlap. The others are interpolated. */
  x: number[];
  members: (Omit<BandedCurve, "x"> & { name: string; difference: Difference | null })[];
  /** Of three or more members. The spread is their standard deviation. */
  mean: (number | null)[] | null;
  spread: (number | null)[] | null;
}

export interface CompareResult extends Envelope<"compare", z.output<typeof compareSchema>> {
  members: { name: string; command: string }[];
  quantities: ComparedQuantity[];
}

/** Grids that were printed to different digits still meet. */
const SAME_PLACE = 1e-7;

/** Between two neighbours that are both known, and never across a gap. */
function resampled({ x, y, intervals }: BandedCurve, places: number[]): Omit<BandedCurve, "x"> {
  const brackets = places.map((place) => {
    const { low, high, part } = bracket(x, place);
    const near = part < 0.5 ? low : high;
    return Math.abs(x[near] - place) <= SAME_PLACE * Math.abs(place)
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

/** `weights` combine the members into the difference. A lopsided band counts on the side that would close it. */
function differenceOf(members: Omit<BandedCurve, "x">[], weightsAt: (at: number) => number[] | undefined): Difference {
  const places = indices(members[0].y.length);
  const values = places.map((at) => {
    const weights = weightsAt(at);
    return weights ? sum(members.map(({ y }, member) => weights[member] * (y[at] ?? 0))) : null;
  });
  const bands = places.map((at) => {
    const [weights, value] = [weightsAt(at), values[at]];
    if (!weights || value === null) return null;
    const reaches = members.flatMap(({ y, intervals }, member) => {
      const end = intervals[at]?.[weights[member] * value > 0 ? 0 : 1];
      return end === undefined || y[at] === null ? [] : [weights[member] * (end - y[at])];
    });
    return reaches.length > 0 ? Math.hypot(...reaches) : null;
  });
  const within = places
    .filter((at) => bands[at] !== null)
    .map((at) => Number(Math.abs(values[at] as number) <= (bands[at] as number)));
  return { values, bands, agreement: within.length > 0 ? mean(within) : null };
}

/** A mean and a spread take this many. */
const MANY = 3;

function compared(id: string, members: { name: string; curves: Curves }[]): ComparedQuantity | undefined {
  const { curve: first, ...quantity } = members[0].curves[id];
  const curves = members.map((member) => member.curves[id].curve);
  const x = first.x.filter((place) => curves.every((curve) => covers(curve.x, place)));
  const own = curves.map((curve) => resampled(curve, x));
  const known = x.map((_, at) => own.map(({ y }) => y[at]).filter(isPresent));
  const isMany = members.length >= MANY;
  const ofMany = (statistic: (values: number[]) => number): (number | null)[] | null =>
    isMany ? known.map((values) => (values.length >= MANY ? statistic(values) : null)) : null;
  const weightsOf =
    (member: number) =>
    (at: number): number[] | undefined => {
      if (own[member].y[at] === null || known[at].length < Math.min(MANY, members.length)) return undefined;
      return isMany
        ? own.map(({ y }, other) => (y[at] === null ? 0 : Number(other === member) - 1 / known[at].length))
        : [-1, 1];
    };
  if (known.every(({ length }) => length < Math.min(MANY, members.length))) return undefined;
  return {
    id,
    ...quantity,
    x,
    members: members.map(({ name }, member) => ({
      name,
      ...own[member],
      difference: isMany || member > 0 ? differenceOf(own, weightsOf(member)) : null,
    })),
    mean: ofMany(mean),
    spread: ofMany(sampleStandardDeviation),
  };
}

export async function compare({ members: given, ...settings }: Comparison): Promise<CompareResult> {
  const taken = new Set<string>();
  const members = given.flatMap(({ name: whole, result }) =>
    curvesOf(result).map(({ part, curves }) => {
      const own = oneLine(part ? (given.length > 1 ? `${whole}: ${part}` : part) : whole);
      const name = firstFree(
        (count) => (count > 1 ? `${own} (${count})` : own),
        (one) => taken.has(one),
      );
      taken.add(name);
      return { name, command: result.command, curves };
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
    isCut &&
      !across &&
      `The results cover different bands, and are compared only from ${bandText({ from: x[0], to: x[x.length - 1] })}.`,
  );
  return {
    ...envelope("compare", settings, warnings, []),
    members: members.map(({ name, command }) => ({ name, command })),
    quantities,
  };
}
