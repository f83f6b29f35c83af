/** When the lines do not fit together, tries the usual mistakes to name the likely file or setting. */
import { basename } from "node:path";
import { indices, largest, minBy, thinned } from "../../base/lists.js";
import { metres, significant } from "../../base/text.js";
import { phaseMisfit } from "../../calibration/phase-wraps.js";
import { effectivePermittivity } from "../../lines/line.js";
import { isFiniteComplex } from "../../math/complex.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { linesAt, type MeasuredPoint } from "./measurement.js";
import { offsetsOf, type SolvedPoint, type Sweep, solveSweep, typicalMisfit, wavesOf } from "./solve.js";

/** A residual this large, relative to the signal, is more than probing and noise explain. */
const POOR_FIT = 0.03;
/** Leaving a line out always helps a little, so it must shrink the residual more than changing a setting must. */
const [TELLING_LINE, TELLING_SETTING] = [3, 1.15];

/** Each suspect is tried on this many frequencies. */
const SAMPLE = 21;

interface Suspect {
  sweep: Sweep;
  /** It is named only if mending it shrinks the residual this many times. */
  telling: number;
  /** The verdict, given the solution with the mistake mended. */
  explain(mended: SolvedPoint[]): string;
}

/** The length at which a line's phase fits the γ of the others, if one does. */
function apparentLength(sweep: Sweep, line: number, others: SolvedPoint[]): number | undefined {
  const [waves, gammas] = [wavesOf(sweep), others.map(({ gamma }) => gamma)];
  const misfit = (length: number): number => phaseMisfit(waves, offsetsOf(sweep.lengths.with(line, length)), gammas);
  let [best, step] = [1.5 * largest(sweep.lengths), largest(sweep.lengths) / 100];
  for (const reach of [150, 10, 10]) {
    const centre = best;
    best = minBy(
      indices(2 * reach + 1).map((at) => Math.max(0, centre + (at - reach) * step)),
      misfit,
    );
    step /= 10;
  }
  return misfit(best) < misfit(sweep.lengths[line]) / 10 ? best : undefined;
}

export function diagnose(kit: Kit, measured: MeasuredPoint[], solved: SolvedPoint[]): string[] {
  const points = thinned(measured, SAMPLE);
  const known = solved.filter(({ gamma }) => isFiniteComplex(gamma));
  const middle = known[known.length >> 1];
  const sweepOf = (change: (point: MeasuredPoint) => MeasuredPoint): Sweep => ({
    readings: points.map(change).map((point) => ({ frequency: point.frequency, lines: linesAt(point, kit.corrected) })),
    lengths: kit.lines.map(({ length }) => length),
    corrected: kit.corrected,
    trustEreff: kit.trustEreff,
    ereff: kit.ereff ?? (middle && Math.abs(effectivePermittivity(middle.gamma, middle.frequency).re)),
  });
  const given = sweepOf((point) => point);
  const misfit = solved.length > 0 ? typicalMisfit(thinned(solved, SAMPLE)) : Infinity;
  if (misfit < 1e-6) return [];
  const { lengths, readings } = given;
  const all = indices(lengths.length);
  const name = (line: number): string => basename(kit.lines[line].file);

  const suspects: Suspect[] = [];
  // With three lines, any two fit, so leaving one out shows nothing.
  for (const line of all.filter((at) => new Set(lengths.toSpliced(at, 1)).size > 2)) {
    suspects.push({
      sweep: {
        ...given,
        lengths: lengths.toSpliced(line, 1),
        readings: readings.map(({ frequency, lines }) => ({ frequency, lines: lines.toSpliced(line, 1) })),
      },
      telling: TELLING_LINE,
      explain(mended) {
        const length = apparentLength(given, line, mended);
        return `${name(line)} does not fit the other lines. ${length === undefined ? "Check that it is the right file and was well contacted" : `Its phase suits a length of ${metres(Number(length.toPrecision(3)))}, not ${metres(lengths[line])}`}.`;
      },
    });
  }
  for (const [first, second] of misfit > POOR_FIT && lengths.length <= 12
    ? all.flatMap((a) => all.slice(a + 1).map((b) => [a, b]))
    : []) {
    const exchanged = lengths.with(first, lengths[second]).with(second, lengths[first]);
    suspects.push({
      sweep: { ...given, lengths: exchanged },
      telling: TELLING_LINE,
      explain: () => `The lengths of ${name(first)} and ${name(second)} seem to be exchanged.`,
    });
  }
  if (kit.switchTerms) {
    suspects.push(
      {
        sweep: sweepOf((point) => ({
          ...point,
          switchTerms: point.switchTerms?.toReversed() as MeasuredPoint["switchTerms"],
        })),
        telling: TELLING_SETTING,
        explain: () => "The forward and reverse switchTerms seem to be exchanged.",
      },
      {
        sweep: sweepOf((point) => ({ ...point, switchTerms: undefined })),
        telling: TELLING_SETTING,
        explain: () => "The lines fit better without switchTerms, so they may be corrected for them already.",
      },
    );
  }

  const trials = suspects.map((suspect) => {
    const mended = solveSweep(suspect.sweep).points;
    return { suspect, mended, misfit: typicalMisfit(mended) };
  });
  const best = minBy(
    trials.filter((trial) => trial.misfit < Math.min(misfit / trial.suspect.telling, 5 * POOR_FIT)),
    (trial) => trial.misfit,
  );
  if (best) {
    const gain = Number.isFinite(misfit)
      ? ` Mending that takes the residual from ${significant(misfit, 2)} to ${significant(best.misfit, 2)}.`
      : "";
    return [best.suspect.explain(best.mended) + gain];
  }
  if (solved.length === 0) return [];
  if (!kit.corrected && !kit.switchTerms) {
    return [
      `The data are raw and have no switch terms, which may be why the residual is ${significant(misfit, 2)} of the signal. Unless the analyzer has removed them, add switchTerms.`,
    ];
  }
  if (misfit <= POOR_FIT) return [];
  const settings = kit.switchTerms
    ? "the lengths and the switchTerms file"
    : "the lengths and, if the data are raw, add switchTerms";
  return [
    `The lines do not fit one another: the residual is ${significant(misfit, 2)} of the signal, and no single file explains it. Check ${settings}.`,
  ];
}
