import { bandsText } from "../../base/bands.js";
import { keysOf, largest, lazily, smallest, thinned } from "../../base/lists.js";
import { capitalized, counted, hertz, lengthText, listed, sentences } from "../../base/text.js";
import { withInterval } from "../../base/uncertain-text.js";
import { keyInWords, tradeNameOf } from "../../lines/key-words.js";
import { dimensionOfKey, numericKeysOf, valueOfKey } from "../../lines/keys.js";
import { PARTS } from "../../math/complex.js";
import { NORMAL_95 } from "../../math/coverage.js";
import { lineCountOf, sweepsOf } from "../../scenario/kit-schema.js";
import { quantityText, readingUnit } from "../../schema/display.js";
import type { Dimension } from "../../schema/units.js";
import type { FittedQuantity } from "../../studies/fit/observations.js";
import type { FitResult, FittedValue } from "../../studies/fit/result.js";
import type { Presenter, Table } from "../presenter.js";
import { complexCells, intervalCells } from "../presenter.js";
import { fitFigures, fitPlots, QUANTITY_NAMES } from "./fit-figures.js";
import { scenarioFile } from "./scenario-file.js";
import { fittedValues, VALUES_FILE } from "./values-table.js";

function valueText({ value, interval, dimension }: FittedValue): string {
  const { unit, factor } = readingUnit(dimension, value);
  return `${withInterval(
    value / factor,
    interval.map((end) => end / factor),
  )} ${unit}`.trim();
}

/** As a noun in a sentence: "Dk", or "the metal resistivity". */
const nounOf = (key: string): string => tradeNameOf(key)?.name ?? `the ${keyInWords(key)}`;

/** The same with the frequency at which the value holds, if it has one. */
function nounWithFrequency({ line }: FitResult, key: string): string {
  const atKey = tradeNameOf(key)?.atKey;
  const at = atKey && valueOfKey(line, atKey);
  return at ? `${nounOf(key)} at ${hertz(at)}` : nounOf(key);
}

const labelOf = (noun: string): string => capitalized(noun.replace(/^the /, ""));

/** What the model assumes of a board, where that would move a fitted Dk. */
function materialFindings({ line, parameters, fittedAt }: FitResult): string[] {
  const constant = Object.keys(parameters).flatMap((key) => {
    const trade = tradeNameOf(key);
    return trade && valueOfKey(line, trade.atKey) === undefined ? [trade] : [];
  });
  const bands = fittedAt?.gamma ?? [];
  const isBare = line.model === "microstrip" && !line.coating?.thickness;
  return sentences(
    isBare &&
      ["permittivity", "lossTangent"].some((key) => `substrate.${key}` in parameters) &&
      "The model has no coating. If the board has a solder mask, that would bias Dk and Df upwards, often by far more than their intervals, and the model may still fit. Give the mask as coating.",
    constant.length > 0 &&
      `${listed(constant.map(({ name }) => name))} ${constant.length > 1 ? "are" : "is"} taken as constant across ${bandsText(bands)}. A lossy dielectric's Dk falls with frequency: give ${listed([...new Set(constant.map(({ atKey }) => atKey))])} to allow for that, and to get the values at one frequency.`,
  );
}

function answerFinding(result: FitResult): string | false {
  const { parameters, fits } = result;
  const found = Object.entries(parameters).filter(([, { determined }]) => determined);
  const values = listed(
    found.map(([key, one]) => `${nounWithFrequency(result, key)} is ${valueText(one)}`),
    "and",
    10,
  );
  return found.length > 0 && (fits ? `${capitalized(values)}, at 95 %.` : `It comes closest where ${values}.`);
}

function misfitFinding({ misfits, fits, missed = [] }: FitResult): string {
  const names = (quantities: FittedQuantity[]): string => listed(quantities.map((one) => QUANTITY_NAMES[one]));
  if (fits) return `The model follows ${names(keysOf(misfits))} as closely as the measurement's errors allow.`;
  return `The model does not fit, so do not rely on its values. The measurement's errors cannot explain how it misses ${names(missed)} across the sweep. Vary more keys, check those that are held, or narrow the frequency band.`;
}

function reliabilityFindings({ parameters, confounded, settled }: FitResult): string[] {
  const undetermined = Object.keys(parameters).filter((key) => !parameters[key].determined);
  const named = (keys: string[]): string[] => keys.map(nounOf);
  return sentences(
    !settled && "The search did not converge, so these may not be the best values. Start closer, or vary fewer keys.",
    ...confounded.map(
      ({ keys, correlation }) =>
        `The data cannot tell ${named(keys).join(" from ")}: their correlation is ${correlation.toFixed(2).replace("-", "−")}. Hold one of them fixed, with a tolerance.`,
    ),
    undetermined.length > 0 &&
      `The data do not determine ${listed(named(undetermined), "or")}, so take no value for ${undetermined.length > 1 ? "them" : "it"} from this fit.`,
  );
}

