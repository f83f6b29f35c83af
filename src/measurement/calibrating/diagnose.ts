/** When the lines do not fit together, tries the usual mistakes to name the likely file or setting. */

import { median } from "simple-statistics";
import { indices, largest, minBy, smallest, thinned } from "../../base/lists.js";
import { phaseMisfit } from "../../calibration/phase-wraps.js";
import { noiseWithBestSwitchTerms, reciprocityOf } from "../../calibration/reciprocity.js";
import { effectivePermittivity } from "../../lines/line.js";
import { abs, isFiniteComplex } from "../../math/complex.js";
import type { SParameters } from "../../network/two-port.js";
import type { Cause } from "../causes.js";
import { FILE_ROUNDING } from "../judgements.js";
import type { KitSettings } from "../reading/read-kit.js";
import { linesAt, type MeasuredPoint, type Measurement } from "../reading/read-kit.js";
import { MAX_INSTRUMENT_NOISE } from "./outliers.js";
import {
  GROSS_MISFIT,
  type LineSweep,
  offsetsOf,
  pick,
  type SolvedPoint,
  solveSweep,
  typicalMisfit,
  wavesOf,
} from "./solve.js";

/** A residual this large, relative to the signal, is more than good probing and noise explain. */
const POOR_FIT = 0.03;
/** Any change with some freedom helps a little. One is named only if it shrinks the residual this many times. */
const MIN_MISFIT_REDUCTION = 3;
/** The best remedy is named only if every other leaves this many times its residual. */
const MIN_LEAD_OVER_OTHER_REMEDIES = 2;
/** Each suspect is tried on this many frequencies. */
const SAMPLED_FREQUENCIES = 21;
/** Exchanges grow as the square of the lines, so they are tried up to this many. */
const MAX_LINES_TO_EXCHANGE = 12;

export function sweepOf(kit: KitSettings, points: MeasuredPoint[], ereff: number | undefined): LineSweep {
  return {
    frequencies: points.map(({ frequency }) => frequency),
    linesAt: (index) => linesAt(points[index], kit.corrected),
    lengths: kit.lines.map(({ length }) => length),
    corrected: kit.corrected,
    trustEreff: kit.trustEreff,
    noise: kit.noise,
    ereff,
  };
}

/** The length at which a line's phase fits the γ of the others, if one does. */
function apparentLength(sweep: LineSweep, line: number, others: SolvedPoint[]): number | undefined {
  const waves = wavesOf(sweep);
  const gammas = others.map(({ gamma }) => gamma);
  const misfit = (length: number): number => phaseMisfit(waves, offsetsOf(sweep.lengths.with(line, length)), gammas);
  let best = 1.5 * largest(sweep.lengths);
  let step = largest(sweep.lengths) / 100;
  for (const reach of [150, 10, 10]) {
    const centre = best;
    best = minBy(
      indices(2 * reach + 1).map((at) => Math.max(Math.min(0, smallest(sweep.lengths)), centre + (at - reach) * step)),
      misfit,
    );
    step /= 10;
  }
  return misfit(best) < misfit(sweep.lengths[line]) / 10 ? best : undefined;
}

const misfitWith = (sweep: LineSweep): number => typicalMisfit(solveSweep(sweep).points);

type SwitchTermFault = Extract<Cause, { kind: "switch-terms" }>;

/** Switch terms show in S12/S21, which contacts and lengths do not touch, so they are judged by that alone. */
function switchTermFault(
  kit: KitSettings,
  points: MeasuredPoint[],
  linesAboveNoise: number[],
): SwitchTermFault | undefined {
  const ratioScatter = (
    change: (terms: MeasuredPoint["switchTerms"]) => MeasuredPoint["switchTerms"],
    noiseOf = (lines: SParameters[]): number | undefined => reciprocityOf(lines).noise,
  ): number =>
    median(
      points.map((point) => {
        const lines = pick(
          linesAt({ ...point, switchTerms: change(point.switchTerms) }, kit.corrected),
          linesAboveNoise,
        );
        const relative = (noiseOf(lines) ?? Infinity) / largest(lines.map(({ s21 }) => abs(s21)));
        return Number.isFinite(relative) ? relative : 1;
      }),
    );
  const given = ratioScatter((terms) => terms);
  if (given < FILE_ROUNDING) return undefined;
  const tried = (fault: SwitchTermFault["fault"], after: number): SwitchTermFault => ({
    kind: "switch-terms",
    fault,
    before: given,
    after,
  });
  const remedies = kit.switchTerms
    ? [
        tried(
          "exchanged",
          ratioScatter((terms) => terms && [terms[1], terms[0]]),
        ),
        tried(
          "not-needed",
          ratioScatter(() => undefined),
        ),
      ]
    : [];
  const fitted = tried(
    kit.switchTerms ? "unsuitable" : "missing",
    ratioScatter(() => undefined, noiseWithBestSwitchTerms),
  );
  const works = ({ after }: SwitchTermFault): boolean => after < given / MIN_MISFIT_REDUCTION;
  return minBy(remedies.filter(works), ({ after }) => after) ?? [fitted].find(works);
}

