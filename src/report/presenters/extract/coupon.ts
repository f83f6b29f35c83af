/** A coupon's answer: the verdict, the TDR impedance, and the values at named frequencies. */

import { bandText } from "../../../base/bands.js";
import { isPresent } from "../../../base/lists.js";
import { capitalized, counted, hertz, listed, sentences, significant, withUnit } from "../../../base/text.js";
import { withInterval } from "../../../base/uncertain-text.js";
import { abs, PARTS } from "../../../math/complex.js";
import { DB_PER_NEPER } from "../../../math/decibels.js";
import { usualReference } from "../../../measurement/reading/pair.js";
import { lossUnitOf } from "../../../schema/display.js";
import { unitFactor } from "../../../schema/units.js";
import type { Lack, SpecCheck, ValuesAt } from "../../../studies/extract/coupon/result.js";
import type { ExtractResult } from "../../../studies/extract/result.js";
import type { KeyFigure, Table } from "../../presenter.js";
import { tdrSetupText } from "./tdr.js";
import { DOUBT_TEXTS } from "./trust.js";
import { alphaText } from "./values.js";

/** Finishes "… since". */
const lackText = (lack: Lack): string =>
  lack === "outside-sweep" ? "the sweep does not reach that far" : DOUBT_TEXTS[lack];

const lossNumber = (result: ExtractResult, loss: number, interval?: number[] | null): string =>
  alphaText(
    result,
    loss / DB_PER_NEPER,
    interval?.map((end) => end / DB_PER_NEPER),
  );

const unitOf = ({ scenario }: ExtractResult, { quantity }: SpecCheck): string =>
  quantity === "loss" ? lossUnitOf(scenario).unit : "Ω";

const subjectOf = ({ quantity, frequency }: SpecCheck): string =>
  quantity === "tdr" ? "the TDR impedance" : `${quantity === "zo" ? "Re Zo" : "the loss"} at ${hertz(frequency ?? 0)}`;

function measuredText(result: ExtractResult, check: SpecCheck): string | undefined {
  const { quantity, value, interval } = check;
  if (value === null) return undefined;
  return `${quantity === "loss" ? lossNumber(result, value, interval) : withInterval(value, interval)} ${unitOf(result, check)}`;
}

function limitText(result: ExtractResult, check: SpecCheck): string {
  const perUnit = check.quantity === "loss" ? DB_PER_NEPER * lossUnitOf(result.scenario).factor : 1;
  const [min, max] = [check.min, check.max].map((limit) => limit !== null && significant(limit / perUnit, 5));
  return `${min && max ? `${min} to ${max}` : min ? `at least ${min}` : `at most ${max}`} ${unitOf(result, check)}`;
}

function checkText(result: ExtractResult, check: SpecCheck): string {
  if (check.reason) return `${subjectOf(check)} is not known, since ${lackText(check.reason)}`;
  const state = `${subjectOf(check)} is ${measuredText(result, check)}, and must be ${limitText(result, check)}`;
  if (check.verdict !== "undecided") return state;
  if (check.quantity === "tdr" && !result.tdr?.resolved) return `${state}, but the line is too short for the rise time`;
  return `${state}, ${check.interval ? "so its 95 % interval reaches across a limit" : "but it has no interval to judge it by"}`;
}

/** More checks than this would bury the verdict. Its table has them all. */
const MAX_NAMED_CHECKS = 3;

function verdictFinding(result: ExtractResult): string | undefined {
  const { spec } = result;
  if (!spec) return undefined;
  const { verdict, checks } = spec;
  const deciding = checks.filter((check) => check.verdict === verdict);
  if (verdict === "pass" && checks.length > MAX_NAMED_CHECKS)
    return `Pass: all ${checks.length} values are within their limits, with their whole 95 % intervals.`;
  const more = deciding.length - MAX_NAMED_CHECKS;
  const named = deciding.slice(0, MAX_NAMED_CHECKS).map((check) => checkText(result, check));
  return `${capitalized(verdict)}: ${[...named, ...(more > 0 ? [`and so on for ${counted(more, "more value")}`] : [])].join("; ")}.`;
}

function tdrFinding({ tdr, scenario }: ExtractResult): string | undefined {
  if (!tdr) return undefined;
  return tdr.impedance === null
    ? `There is no TDR impedance: too little of Zo is trusted, since ${lackText(tdr.reason ?? "unavailable")}.`
    : `A TDR would read ${withInterval(tdr.impedance, tdr.interval)} Ω ${tdrSetupText(tdr, scenario)}.`;
}

function valuesFinding(result: ExtractResult, values: ValuesAt): string {
  const { frequency, zo, zoInterval, ereff, ereffInterval, loss, lossInterval } = values;
  const known = sentences(
    zo && `Re Zo is ${withInterval(zo.re, zoInterval?.re)} Ω`,
    ereff && `ε_eff is ${withInterval(ereff.re, ereffInterval?.re)}`,
    loss !== null && `the loss is ${lossNumber(result, loss, lossInterval)} ${lossUnitOf(result.scenario).unit}`,
  );
  return `At ${hertz(frequency)}, ${listed(known)}.`;
}

