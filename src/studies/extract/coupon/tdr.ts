/** The TDR impedance of a measured line, and what limits it. */

import { isPresent, maxBy } from "../../../base/lists.js";
import { hertz, metres, sentences, withUnit } from "../../../base/text.js";
import type { Interval } from "../../../engine/summary.js";
import { MIN_POINTS_OF_A_CURVE } from "../../../measurement/judgements.js";
import type { QuotedValues } from "../../../measurement/line/quoted-point.js";
import type { QuotedSamples } from "../../../measurement/line/tdr/causal-line.js";
import type { TdrReading, TdrSetup } from "../../../measurement/line/tdr/trace.js";
import { traceOf } from "../../../measurement/line/tdr/trace.js";
import { COVERAGE_FACTOR } from "../../../uncertainty/summary.js";
import type { TdrResult } from "./result.js";

/** The trace ends where it reaches this many times the TDR's impedance, or the reading if that is more. */
const OFF_SCALE = 4;
/** IPC-TM-650 2.5.5.7, 4.1.2, wants the line four times as long as the TDR resolves: a round trip of four rise times. */
const MIN_ROUND_TRIP = 4;

export function tdrOf(line: QuotedSamples, points: QuotedValues[], setup: TdrSetup, hasIntervals: boolean): TdrResult {
  const samples = line.zo;
  if (samples.length < MIN_POINTS_OF_A_CURVE) {
    const doubts = points.map(({ zoReason, gammaReason }) => zoReason ?? gammaReason).filter(isPresent);
    const commonest = maxBy([...new Set(doubts)], (doubt) => doubts.filter((other) => other === doubt).length);
    const nothing = {
      impedance: null,
      interval: null,
      resolved: false,
      band: null,
      roundTrip: null,
      zone: null,
      trace: [],
    };
    return { ...setup, ...nothing, reason: commonest ?? "unavailable" };
  }
  const { roundTrip, zone, mean, times, readings } = traceOf(line, setup);
  const quoted = ({ impedance, sigma }: TdrReading): { impedance: number; interval: Interval | null } => ({
    impedance,
    interval: hasIntervals ? [impedance - COVERAGE_FACTOR * sigma, impedance + COVERAGE_FACTOR * sigma] : null,
  });
  const highest = OFF_SCALE * Math.max(setup.reference, mean.impedance);
  const end = readings.findIndex(({ impedance }) => !(impedance > 0 && impedance < highest));
  return {
    ...setup,
    ...quoted(mean),
    reason: null,
    resolved: roundTrip >= MIN_ROUND_TRIP * setup.riseTime,
    band: { from: samples[0].frequency, to: samples[samples.length - 1].frequency },
    roundTrip,
    zone,
    trace: readings.slice(0, end < 0 ? undefined : end).map((reading, at) => ({ time: times[at], ...quoted(reading) })),
  };
}

/** An edge's spectrum matters up to this frequency times its rise time, where about half its amplitude is left. */
const KNEE = 0.5;

export function tdrWarnings({ length, riseTime, band, roundTrip, resolved }: TdrResult): string[] {
  if (!band || !roundTrip) return [];
  const edge = withUnit(riseTime, "s");
  return sentences(
    band.to * riseTime < KNEE &&
      `The sweep is too narrow for a TDR rise time of ${edge}: that needs Zo up to ${hertz(KNEE / riseTime)}, and it is trusted up to ${hertz(band.to)}. The start of the trace is extrapolated. Sweep higher, or use a rise time of at least ${withUnit(KNEE / band.to, "s")}.`,
    !resolved &&
      `A line of ${metres(length)} is too short for a TDR rise time of ${edge}, so the edges reach into the zone and move the reading. Use a length of at least ${withUnit((length * MIN_ROUND_TRIP * riseTime) / roundTrip, "m")}, or a faster edge.`,
  );
}
