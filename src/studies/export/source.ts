/** The line to export: from a scenario, a measurement or a fit. */

import { bandsText, bandsWhere } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { sentences } from "../../base/text.js";
import { lacksZo, MISSING_ZO, pairModeOf } from "../../lines/index.js";
import type { LineConstants, LineConstantsAt } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { relativeGap, ZERO } from "../../math/complex.js";
import { distinctPoints, gapsIn } from "../../measurement/line/joined-points.js";
import { usualReference } from "../../measurement/reading/pair.js";
import { USUAL_REFERENCE } from "../../network/conversion.js";
import type { Mode } from "../../network/modes.js";
import type { LinePoint } from "../../scenario/line-model.js";
import { lineOf } from "../../scenario/line-model.js";
import type { Scenario } from "../../scenario/schema.js";
import { refuseAt } from "../../scenario/settings.js";
import { fromStored } from "../../uncertainty/covariance.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";
import { sigmasOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { ExtractResult } from "../extract/result.js";

import type { FitResult } from "../fit/result.js";
import { constantsOf } from "../fit/search.js";

export interface LineSource {
  /** In words, as in "the measurement". */
  name: string;
  title?: string;
  /** At the frequencies that a Touchstone file lists. */
  points: LinePoint[];
  /** R at DC in Ω/m, if it was measured. */
  dcResistance?: number;
  /** A model has values between those too. */
  model?: LineConstantsAt;
  length?: number;
  reference: number;
  /** Of a pair. */
  mode?: Mode;
  /** A measurement's values with their uncertainty, at each of its points. */
  uncertain?: LineConstants<Uncertain>[];
  /** What the stated error leaves out. */
  caveat?: string;
  warnings: string[];
}

export function scenarioSource(scenario: Scenario): LineSource {
  if (lacksZo(scenario.line)) refuseAt(scenario, ["line", "zo"], MISSING_ZO);
  const { title, reference, line } = scenario;
  return {
    name: "the scenario's line",
    title,
    ...lineOf(scenario),
    length: line.length,
    mode: pairModeOf(line),
    reference: reference.im === 0 ? reference.re : USUAL_REFERENCE,
  };
}

/**
 * A measured line, with its quoted Zo. A result from before there was one gives its broadband estimate, since its
 * comparison may imply a negative R or G.
 */
export function measuredSource(result: ExtractResult, place: string): LineSource {
  const { scenario, pair, lines } = result;
  const points = distinctPoints(result.points).map((point) => {
    const { zo, interval, trusted } = result.upgraded?.lacked.includes("bench")
      ? (point.estimators[lines.length > 1 ? "broadband" : "conventional"] ?? {})
      : { zo: point.zo, interval: point.zoInterval, trusted: point.zoTrusted };
    return { ...point, zo, zoInterval: interval, zoTrusted: trusted };
  });
  if (points.every(({ zoTrusted }) => zoTrusted === undefined))
    refuse(place, 'This result is from a release that quoted no Zo. Run "zolab extract" again.');
  const usable = points.filter(({ gammaTrusted, zoTrusted }) => gammaTrusted && zoTrusted);
  if (usable.length === 0)
    refuse(place, "A model of a measurement rests on its Zo, which is trusted nowhere. Its report says why.");
  const inside = points.filter(
    ({ frequency }) => frequency >= usable[0].frequency && frequency <= usable[usable.length - 1].frequency,
  );
  const kept = new Set(usable);
  const gaps = bandsWhere(inside, (point) => !kept.has(point));
  const stored = (value: Complex, interval?: ComplexInterval | null): { value: Complex; sigmas: Complex } => ({
    value,
    sigmas: interval ? sigmasOf(value, interval) : ZERO,
  });
  const uncertain = usable.map((point) => {
    const values = [stored(point.gamma as Complex, point.gammaInterval), stored(point.zo as Complex, point.zoInterval)];
    const [gamma, zo] = fromStored(values, point.correlations ?? []);
    return { gamma, zo };
  });
  return {
    name: "the measurement",
    title: scenario.title,
    points: usable.map(({ frequency, gamma, zo }) => ({
      frequency,
      gamma: gamma as Complex,
      zo: zo as Complex,
    })),
    dcResistance: result.dcResistance?.value,
    reference: usualReference(pair),
    mode: pair?.mode,
    ...(scenario.trials > 0 && lines.length > 1
      ? { uncertain }
      : { caveat: "The measurement has no intervals, so its own error is not included." }),
    warnings: sentences(
      gaps.length > 0 && `The measurement is not trusted at ${bandsText(gaps)}, so the model is not checked there.`,
      gapsIn(inside).length > 0 && `No sweep covers ${bandsText(gapsIn(inside))}, so the model is not checked there.`,
    ),
  };
}

/** A stored fit whose γ differs from today's model by more than this was made with another one, as with a real roughness factor. */
const MAX_MODEL_CHANGE = 1e-4;

export function fittedSource({ line, points, scenario, fits, pair }: FitResult): LineSource {
  const model = constantsOf(line);
  return {
    name: "the fitted line",
    title: scenario.title,
    points: points.filter(({ gamma, zo }) => gamma || zo).map(({ frequency }) => ({ frequency, ...model(frequency) })),
    model,
    reference: usualReference(pair),
    mode: pair?.mode ?? pairModeOf(line),
    caveat:
      "The uncertainty of the fitted values is not included. An export of the extraction states that of the measurement.",
    warnings: sentences(
      !fits && "The fitted line did not fit its measurement.",
      points.some((point) => (relativeGap(point.model.gamma, model(point.frequency).gamma) ?? 0) > MAX_MODEL_CHANGE) &&
        'This line model has been corrected since the fit was made, so its values no longer match the measurement. Run "zolab fit" again.',
    ),
  };
}