/** Each reason once, with the frequencies that it leaves without a value. */
function lackFindings({ at = [], rlgcFrom }: ExtractResult): string[] {
  const findings = (what: string, lackOf: (values: ValuesAt) => Lack | null): string[] =>
    [...new Set(at.map(lackOf).filter(isPresent))].map((lack) => {
      const where = at.filter((values) => lackOf(values) === lack).map(({ frequency }) => hertz(frequency));
      return `There ${what} at ${listed(where)}, since ${lackText(lack)}.`;
    });
  return [
    ...findings("are no values", ({ gammaReason }) => gammaReason),
    ...findings("is no Zo", ({ gammaReason, zoReason }) => (gammaReason || !rlgcFrom ? null : zoReason)),
  ];
}

/** Empty unless the kit file has `at`, `tdr` or `spec`. */
export function couponFindings(result: ExtractResult): string[] {
  const { at = [], tdr, spec, scenario } = result;
  const first = at.find(({ zo, ereff }) => zo || ereff);
  const judgesZo = spec?.checks.some(({ quantity, verdict }) => quantity !== "loss" && verdict !== "undecided");
  return sentences(
    verdictFinding(result),
    tdrFinding(result),
    first && !spec && !tdr && valuesFinding(result, first),
    judgesZo &&
      !scenario.referenceSigma &&
      `The verdict takes the analyzer's reference impedance as exact. Give referenceSigma to allow for its calibration: 0.5 % is ${significant(usualReference(result.pair) / 200)} ohm here.`,
    ...lackFindings(result),
  );
}

/** The table has the rest. */
const MAX_KEY_FIGURES = 5;

export function couponKeyFigures(result: ExtractResult): KeyFigure[] {
  const { at = [], tdr } = result;
  const { unit } = lossUnitOf(result.scenario);
  const zoFigures = at.flatMap(({ frequency, zo, zoInterval }) =>
    zo ? [{ label: `Re Zo at ${hertz(frequency)}`, value: `${withInterval(zo.re, zoInterval?.re)} Ω` }] : [],
  );
  return [
    ...(tdr?.impedance
      ? [{ label: "TDR impedance", value: `${withInterval(tdr.impedance, tdr.interval)} Ω` }]
      : zoFigures.slice(0, 1)),
    ...at.flatMap(({ frequency, loss, lossInterval }) =>
      loss === null
        ? []
        : [{ label: `Loss at ${hertz(frequency)}`, value: `${lossNumber(result, loss, lossInterval)} ${unit}` }],
    ),
  ].slice(0, MAX_KEY_FIGURES);
}

function valuesTable(result: ExtractResult, at: ValuesAt[]): Table {
  const { unit } = lossUnitOf(result.scenario);
  const per = unit.replace("dB/", "");
  const inPicoseconds = (delay: number): number => 1e12 * delay * (unitFactor(per, "length") as number);
  const parts = result.rlgcFrom ? PARTS : [];
  return {
    title: `At the named frequencies${result.bands ? ", with 95 % intervals" : ""}`,
    header: [
      "Frequency",
      ...parts.map((part) => `${capitalized(part)} Zo (Ω)`),
      "ε_eff",
      `Delay (ps/${per})`,
      `Loss (${unit})`,
    ],
    rows: at.map(
      ({ frequency, zo, zoInterval, ereff, ereffInterval, delay, delayInterval, loss, lossInterval, gammaReason }) =>
        [
          hertz(frequency),
          ...parts.map((part) => zo && withInterval(zo[part], zoInterval?.[part], abs(zo))),
          ereff && withInterval(ereff.re, ereffInterval?.re),
          delay !== null && withInterval(inPicoseconds(delay), delayInterval?.map(inPicoseconds)),
          loss !== null && lossNumber(result, loss, lossInterval),
        ].map((text) => text || (gammaReason === "outside-sweep" ? "not measured" : "not trusted")),
    ),
  };
}

export function couponTables(result: ExtractResult): Table[] {
  const { at, spec } = result;
  const checks = spec && {
    title: "The limits of the spec",
    header: ["Value", "Measured", "Must be", "Verdict"],
    rows: spec.checks.map((check) => [
      capitalized(subjectOf(check).replace(/^the /, "")),
      measuredText(result, check) ?? "not known",
      limitText(result, check),
      check.verdict,
    ]),
  };
  return [...(at ? [valuesTable(result, at)] : []), ...(checks ? [checks] : [])];
}

export const couponNotes = ({ at, tdr, spec }: ExtractResult): string[] =>
  sentences(
    tdr?.zone &&
      tdr.band &&
      `The TDR impedance is that of the mean reflection from ${withUnit(tdr.zone[0], "s")} to ${withUnit(tdr.zone[1], "s")}, which is 30 to 70 % of the round trip, after IPC-TM-650 2.5.5.7. Loss makes the trace climb, so it depends on the length, and is not Zo at any one frequency. Zo is measured at ${bandText(tdr.band)} and extrapolated beyond${tdr.interval ? ", which the interval allows for" : ""}.`,
    (at || spec?.checks.some(({ frequency }) => frequency !== null)) &&
      "A value at a named frequency lies on the straight line between the two measured points beside it. No curve is fitted to the loss.",
  );
