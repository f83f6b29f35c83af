import { bandsText, bandText } from "../../base/bands.js";
import {
  complexText,
  counted,
  grouped,
  hertz,
  listed,
  metres,
  microns,
  percent,
  sentences,
  significant,
} from "../../base/text.js";
import { remedyText } from "../../studies/design/obstacle.js";
import type { DesignResult, JudgedSet, SubBand } from "../../studies/design/result.js";
import { NEGLIGIBLE } from "../plot.js";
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

/** The errors to expect from the designed lengths, given the sources of error of the scenario's kit. */
function expectedText({ confirmation: [chosen] }: DesignResult): string {
  if (chosen?.worstEreffP95 === undefined) return "";
  if ((chosen.worstP95 ?? 1) < NEGLIGIBLE && (chosen.worstEreffP95 ?? 1) < NEGLIGIBLE)
    return "; the scenario gives the kit no source of error, so there is none to expect";
  return `; with this kit${chosen.fitted ? " and a plain TRL" : ""}, expect a 95 % error of up to ${percent(chosen.worstP95)} in Zo and ${percent(chosen.worstEreffP95)} in ε_eff`;
}

function weaknessFindings(result: DesignResult): string[] {
  if (!result.weakness) return [];
  const { limit, bands, obstacle, narrower } = result.weakness;
  const remedy = obstacle
    ? `${{ maxLength: "The maximum length", grid: "The grid", lines: "The number of lines" }[obstacle.key]} prevents a better set. ${remedyText(obstacle)} Then draw ${microns(obstacle.lengths)}.`
    : "Relaxing any single constraint is not enough.";
  return sentences(
    `This set is weak at ${bandsText(bands)}: its value there is over ${significant(limit)}, so extract will flag those points. ${remedy}`,
    narrower &&
      `Within the present limits, ${microns(narrower.lengths)} cover ${bandText(narrower.band)}, with ${meritText(result, narrower.worst.value)} at worst.`,
  );
}

/** The line that the design assumes. */
function lineFinding({ line, confirmation, scenario }: DesignResult): string[] {
  if (line.length === 0) return [];
  const across = (texts: string[]): string => [...new Set(texts)].join(" to ");
  const ereff = `an ε_eff of ${across(line.map((end) => significant(end.ereff, 4)))}`;
  const zo = across(line.flatMap((end) => (end.zo ? [complexText(end.zo, 3)] : [])));
  const assumed =
    confirmation.length > 0 ? ` The Monte Carlo takes it as Zr, ${complexText(scenario.reference)} Ω.` : "";
  return [
    zo
      ? `This is for a Zo of ${zo} Ω and ${ereff}.`
      : `This is for ${ereff}. The lengths do not depend on Zo.${assumed}`,
  ];
}

function choiceFindings(result: DesignResult): string[] {
  const { lengths, optimal, windows, subBands, cover, progression, target, scenario } = result;
  const { length = 0, ereff = 0 } = scenario.design?.tolerance ?? {};
  const tolerances = listed(
    sentences(
      length > 0 && `±${metres(length)} on each length`,
      ereff > 0 && `±${percent(ereff, 6)} on the permittivity`,
    ),
  );
  // With neither a count nor a target, only the phase margin can call for several lines.
  const byMargin = typeof scenario.design?.lines !== "number" && target === null && lengths.length > 1;
  const limits = listed(
    sentences(Boolean(scenario.design?.keep.length) && "holds the kept lengths", byMargin && "keeps the margin"),
  );
  const next = progression.find(({ lines }) => lines === lengths.length + 1);
  return sentences(
    `Draw ${microns(lengths)}${expectedText(result)}. The worst ${measureOf(result)} is then ${worstText(result, result)}${tolerances && `, allowing for ${tolerances}`}.`,
    ...weaknessFindings(result),
    optimal
      ? `This is proved best for these frequencies: no other choice of ${counted(lengths.length, "line")} on the grid${limits && ` that ${limits}`} does better.`
      : "This is the best that a bounded search found. It is not proved best.",
    progression.length > 0 &&
      `${counted(lengths.length, "line is", "lines are")} the fewest found that meet the target of ${meritText(result, target)}.${next ? ` One more would give ${meritText(result, next.value)}.` : ""}`,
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
    `The audited lengths, ${microns(audit.lengths)}, have a worst ${measureOf(result)} of ${worstText(result, audit)}${isAuditOnly(result) ? expectedText(result) : ""}.`,
    audit.covered.length === 0
      ? `They meet ${goal} nowhere.`
      : `They meet ${goal} at ${bandsText(audit.covered)}${audit.weak.length > 0 ? `, and miss it at ${bandsText(audit.weak)}` : ", the whole band"}.`,
    `They are weakest at ${listed(audit.peaks.slice(0, 3).map(({ frequency, value }) => `${hertz(frequency)} (${meritText(result, value)})`))}.`,
    audit.add &&
      `The best one line to add is ${microns([audit.add.length])}, which gives ${worstText(result, audit.add)}.`,
  );
}

