import { bandsText } from "../../base/bands.js";
import { counted, grouped, hertz, listed, metres, microns, percent, sentences, significant } from "../../base/text.js";
import type { DesignResult, JudgedSet, SubBand } from "../../studies/design/result.js";
import type { Presenter, Table } from "../presenter.js";
import { designFigures, isAuditOnly, meritPlot, setsOf } from "./design-figures.js";

const meritText = (result: DesignResult, value: number | null): string =>
  value === null ? "infinite" : result.for === "multiline" ? significant(value, 4) : percent(value);
const worstText = (result: DesignResult, { worst }: JudgedSet): string =>
  `${meritText(result, worst.value)} at ${hertz(worst.frequency)}`;
const measureOf = (result: DesignResult): string =>
  result.for === "multiline" ? "normalized standard deviation" : "linear RMS error";
const marginText = ({ phaseMargin }: DesignResult): string => `${significant((phaseMargin * 180) / Math.PI)}°`;
const subBandText = (subBands: SubBand[]): string =>
  subBands.map(({ length, bands }) => `${microns([length])} for ${bandsText(bands) || "no frequency"}`).join("; ");

function choiceFindings(result: DesignResult): string[] {
  const { lengths, optimal, golomb, windows, subBands, cover, progression, target, scenario } = result;
  const { length = 0, ereff = 0 } = scenario.design?.tolerance ?? {};
  const tolerances = listed(
    sentences(length > 0 && `±${metres(length)} on each length`, ereff > 0 && `±${percent(ereff)} on the permittivity`),
  );
  // With neither a count nor a target, only the phase margin can call for several lines.
  const byMargin = typeof scenario.design?.lines !== "number" && target === null && lengths.length > 1;
  const limits = listed(
    sentences(Boolean(scenario.design?.keep.length) && "holds the kept lengths", byMargin && "keeps the margin"),
  );
  const next = progression.find(({ lines }) => lines === lengths.length + 1);
  return sentences(
    `Draw ${microns(lengths)}. The worst ${measureOf(result)} is then ${worstText(result, result)}${tolerances && `, allowing for ${tolerances}`}.`,
    optimal
      ? `This is proved best for these frequencies: no other choice of ${counted(lengths.length, "line")} on the grid${limits && ` that ${limits}`} does better.`
      : "This is the best that a bounded search found. It is not proved best.",
    progression.length > 0 &&
      `${counted(lengths.length, "line is", "lines are")} the fewest found that meet the target of ${meritText(result, target)}.${next ? ` One more would give ${meritText(result, next.value)}.` : ""}`,
    golomb && `The best scaled Golomb ruler of as many lines gives ${meritText(result, golomb.worst.value)}.`,
    windows &&
      windows.length > 0 &&
      `A single line keeps ${marginText(result)} from every half-wave point if it is ${listed(
        windows.map(({ from, to }) => `${metres(from)} to ${metres(to)}`),
        "or",
      )} long.`,
    cover &&
      `No single line on the grid keeps ${marginText(result)} from every half-wave point. It takes ${counted(cover.length, "line")}: ${subBandText(cover)}.`,
    subBands && subBands.length > 1 && !(byMargin && cover) && `Of the chosen lines, use ${subBandText(subBands)}.`,
  );
}

function auditFindings(result: DesignResult): string[] {
  const { audit, target } = result;
  if (!audit) return [];
  const goal =
    target === null ? `a phase margin of ${marginText(result)}` : `the target of ${meritText(result, target)}`;
  return sentences(
    `The audited lengths, ${microns(audit.lengths)}, have a worst ${measureOf(result)} of ${worstText(result, audit)}.`,
    audit.covered.length === 0
      ? `They meet ${goal} nowhere.`
      : `They meet ${goal} at ${bandsText(audit.covered)}${audit.weak.length > 0 ? `, and miss it at ${bandsText(audit.weak)}` : ", the whole band"}.`,
    `They are weakest at ${listed(audit.peaks.slice(0, 3).map(({ frequency, value }) => `${hertz(frequency)} (${meritText(result, value)})`))}.`,
    audit.add &&
      `The best one line to add is ${microns([audit.add.length])}, which gives ${worstText(result, audit.add)}.`,
  );
}

function confirmationFinding({ confirmation: [chosen, own] }: DesignResult): string[] {
  if (!chosen) return [];
  const beside = own ? `, beside ${percent(own.worstRms)} for the scenario's own ${microns(own.lengths)}` : "";
  return [
    `A Monte Carlo of ${grouped(chosen.trials)} trials gives the ${chosen.estimator} estimate a worst RMS error of ${percent(chosen.worstRms)}${beside}.`,
  ];
}

function lengthTable(result: DesignResult): Table {
  const { lengths, subBands, map } = result;
  const note = (length: number, at: number): string =>
    result.for === "multiline"
      ? length === map.origin
        ? "thru"
        : significant((length - map.origin) * 1e6, 9)
      : bandsText(subBands?.[at].bands ?? []);
  return {
    title: isAuditOnly(result) ? "Audited lengths" : "Lengths to draw",
    header: ["Line", "Length (µm)", result.for === "multiline" ? "Beyond the thru (µm)" : "Use at"],
    rows: lengths.map((length, at) => [String(at + 1), significant(length * 1e6, 9), note(length, at)]),
  };
}

export const designPresenter: Presenter<DesignResult> = {
  heading: "Line lengths",
  basis: (result) =>
    `Calculated for ${result.for === "multiline" ? "a multiline TRL kit" : "the conventional method"} from the scenario's line model`,
  findings: (result) => [
    ...(isAuditOnly(result) ? [] : choiceFindings(result)),
    ...auditFindings(result),
    ...confirmationFinding(result),
  ],
  tables: (result) => [
    lengthTable(result),
    {
      title: `Worst ${measureOf(result)} of each set`,
      header: ["Set", "Lengths", "Worst"],
      rows: setsOf(result).map((set) => [set.name, microns(set.lengths), worstText(result, set)]),
    },
    ...(result.progression.length > 1
      ? [
          {
            title: "What each further line buys",
            header: ["Lines", "Lengths", "Worst", "Proved best"],
            rows: result.progression.map(({ lines, lengths, value, optimal }) => [
              String(lines),
              microns(lengths),
              meritText(result, value),
              optimal ? "yes" : "no",
            ]),
          },
        ]
      : []),
  ],
  plots: (result) => [meritPlot(result)],
  figures: designFigures,
  rows: (result) =>
    setsOf(result).flatMap(({ name, lengths, values }) => {
      const listing = lengths.join(" ");
      return result.frequencies.map((frequency, at) => ({ set: name, lengths: listing, frequency, value: values[at] }));
    }),
};
