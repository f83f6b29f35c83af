/** The smooth Zo of a kit's sweeps: one R + jωL for all of them and for a DC resistance, if they can be one line. */

import { largest, minBy } from "../../base/lists.js";
import { abs, div, ONE } from "../../math/complex.js";
import { standardUncertainty } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { UNCERTAIN } from "../../uncertainty/uncertain.js";
import type { Cause, SweepMismatch } from "../causes.js";
import { BEYOND_DOUBT } from "../judgements.js";
import type { KitSettings } from "../reading/read-kit.js";
import type { CalibratedSweep } from "./calibrated-sweep.js";
import { gammaSamplesOf } from "./calibrated-sweep.js";
import type { SmoothFit, SweepFit } from "./one-zo.js";
import { fitSmoothLine } from "./one-zo.js";
import { uncertainEreffOf } from "./quoted-point.js";
import type { SmoothSeries } from "./smooth-series.js";
import { dcResistanceOf, smoothSeriesOf } from "./smooth-series.js";
import type { SourceName } from "./source-list.js";

/** One sweep's share of the fit. */
export interface SweepSeries {
  fit: SweepFit;
  series?: SmoothSeries;
}

export interface JoinedFit {
  sweeps: SweepSeries[];
  /** The measurement's sources, and then those of the fit. */
  names: SourceName[];
  /** As it was fitted. Left out unless the kit file gives one, and it suits the sweeps. */
  dcResistance?: { value: number; sigma: number };
  causes: Cause[];
}

/** Across a gap, a value may change this many times as fast in ln f as it does within the sweeps beside the gap. */
const FASTER_IN_A_GAP = 2;

/** A sweep's own ε_eff and |Zo| at one frequency, as logarithms with their standard uncertainties. */
interface OwnValues {
  frequency: number;
  ereff: LogValue;
  zo?: LogValue;
}

type LogValue = { value: number; sigma: number };

const logOf = (quantity: Uncertain): LogValue => ({
  value: Math.log(abs(quantity.value)),
  sigma: standardUncertainty(quantity, div(ONE, quantity.value)).re,
});

function readingsOf(sweep: CalibratedSweep, { known }: SmoothFit): OwnValues[] {
  const smooth = known && smoothSeriesOf(known, sweep.uncertainty.names);
  return gammaSamplesOf(sweep).map(({ frequency, gamma }) => {
    const series = smooth?.at(frequency, gamma);
    return {
      frequency,
      ereff: logOf(uncertainEreffOf(gamma, frequency)),
      zo: series && logOf(UNCERTAIN.div(series, gamma)),
    };
  });
}

const nearestTo = (readings: OwnValues[], wanted: number): OwnValues =>
  minBy(readings, ({ frequency }) => Math.abs(frequency - wanted));

/** Compares two sweeps in the middle of their overlap, or at the two ends of the gap between them. */
function contradictionOf(lower: OwnValues[], upper: OwnValues[]): Omit<SweepMismatch, "sweeps"> | undefined {
  if (lower.length === 0 || upper.length === 0) return undefined;
  const meeting = (upper[0].frequency + Math.min(...[lower, upper].map((one) => one[one.length - 1].frequency))) / 2;
  const pair = [lower, upper].map((readings) => nearestTo(readings, meeting));
  const distance = Math.abs(Math.log(pair[1].frequency / pair[0].frequency));
  for (const quantity of ["ereff", "zo"] as const) {
    const [first, second] = pair.map((reading) => reading[quantity]);
    if (!first || !second) continue;
    const slopes = [lower, upper].map((readings, at) => {
      const inside = readings[readings.length >> 1];
      const change = (inside[quantity] as LogValue).value - (pair[at][quantity] as LogValue).value;
      return inside === pair[at] ? 0 : Math.abs(change / Math.log(inside.frequency / pair[at].frequency));
    });
    const allowed = BEYOND_DOUBT * Math.hypot(first.sigma, second.sigma) + FASTER_IN_A_GAP * largest(slopes) * distance;
    if (Math.abs(second.value - first.value) > allowed)
      return {
        quantity,
        frequencies: pair.map(({ frequency }) => frequency),
        values: [first, second].map(({ value }) => Math.exp(value)),
      };
  }
  return undefined;
}

/** A DC resistance that the sweep contradicts would bend the whole fit. `alone` is that of the lowest sweep, without it. */
function dcCausesOf(alone: SmoothFit, given: NonNullable<KitSettings["dcResistance"]>): Cause[] {
  const expected = alone.known && dcResistanceOf(alone.known);
  return expected && Math.abs(given.value - expected.value) > BEYOND_DOUBT * Math.hypot(given.sigma, expected.sigma)
    ? [{ kind: "dc-resistance", given: given.value, expected: expected.value, sigma: expected.sigma }]
    : [];
}

/** `sweeps` are in rising order of their lowest frequencies, and `numbers` count them from 1 as the kit file does. */
export function joinedFitOf(sweeps: CalibratedSweep[], numbers: number[], measured: SourceName[]): JoinedFit {
  const given = sweeps[0]?.measurement.kit.dcResistance;
  const alone = sweeps.map((sweep) => fitSmoothLine([sweep]));
  const readings = sweeps.length > 1 ? sweeps.map((sweep, at) => readingsOf(sweep, alone[at])) : [];
  const mismatches = readings.slice(1).flatMap((upper, at): Cause[] => {
    const found = contradictionOf(readings[at], upper);
    return found ? [{ kind: "not-one-line", sweeps: numbers.slice(at, at + 2), ...found }] : [];
  });
  const ofDc = given ? dcCausesOf(alone[0], given) : [];
  const causes = [...mismatches, ...ofDc];
  const dcResistance = causes.length === 0 ? given : undefined;
  const fits =
    mismatches.length === 0 && (sweeps.length > 1 || dcResistance) ? [fitSmoothLine(sweeps, dcResistance)] : alone;

  let names = measured;
  const parts = fits.flatMap(({ known, sweeps: own }) => {
    const series = known && smoothSeriesOf(known, names);
    names = series?.names ?? names;
    return own.map((fit) => ({ fit, series }));
  });
  return {
    sweeps: parts,
    names,
    dcResistance: dcResistance && fits[0]?.known && dcResistanceOf(fits[0].known),
    causes,
  };
}