interface KitRemedy {
  misfit: number;
  cause(): Cause;
}

function withoutLine(name: string, given: LineSweep, line: number, before: number): KitRemedy {
  const { lengths } = given;
  const others = solveSweep({
    ...given,
    lengths: lengths.toSpliced(line, 1),
    linesAt: (index) => given.linesAt(index).toSpliced(line, 1),
  }).points;
  const misfit = typicalMisfit(others);
  return {
    misfit,
    cause() {
      const length = Number(apparentLength(given, line, others)?.toPrecision(3));
      const withThatLength = Number.isNaN(length)
        ? Infinity
        : misfitWith({ ...given, lengths: lengths.with(line, length) });
      return withThatLength < before / MIN_MISFIT_REDUCTION
        ? { kind: "wrong-length", name, stated: lengths[line], apparent: length, before, after: withThatLength }
        : { kind: "line-misfit", name, before, after: misfit };
    },
  };
}

function withExchange(names: string[], given: LineSweep, [first, second]: number[], before: number): KitRemedy {
  const { lengths } = given;
  const misfit = misfitWith({ ...given, lengths: lengths.with(first, lengths[second]).with(second, lengths[first]) });
  return {
    misfit,
    cause: () => ({ kind: "lengths-exchanged", names: [names[first], names[second]], before, after: misfit }),
  };
}

/** `undecided` is an ε_eff that fits, if the wraps could not be chosen and there is no solution. */
export function diagnose({ kit, points: measured }: Measurement, solved: SolvedPoint[], undecided?: number): Cause[] {
  const pointsAboveNoise = solved.filter(({ gamma, enough }) => enough && isFiniteComplex(gamma));
  const points = thinned(
    pointsAboveNoise.length > 0 ? measured.filter((_, at) => solved[at].enough) : measured,
    SAMPLED_FREQUENCIES,
  );
  const all = indices(kit.lines.length);
  const lineNames = kit.lines.map(({ file }) => file);
  const linesAboveNoise = all.filter(
    (line) => pointsAboveNoise.filter(({ used }) => used.includes(line)).length >= pointsAboveNoise.length / 2,
  );
  const ofSwitchTerms = (!kit.corrected || kit.switchTerms) && switchTermFault(kit, points, linesAboveNoise);
  if (ofSwitchTerms) return [ofSwitchTerms];

  const middle = pointsAboveNoise[pointsAboveNoise.length >> 1];
  const given = sweepOf(
    kit,
    points,
    kit.ereff ?? (middle ? Math.abs(effectivePermittivity(middle.gamma, middle.frequency).re) : undecided),
  );
  // A remedy is compared with the kit as it is, on the same points and from the same guess.
  const misfit = Math.min(misfitWith(given), typicalMisfit(thinned(pointsAboveNoise, SAMPLED_FREQUENCIES)));
  if (misfit < MAX_INSTRUMENT_NOISE) return [];
  const { lengths } = given;
  const pairs =
    misfit > POOR_FIT && lengths.length <= MAX_LINES_TO_EXCHANGE
      ? all.flatMap((a) => all.slice(a + 1).map((b) => [a, b]))
      : [];
  const remedies = [
    // With three lines, any two fit, so leaving one out shows nothing.
    ...all
      .filter((at) => new Set(lengths.toSpliced(at, 1)).size > 2)
      .map((line) => withoutLine(lineNames[line], given, line, misfit)),
    ...pairs.map((pair) => withExchange(lineNames, given, pair, misfit)),
  ];
  const best = minBy(
    remedies.filter((remedy) => remedy.misfit < Math.min(misfit / MIN_MISFIT_REDUCTION, GROSS_MISFIT)),
    (remedy) => remedy.misfit,
  );
  // Ordinary scatter also shrinks without its worst line, but then hardly more than without another.
  if (best && remedies.every((other) => other === best || other.misfit > MIN_LEAD_OVER_OTHER_REMEDIES * best.misfit))
    return [best.cause()];
  return Number.isFinite(misfit) && misfit > POOR_FIT ? [{ kind: "unexplained-misfit", misfit }] : [];
}