function confirmationFinding({ confirmation: [chosen, original] }: DesignResult): string[] {
  if (!chosen) return [];
  const comparison = original
    ? `, compared with ${percent(original.worstP95)} for the scenario's ${microns(original.lengths)}`
    : "";
  return [
    `A Monte Carlo of ${grouped(chosen.trials)} trials gives the ${chosen.estimator} estimate a worst 95 % error of ${percent(chosen.worstP95)}${comparison}.`,
  ];
}

function fitFinding({ confirmation: [chosen] }: DesignResult): string | false {
  if (!chosen?.fitted) return false;
  const { kits, worstRms } = chosen.fitted;
  return worstRms === null
    ? `With the contacts fitted, ${kits} simulated kits gave no Zo at some frequency. "zolab rehearse" says why.`
    : `With the contacts fitted and Zo smoothed, as extract does, the worst RMS error of Zo is ${percent(worstRms)}, against ${percent(chosen.worstRms)} for the paper's method. That rests on ${kits} simulated kits, so it is uncertain by up to ${percent(1 / Math.sqrt(2 * kits))} of itself. For more, put these lengths in kit.lengths and run "zolab rehearse".`;
}

function omissionFinding(result: DesignResult): string {
  if (result.for === "conventional")
    return "The figure of merit is the first-order effect of the transitions. It leaves out the instrument's noise, and an error of its calibration.";
  const advice = result.confirmation[0]?.fitted
    ? "Other lengths may therefore do better on this bench."
    : 'Add kit.contact, and "zolab rehearse" shows their effect.';
  return `The figure of merit counts only noise that is alike on every line. It leaves out contacts, probe placement, lines that differ, crosstalk and the transitions. ${advice}`;
}

function fitTables({ confirmation }: DesignResult): Table[] {
  if (!confirmation[0]?.fitted) return [];
  const rows = confirmation.map(({ lengths, worstRms, worstEreffRms, fitted }) => [
    microns(lengths),
    ...[worstRms, fitted?.worstRms, worstEreffRms, fitted?.worstEreffRms].map((error) =>
      error ? percent(error) : "none",
    ),
  ]);
  const header = ["Lengths", "Zo, plain TRL", "Zo, fitted", "ε_eff, plain TRL", "ε_eff, fitted"];
  return [{ title: "Worst RMS error, without and with the contacts fitted", header, rows }];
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
  findings: (result) =>
    sentences(
      ...(isAuditOnly(result) ? [] : choiceFindings(result)),
      ...auditFindings(result),
      fitFinding(result),
      omissionFinding(result),
      ...lineFinding(result),
    ),
  keyFigures(result) {
    const [chosen] = result.confirmation;
    return [
      { label: `Worst ${measureOf(result)}`, value: worstText(result, result) },
      ...(chosen ? [{ label: "Worst 95 % error of Zo", value: percent(chosen.worstP95) }] : []),
      ...(chosen?.worstEreffP95 === undefined
        ? []
        : [{ label: "Worst 95 % error of ε_eff", value: percent(chosen.worstEreffP95) }]),
      ...result.line.slice(-1).map(({ ereff, zo }) => ({
        label: `Designed for ε_eff${zo ? " and Re Zo" : ""}`,
        value: `${significant(ereff, 4)}${zo ? ` and ${significant(zo.re)} Ω` : ""}`,
      })),
    ];
  },
  notes: (result) =>
    sentences(
      result.for === "multiline" &&
        "The normalized standard deviation is how much a kit magnifies noise. One pair of lossless lines at 90° has 1.",
      result.golomb &&
        `The best scaled Golomb ruler of as many lines gives ${meritText(result, result.golomb.worst.value)}.`,
      ...confirmationFinding(result),
    ),
  tables: (result) => [
    lengthTable(result),
    ...fitTables(result),
    {
      title: `Worst ${measureOf(result)} of each set`,
      header: ["Set", "Lengths", "Worst"],
      rows: setsOf(result).map((set) => [set.name, microns(set.lengths), worstText(result, set)]),
    },
    ...(result.progression.length > 1
      ? [
          {
            title: "Improvement from each further line",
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
