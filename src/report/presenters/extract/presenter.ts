import { bandText } from "../../../base/bands.js";
import { isPresent, lazily, thinned } from "../../../base/lists.js";
import { counted, hertz, microns, percent, significant } from "../../../base/text.js";
import { TRANSITION_MODELS } from "../../../estimators/transition-models.js";
import { fileName } from "../../../formats/file-system.js";
import { RLGC_KEYS } from "../../../lines/line.js";
import { PARTS } from "../../../math/complex.js";
import { portsText } from "../../../studies/cause-text.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { BUDGET_PARTS } from "../../../studies/extract/result.js";
import type { Plot } from "../../plot.js";
import { NEGLIGIBLE } from "../../plot.js";
import type { Presenter, Row, Table } from "../../presenter.js";
import { complexCells, intervalCells } from "../../presenter.js";
import { extractExports } from "./exports.js";
import { extractFigures } from "./figures.js";
import { extractFindings, extractKeyFigures, extractNotes } from "./findings.js";
import { leadingZoPlot, permittivityPlot, rlgcPlot } from "./plots.js";
import { withTrust } from "./trust.js";
import { BUDGET_NAMES, capacitanceText, ereffText, lossText, trustedFor, wholeBudget, zoText } from "./values.js";

function rowOf(point: ExtractPoint): Row {
  const row: Row = {
    frequency: point.frequency,
    ...complexCells("gamma", point.gamma),
    ...complexCells("ereff", point.ereff),
    loss_dB_per_m: point.loss,
  };
  // Columns that later releases add go to the end, so that scripts can go by position.
  const { broadband, ...pointwise } = point.estimators;
  for (const [id, { zo }] of Object.entries(pointwise)) Object.assign(row, complexCells(`${id}_zo`, zo));
  Object.assign(row, point.rlgc, {
    flags: point.flags.join(" "),
    normalizedDeviation: point.normalizedDeviation,
    noise: point.noise,
  });
  for (const part of PARTS) {
    Object.assign(
      row,
      intervalCells(`gamma_${part}`, point.gammaInterval?.[part]),
      intervalCells(`comparison_zo_${part}`, point.estimators.comparison?.interval?.[part]),
    );
  }
  for (const key of RLGC_KEYS) Object.assign(row, intervalCells(key, point.rlgcInterval?.[key]));
  for (const [at, { zo, residual }] of point.lines.entries())
    Object.assign(row, complexCells(`line${at + 1}_zo`, zo), { [`line${at + 1}_residual`]: residual });

  Object.assign(row, { gamma_trusted: point.gammaTrusted, gamma_reason: point.gammaReason, leading: point.leading });
  for (const part of PARTS) Object.assign(row, intervalCells(`ereff_${part}`, point.ereffInterval?.[part]));
  if (broadband) Object.assign(row, complexCells("broadband_zo", broadband.zo));
  for (const [id, { interval, trusted, reason }] of Object.entries(point.estimators)) {
    for (const part of PARTS) Object.assign(row, intervalCells(`${id}_zo_${part}`, interval?.[part]));
    Object.assign(row, { [`${id}_trusted`]: trusted, [`${id}_reason`]: reason });
  }
  for (const name of BUDGET_PARTS) Object.assign(row, complexCells(`budget_${name}`, point.budget?.[name]));
  return row;
}

const orNone = <V>(value: V | null | undefined, text: (value: V) => string): string =>
  isPresent(value) ? text(value) : "none";

function lineTable(result: ExtractResult): Table {
  const ofZo = result.rlgcFrom !== null;
  const shown = thinned(result.points, 7);
  return {
    title: `The line${result.bands ? ", with 95 % bands" : ""}`,
    header: ["Frequency", ...(ofZo ? ["Re Zo (Ω)", "Im Zo (Ω)"] : []), "ε_eff", "Loss (dB/cm)"],
    rows: shown.map((point) =>
      [
        hertz(point.frequency),
        ...(ofZo ? PARTS.map((part) => zoText(point, part)) : []),
        ereffText(point),
        lossText(point),
      ].map((text) => text ?? "not trusted"),
    ),
  };
}

