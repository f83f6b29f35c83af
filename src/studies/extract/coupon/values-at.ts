/** The quoted values at a frequency between the measured ones. */

import { isPresent, recordOf } from "../../../base/lists.js";
import type { Interval } from "../../../engine/summary.js";
import { angular } from "../../../lines/line.js";
import type { Complex } from "../../../math/complex.js";
import { complex, PARTS } from "../../../math/complex.js";
import { DB_PER_NEPER } from "../../../math/decibels.js";
import { bracket, covers } from "../../../math/grid.js";
import type { QuotedValues } from "../../../measurement/line/quoted-point.js";
import type { ComplexInterval } from "../../../uncertainty/summary.js";
import { COVERAGE_FACTOR } from "../../../uncertainty/summary.js";
import type { Lack, ValuesAt } from "./result.js";

interface Quoted {
  value: number;
  interval: Interval | null;
}

/** Undefined where a point's value is not trusted. */
type QuotedReader = (point: QuotedValues) => Quoted | undefined;

/** A frequency this close to a measured one, as a part of the step, is that one. */
const ON_THE_GRID = 1e-6;

/** The measured points that a frequency is read from, each with its weight on a straight line. */
function neighboursOf(frequencies: number[], frequency: number): { index: number; weight: number }[] {
  const { low, high, part } = bracket(frequencies, frequency);
  if (part < ON_THE_GRID || part > 1 - ON_THE_GRID) return [{ index: part < 0.5 ? low : high, weight: 1 }];
  return [
    { index: low, weight: 1 - part },
    { index: high, weight: part },
  ];
}

/**
 * Neighbouring points share most of their error, so their half-widths are interpolated like the values. What a
 * parabola through a third point would add to the straight line counts as one more sigma.
 */
function interpolated(
  points: QuotedValues[],
  frequency: number,
  neighbours: ReturnType<typeof neighboursOf>,
  read: QuotedReader,
): Quoted {
  const quoted = neighbours.map(({ index }) => read(points[index]) as Quoted);
  const blend = (pick: (one: Quoted) => number): number =>
    quoted.reduce((total, one, at) => total + neighbours[at].weight * pick(one), 0);
  const value = blend((one) => one.value);
  if (quoted.some(({ interval }) => !interval)) return { value, interval: null };
  const [a, b] = neighbours.map(({ index }) => points[index].frequency);
  const bends = (b === undefined ? [] : [neighbours[0].index - 1, neighbours[1].index + 1]).flatMap((index) => {
    const third = points[index] && read(points[index]);
    if (!third) return [];
    const c = points[index].frequency;
    const offLine = third.value - quoted[0].value - ((quoted[1].value - quoted[0].value) * (c - a)) / (b - a);
    return [Math.abs((offLine * (frequency - a) * (frequency - b)) / ((c - a) * (c - b)))];
  });
  // With no third point the bend is unknown, and a quarter of the step between the two stands for it.
  const bend = bends.length > 0 ? Math.max(...bends) : Math.abs(quoted[quoted.length - 1].value - quoted[0].value) / 4;
  const half = Math.hypot(
    blend(({ interval }) => ((interval as Interval)[1] - (interval as Interval)[0]) / 2),
    COVERAGE_FACTOR * bend,
  );
  return { value, interval: [value - half, value + half] };
}

/** One part of a complex value, times a factor. */
function partOf(
  value: Complex | null,
  interval: ComplexInterval | null,
  part: "re" | "im",
  factor = 1,
): Quoted | undefined {
  if (!value) return undefined;
  return {
    value: factor * value[part],
    interval: interval && [factor * interval[part][0], factor * interval[part][1]],
  };
}

export function valuesAt(points: QuotedValues[], frequency: number): ValuesAt {
  const frequencies = points.map((point) => point.frequency);
  const neighbours = neighboursOf(frequencies, frequency);
  const lackOf = (key: "zoReason" | "gammaReason"): Lack | null =>
    covers(frequencies, frequency) && !points[neighbours[1]?.index]?.afterGap
      ? (neighbours.map(({ index }) => points[index][key]).find(isPresent) ?? null)
      : "outside-sweep";
  const reasons = { zoReason: lackOf("zoReason"), gammaReason: lackOf("gammaReason") };
  const real = (key: keyof typeof reasons, read: QuotedReader): Quoted | null =>
    reasons[key]
      ? null
      : interpolated(points, frequency, neighbours, (point) => (point[key] ? undefined : read(point)));
  const whole = (key: keyof typeof reasons, name: "zo" | "ereff"): [Complex | null, ComplexInterval | null] => {
    const { re, im } = recordOf(PARTS, (part) =>
      real(key, (point) => partOf(point[name], point[`${name}Interval`], part)),
    );
    if (!re || !im) return [null, null];
    return [complex(re.value, im.value), re.interval && im.interval && { re: re.interval, im: im.interval }];
  };
  const [zo, zoInterval] = whole("zoReason", "zo");
  const [ereff, ereffInterval] = whole("gammaReason", "ereff");
  const delay = real("gammaReason", (point) =>
    partOf(point.gamma, point.gammaInterval, "im", 1 / angular(point.frequency)),
  );
  const loss = real("gammaReason", (point) => partOf(point.gamma, point.gammaInterval, "re", DB_PER_NEPER));
  return {
    frequency,
    zo,
    zoInterval,
    ereff,
    ereffInterval,
    delay: delay?.value ?? null,
    delayInterval: delay?.interval ?? null,
    loss: loss?.value ?? null,
    lossInterval: loss?.interval ?? null,
    ...reasons,
  };
}
