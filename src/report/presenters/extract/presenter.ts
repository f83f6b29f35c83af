import { bandText } from "../../../base/bands.js";
import { isPresent, lazily, recordOf, thinned } from "../../../base/lists.js";
import { counted, hertz, microns, percent, significant } from "../../../base/text.js";
import { TRANSITION_MODELS } from "../../../estimators/transition-models.js";
import { fileName } from "../../../formats/file-system.js";
import { RLGC_KEYS } from "../../../lines/line.js";
import { PARTS } from "../../../math/complex.js";
import type { BenchSummary } from "../../../measurement/bench/summary.js";
import { lossUnitOf } from "../../../schema/display.js";
import { portsText } from "../../../studies/cause-text.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { BUDGET_PARTS } from "../../../studies/extract/result.js";
import type { Plot } from "../../plot.js";
import type { Presenter, Row, Table } from "../../presenter.js";
import { complexCells, intervalCells } from "../../presenter.js";
import { VALUES_FILE } from "../values-table.js";
import { benchSections } from "./bench.js";
import { budgetSections } from "./budget.js";
import { couponTables } from "./coupon.js";
import { extractExports } from "./exports.js";
import { extractFigures } from "./figures.js";
import { extractFindings, extractKeyFigures, extractNotes } from "./findings.js";
import { permittivityPlot, rlgcPlot, zoPlot } from "./plots.js";
import { asOneLine, sectionsOfSweeps, tablesOfSweeps } from "./sweeps.js";
import { tdrPlots } from "./tdr.js";
import { transitionSections } from "./transition.js";
import { capacitanceText, ereffText, lossText, zoText } from "./values.js";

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
  Object.assign(row, complexCells("zo", point.zo));
  for (const part of PARTS) Object.assign(row, intervalCells(`zo_${part}`, point.zoInterval?.[part]));
  Object.assign(row, { zo_trusted: point.zoTrusted, zo_reason: point.zoReason });
  for (const key of RLGC_KEYS) row[`comparison_${key}`] = point.estimators.comparison?.rlgc?.[key];
  return row;
}

/** Sweeps may differ in their lines and their estimators, so each row gets the columns of them all. */
function rowsOf({ points, sweeps }: ExtractResult): Iterable<Row> {
  if (!sweeps) return lazily(points, (point) => [rowOf(point)]);
  const firsts = sweeps.flatMap((_, at) => points.find(({ sweep }) => sweep === at) ?? []);
  const empty = recordOf(
    firsts.flatMap((point) => Object.keys(rowOf(point))),
    () => null,
  );
  return lazily(points, (point) => [{ ...empty, ...rowOf(point), sweep: (point.sweep ?? 0) + 1 }]);
}

const orNone = <V>(value: V | null | undefined, text: (value: V) => string): string =>
  isPresent(value) ? text(value) : "none";

function lineTable(result: ExtractResult): Table {
  const ofZo = result.rlgcFrom !== null;
  const shown = thinned(result.points, 7);
  return {
    title: `The line${result.bands ? ", with 95 % intervals" : ""}`,
    header: [
      "Frequency",
      ...(ofZo ? ["Re Zo (Ω)", "Im Zo (Ω)"] : []),
      "ε_eff",
      `Loss (${lossUnitOf(result.scenario).unit})`,
    ],
    rows: shown.map((point) =>
      [
        hertz(point.frequency),
        ...(ofZo ? PARTS.map((part) => zoText(point, part)) : []),
        ereffText(point),
        lossText(result, point),
      ].map((text) => text ?? "not trusted"),
    ),
  };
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
      title: "Capacitance",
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
  ...couponTables(result),
  lineTable(asOneLine(result)),
  ...tablesOfSweeps(result, adviceTables),
  ...capacitanceTables(asOneLine(result)),
  ...tablesOfSweeps(result, eachLineTables),
];

const eachLineTables = (result: ExtractResult): Table[] => [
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
    ? [...PARTS.map((part) => zoPlot(result, part)), ...RLGC_KEYS.map((key) => rlgcPlot(result, key))]
    : []),
  permittivityPlot(result),
  ...tdrPlots(result),
];

const lineCountText = (listedLines: number, bench: BenchSummary | null): string =>
  `${bench && bench.measurements > bench.lines ? `${bench.measurements} measurements of ` : ""}${counted(bench?.lines ?? listedLines, "line")}`;

export const extractPresenter: Presenter<ExtractResult> = {
  heading: "Extracted line parameters",
  basis: ({ lines, bench, referencePlane, pair, sweeps }) =>
    `${pair ? `The ${pair.mode} mode, with ${portsText(pair.ports)}. ` : ""}Extracted from ${sweeps ? counted(sweeps.length, "sweep") : lineCountText(lines.length, bench)}, with the reference plane at ${referencePlane}`,
  findings: extractFindings,
  keyFigures: (result) => extractKeyFigures(asOneLine(result)),
  notes: extractNotes,
  tables: tablesOf,
  plots: (result) => plotsOf(asOneLine(result)),
  figures: extractFigures,
  sections: (result) => [
    ...budgetSections(asOneLine(result)),
    ...sectionsOfSweeps(result, (sweep) => [...transitionSections(sweep), ...benchSections(sweep)]),
  ],
  rows: rowsOf,
  exports: extractExports,
  supersedes: (name) => /^(error-box-|rlgc\.csv$|scenario(-sweep\d+)?\.yaml$)/.test(name) || name === VALUES_FILE,
};