function budgetTables(result: ExtractResult): Table[] {
  const shown = thinned(
    trustedFor(result, "comparison").filter(({ budget }) => budget),
    4,
  );
  const budgets = shown.map(({ budget }) => budget).filter(isPresent);
  const size = (value: number): string => (value < NEGLIGIBLE ? "0" : significant(value, 2));
  return (shown.length > 0 ? PARTS : []).map((part) => ({
    title: `Budget of the comparison's ${part === "re" ? "Re" : "Im"} Zo: 95 % half-bands in Ω`,
    header: ["Part", ...shown.map(({ frequency }) => hertz(frequency))],
    rows: [
      ...BUDGET_PARTS.map((name) => [BUDGET_NAMES[name], ...budgets.map((budget) => size(budget[name][part]))]),
      ["Whole, in quadrature", ...budgets.map((budget) => size(wholeBudget(budget, part)))],
    ],
  }));
}

function capacitanceTables(result: ExtractResult): Table[] {
  const shown = thinned(
    result.points.filter((point) => capacitanceText(result, point)),
    4,
  );
  if (shown.length === 0) return [];
  const header = ["Frequency", ...shown.map(({ frequency }) => hertz(frequency))];
  return [
    {
      title: `Capacitance, by the ${result.rlgcFrom} estimate`,
      header,
      rows: [["C (pF/m)", ...shown.map((point) => capacitanceText(result, point) ?? "")]],
    },
  ];
}

function adviceTables({ transitionAdvice: advice }: ExtractResult): Table[] {
  if (!advice) return [];
  return [
    {
      title: `How much L and C change from ${bandText(advice)}`,
      header: ["Transition model", "L", "C"],
      rows: TRANSITION_MODELS.map((model) => [model, percent(advice.drifts[model].l), percent(advice.drifts[model].c)]),
    },
  ];
}

const tablesOf = (result: ExtractResult): Table[] => [
  lineTable(result),
  ...budgetTables(result),
  ...adviceTables(result),
  ...capacitanceTables(result),
  {
    title: "Each line",
    header: ["File", "Length", "Typical residual", "Beyond passive", "Largest |S12 − S21|"],
    rows: result.lines.map(({ file, length, residual, excessGain, nonReciprocity }) => [
      fileName(file),
      microns([length]),
      orNone(residual, (value) => significant(value, 2)),
      orNone(excessGain, (value) => percent(Math.max(0, value))),
      orNone(nonReciprocity, (value) => significant(value, 2)),
    ]),
  },
];

const plotsOf = (result: ExtractResult): Plot[] => [
  ...(result.rlgcFrom
    ? [...PARTS.map((part) => leadingZoPlot(result, part)), ...RLGC_KEYS.map((key) => rlgcPlot(result, key))]
    : []),
  permittivityPlot(result),
];

const judging =
  <T>(show: (result: ExtractResult) => T) =>
  (result: ExtractResult): T =>
    show(withTrust(result));

export const extractPresenter: Presenter<ExtractResult> = {
  heading: "Extracted line parameters",
  basis: ({ lines, referencePlane, pair }) =>
    `${pair ? `The ${pair.mode} mode, with ${portsText(pair.ports)}. ` : ""}Extracted from ${counted(lines.length, "line")}, with the reference plane at ${referencePlane}`,
  findings: judging(extractFindings),
  keyFigures: judging(extractKeyFigures),
  notes: judging(extractNotes),
  tables: judging(tablesOf),
  plots: judging(plotsOf),
  figures: judging(extractFigures),
  rows: judging(({ points }) => lazily(points, (point) => [rowOf(point)])),
  exports: judging(extractExports),
  exportNames: /^(error-box-|rlgc\.csv$|scenario\.yaml$)/,
};