function basisFindings({ line, scenario: { fit }, parameters, fittedAt }: FitResult): string[] {
  const where = (which: "gamma" | "zo"): string => bandsText(fittedAt?.[which] ?? []);
  const stated = Object.keys({ ...fit?.sigma, ...fit?.tolerance });
  const moved = stated.flatMap((key) => {
    const [given, taken] = [fit?.line ?? line, line].map((one) =>
      quantityText(dimensionOfKey(line, key) as Dimension, valueOfKey(one, key) as number, 4),
    );
    const move = Math.abs((valueOfKey(line, key) as number) - (valueOfKey(fit?.line ?? line, key) as number));
    const isFar = move > (fit?.tolerance?.[key] ?? NORMAL_95 * (fit?.sigma?.[key] ?? 0));
    const remark = isFar ? " (further than its tolerance allows, so check it)" : "";
    return given === taken ? [] : [`a ${keyInWords(key)} of ${taken} in place of ${given}${remark}`];
  });
  const exact = numericKeysOf(line).filter(
    (key) => !(key in parameters) && !stated.includes(key) && !/(^|\.)at$|At$/.test(key) && valueOfKey(line, key) !== 0,
  );
  return sentences(
    `It rests on ${listed(sentences(where("gamma") && `γ at ${where("gamma")}`, where("zo") && `Zo at ${where("zo")}`), "and on")}.${where("zo") ? "" : " No Zo is trusted."}`,
    stated.length > 0 && `The intervals include the tolerances of ${listed(stated.map(keyInWords))}.`,
    moved.length > 0 && `The data suggest ${listed(moved)}, and the fitted line has that.`,
    exact.length > 0 &&
      `The intervals take ${listed(exact.map(keyInWords))} as exact: fit.tolerance or fit.sigma brings ${exact.length > 1 ? "their errors" : "its error"} in.`,
  );
}

function budgetTable({ parameters }: FitResult): Table {
  const entries = Object.entries(parameters);
  const row = (name: string, part: (budget: FittedValue["budget"]) => number): string[] => [
    name,
    ...entries.map(([, { budget, dimension }]) => quantityText(dimension, part(budget), 2)),
  ];
  const [[, { budget: first }]] = entries;
  return {
    title: "Parts of each 95 % half-width, which add in quadrature",
    header: ["Part", ...entries.map(([key]) => labelOf(nounOf(key)))],
    rows: [
      row("The measurement's uncertainty, and any misfit", ({ bands }) => bands),
      ...(first.solver > 0 ? [row("The field solver", ({ solver }) => solver)] : []),
      ...Object.keys(first.held).map((key) => row(`Tolerance of the ${keyInWords(key)}`, ({ held }) => held[key])),
    ],
  };
}

/** The exported scenario lists at most this many of the measured frequencies. */
const MAX_FREQUENCIES = 400;

function scenarioText({ scenario: kit, line, points, fits, parameters }: FitResult): string {
  const lengths = sweepsOf(kit)[0].lines.map(({ length }) => length);
  const used = points.filter(({ gamma, zo }) => gamma || zo);
  const keys = {
    line: { ...line, length: lengthText(largest(lengths) - Math.min(0, smallest(lengths))) },
    frequency: thinned(used, MAX_FREQUENCIES).map(({ frequency }) => frequency),
  };
  const notes = sentences(
    "The line that zolab fit found, in SI units.",
    !fits && "The model did not fit the measurement.",
    ...Object.entries(parameters).map(([key, one]) => `${key}: ${one.determined ? valueText(one) : "not determined"}`),
  );
  return scenarioFile(`As fitted: ${kit.title ?? "a kit"}`, keys, notes);
}

export const fitPresenter: Presenter<FitResult> = {
  heading: "Fitted line",
  basis: ({ line, scenario }) =>
    `The ${line.model} model, fitted to a measurement of ${counted(lineCountOf(scenario), "line")}`,
  findings(result) {
    const [answer, misfit] = [answerFinding(result), misfitFinding(result)];
    const [doubts, basis] = [
      [...reliabilityFindings(result), ...materialFindings(result)],
      basisFindings(result).slice(1),
    ];
    return result.fits
      ? sentences(answer, ...doubts, misfit, ...basis)
      : sentences(misfit, answer, ...doubts, ...basis);
  },
  keyFigures: (result) =>
    Object.entries(result.parameters).map(([key, one]) => ({
      label: labelOf(nounWithFrequency(result, key)),
      value: result.fits ? (one.determined ? valueText(one) : "not determined") : "no fit",
    })),
  notes: (result) => basisFindings(result).slice(0, 1),
  tables: (result) => [
    {
      title: "Fitted values, with 95 % intervals",
      header: ["Key", "Start", "Fitted"],
      rows: Object.entries(result.parameters).map(([key, one]) => [
        key,
        quantityText(one.dimension, one.start),
        one.determined ? valueText(one) : "not determined",
      ]),
    },
    budgetTable(result),
  ],
  plots: fitPlots,
  figures: fitFigures,
  rows: ({ points }) =>
    lazily(points, (point) => [
      Object.assign(
        { frequency: point.frequency },
        ...(["gamma", "zo"] as const).flatMap((which) => [
          complexCells(which, point[which]?.value),
          ...PARTS.map((part) => intervalCells(`${which}_${part}`, point[which]?.interval[part])),
          complexCells(`model_${which}`, point.model[which]),
        ]),
      ),
    ]),
  exports: (result) => ({ "scenario.yaml": scenarioText(result), ...fittedValues(result) }),
  supersedes: (name) => ["scenario.yaml", VALUES_FILE].includes(name),
};
