/** When the lines do not fit together, tries the usual mistakes to name the likely file or setting. */

import { median } from "simple-statistics";
import { indices, largest, minBy, smallest, thinned } from "../../base/lists.js";
import { listed, metres, sentences, significant } from "../../base/text.js";
import { phaseMisfit } from "../../calibration/phase-wraps.js";
import { noiseWithBestSwitchTerms, reciprocityOf } from "../../calibration/reciprocity.js";
import { fileName } from "../../formats/file-system.js";
import { effectivePermittivity } from "../../lines/line.js";
import { abs, isFiniteComplex } from "../../math/complex.js";
import type { SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { linesAt, type MeasuredPoint } from "./measurement.js";
import { MOST_NOISE } from "./outliers.js";
import {
  GROSS_MISFIT,
  offsetsOf,
  pick,
  type SolvedPoint,
  type Sweep,
  solveSweep,
  typicalMisfit,
  wavesOf,
} from "./solve.js";

/** A residual this large, relative to the signal, is more than good probing and noise explain. */
const POOR_FIT = 0.03;
/** Any change with some freedom helps a little. One is named only if it shrinks the residual this many times. */
const TELLING = 3;
/** The best remedy is named only if every other leaves this many times its residual. */
const STANDS_OUT = 2;
/** A residual under this is the rounding of the files' digits. */
const EXACT = 1e-6;
/** Each suspect is tried on this many frequencies. */
const SAMPLE = 21;
/** Exchanges grow as the square of the lines, so they are tried up to this many. */
const MOST_TO_EXCHANGE = 12;

export function sweepOf(kit: Kit, points: MeasuredPoint[], ereff: number | undefined): Sweep {
  return {
    readings: points.map((point) => ({ frequency: point.frequency, lines: linesAt(point, kit.corrected) })),
    lengths: kit.lines.map(({ length }) => length),
    corrected: kit.corrected,
    trustEreff: kit.trustEreff,
    noise: kit.noise,
    ereff,
  };
}

/** The length at which a line's phase fits the γ of the others, if one does. */
function apparentLength(sweep: Sweep, line: number, others: SolvedPoint[]): number | undefined {
  const [waves, gammas] = [wavesOf(sweep), others.map(({ gamma }) => gamma)];
  const misfit = (length: number): number => phaseMisfit(waves, offsetsOf(sweep.lengths.with(line, length)), gammas);
  let [best, step] = [1.5 * largest(sweep.lengths), largest(sweep.lengths) / 100];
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

const misfitWith = (sweep: Sweep): number => typicalMisfit(solveSweep(sweep).points);
const shrinking = (from: number, to: number): string =>
  Number.isFinite(from) ? ` from ${significant(from, 2)} to ${significant(to, 2)}` : ` to ${significant(to, 2)}`;

/** Switch terms show in S12/S21, which contacts and lengths do not touch, so they are judged by that alone. */
function switchTermFault(kit: Kit, points: MeasuredPoint[], heard: number[]): string | undefined {
  const unevenness = (
    change: (terms: MeasuredPoint["switchTerms"]) => MeasuredPoint["switchTerms"],
    noiseOf = (lines: SParameters[]): number | undefined => reciprocityOf(lines).noise,
  ): number =>
    median(
      points.map((point) => {
        const lines = pick(linesAt({ ...point, switchTerms: change(point.switchTerms) }, kit.corrected), heard);
        const relative = (noiseOf(lines) ?? Infinity) / largest(lines.map(({ s21 }) => abs(s21)));
        return Number.isFinite(relative) ? relative : 1;
      }),
    );
  const given = unevenness((terms) => terms);
  if (given < EXACT) return undefined;
  const remedies: [string, number][] = kit.switchTerms
    ? [
        [
          "The forward and reverse switchTerms seem to be exchanged. Exchanging them",
          unevenness((terms) => terms && [terms[1], terms[0]]),
        ],
        ["The data seem to be free of switch terms already. Removing switchTerms", unevenness(() => undefined)],
      ]
    : [];
  const fitted: [string, number] = [
    kit.switchTerms
      ? "The switchTerms do not suit the data, so check that file. Terms fitted to the lines"
      : "The data seem to hold switch terms: measure them, and add switchTerms. Fitting them to the lines",
    unevenness(() => undefined, noiseWithBestSwitchTerms),
  ];
  const works = ([, after]: [string, number]): boolean => after < given / TELLING;
  const best = minBy(remedies.filter(works), ([, after]) => after) ?? [fitted].find(works);
  return best && `${best[0]} brings the scatter of S12/S21 between the lines${shrinking(given, best[1])}.`;
}

interface Remedy {
  misfit: number;
  verdict(): string;
}

function withoutLine(kit: Kit, given: Sweep, line: number, before: number): Remedy {
  const { lengths, readings } = given;
  const others = solveSweep({
    ...given,
    lengths: lengths.toSpliced(line, 1),
    readings: readings.map(({ frequency, lines }) => ({ frequency, lines: lines.toSpliced(line, 1) })),
  }).points;
  const misfit = typicalMisfit(others);
  return {
    misfit,
    verdict() {
      const fault = `${fileName(kit.lines[line].file)} does not fit the other lines.`;
      const length = Number(apparentLength(given, line, others)?.toPrecision(3));
      const mended = Number.isNaN(length) ? Infinity : misfitWith({ ...given, lengths: lengths.with(line, length) });
      return mended < before / TELLING
        ? `${fault} Its phase suits a length of ${metres(length)}, not ${metres(lengths[line])}. That takes the residual${shrinking(before, mended)}.`
        : `${fault} Leaving it out takes the residual${shrinking(before, misfit)}. Check that it is the right file and was well contacted.`;
    },
  };
}

function withExchange(kit: Kit, given: Sweep, [first, second]: number[], before: number): Remedy {
  const { lengths } = given;
  const misfit = misfitWith({ ...given, lengths: lengths.with(first, lengths[second]).with(second, lengths[first]) });
  const names = listed([first, second].map((line) => fileName(kit.lines[line].file)));
  return {
    misfit,
    verdict: () =>
      `The lengths of ${names} seem to be exchanged. Exchanging them takes the residual${shrinking(before, misfit)}.`,
  };
}

/** `undecided` is an ε_eff that fits, if the wraps could not be chosen and there is no solution. */
export function diagnose(kit: Kit, measured: MeasuredPoint[], solved: SolvedPoint[], undecided?: number): string[] {
  const heard = solved.filter(({ gamma, enough }) => enough && isFiniteComplex(gamma));
  const points = thinned(heard.length > 0 ? measured.filter((_, at) => solved[at].enough) : measured, SAMPLE);
  const all = indices(kit.lines.length);
  const mostlyHeard = all.filter((line) => heard.filter(({ used }) => used.includes(line)).length >= heard.length / 2);
  const ofSwitchTerms = (!kit.corrected || kit.switchTerms) && switchTermFault(kit, points, mostlyHeard);
  if (ofSwitchTerms) return [ofSwitchTerms];

  const middle = heard[heard.length >> 1];
  const given = sweepOf(
    kit,
    points,
    kit.ereff ?? (middle ? Math.abs(effectivePermittivity(middle.gamma, middle.frequency).re) : undecided),
  );
  // A remedy is compared with the kit as it is, on the same points and from the same guess.
  const misfit = Math.min(misfitWith(given), typicalMisfit(thinned(heard, SAMPLE)));
  if (misfit < MOST_NOISE) return [];
  const { lengths } = given;
  const pairs =
    misfit > POOR_FIT && lengths.length <= MOST_TO_EXCHANGE
      ? all.flatMap((a) => all.slice(a + 1).map((b) => [a, b]))
      : [];
  const remedies = [
    // With three lines, any two fit, so leaving one out shows nothing.
    ...all
      .filter((at) => new Set(lengths.toSpliced(at, 1)).size > 2)
      .map((line) => withoutLine(kit, given, line, misfit)),
    ...pairs.map((pair) => withExchange(kit, given, pair, misfit)),
  ];
  const best = minBy(
    remedies.filter((remedy) => remedy.misfit < Math.min(misfit / TELLING, GROSS_MISFIT)),
    (remedy) => remedy.misfit,
  );
  // Ordinary scatter also shrinks without its worst line, but then hardly more than without another.
  if (best && remedies.every((other) => other === best || other.misfit > STANDS_OUT * best.misfit))
    return [best.verdict()];
  return sentences(
    Number.isFinite(misfit) &&
      misfit > POOR_FIT &&
      `The lines do not fit one another: the residual is ${significant(misfit, 2)} of the signal. No single file, length or switch term that was tried explains it.`,
  );
}
