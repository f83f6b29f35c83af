import { indices, largest, smallest } from "../../base/lists.js";
import { capitalized, percent, significant } from "../../base/text.js";
import type { EstimatorId } from "../../estimators/index.js";
import { RLGC_KEYS, type Rlgc } from "../../lines/line.js";
import { displayUnit, quantityText } from "../../schema/display.js";
import type { SweepAxis } from "../../studies/sweep/cells.js";
import type { SweepPoint } from "../../studies/sweep/curve.js";
import type { SweepCase, SweepResult } from "../../studies/sweep/sweep.js";
import { heatMap, spansOf, type Tile } from "../charts/heat-map.js";
import { lineFigure } from "../charts/line-chart.js";
import { ESTIMATOR_STYLES, otherStyle } from "../palette.js";
import {
  type Axis,
  aboveRounding,
  errorAxis,
  frequencyAxis,
  looksLogarithmic,
  type Plot,
  type Series,
} from "../plot.js";
import type { Figure } from "../presenter.js";
import { RLGC_NAMES, rlgcAxis } from "./rlgc.js";
import { mainEstimatorsIn, sourceInWords } from "./simulation.js";

/** Up to this many cells are each drawn as a curve against frequency. */
const MAX_CURVES = 8;

export function caseText({ axes }: SweepResult, { name, values }: SweepCase): string {
  const texts = axes.map(({ path, dimension }) => quantityText(dimension, values[path], 4));
  return name ?? texts.join(", ");
}

function axisOf({ scenario, axes }: SweepResult, { path, dimension, values }: SweepAxis): Axis {
  const { unit, factor } = displayUnit(dimension, largest(values.map(Math.abs)));
  const log = looksLogarithmic(values);
  const { re, im } = scenario.reference;
  const asRatio = path === "line.zo" && im === 0 && !axes.some((axis) => axis.path.startsWith("reference"));
  return asRatio
    ? { title: `Zo/Zr, with Zr = ${significant(re)} Ω`, factor: re, log }
    : { title: capitalized(sourceInWords(path)) + (unit && ` (${unit})`), factor, log };
}

const frequenciesOf = ({ cases }: SweepResult): number[] => [
  ...new Set(cases.flatMap(({ points }) => points.map(({ frequency }) => frequency))),
];

function casePlot(result: SweepResult, y: Axis, value: (point: SweepPoint) => number | null | undefined): Plot {
  const series = result.cases.map(
    (cell, at): Series => ({
      ...otherStyle(caseText(result, cell), at),
      x: cell.points.map(({ frequency }) => frequency),
      y: cell.points.map(value),
    }),
  );
  return { x: frequencyAxis(frequenciesOf(result)), y, series };
}

/** The error against the first swept value. If there is a second, each point is the worst over it. */
export function sweepPlot(result: SweepResult): Plot {
  const { cases, axes, scenario } = result;
  if (scenario.cases)
    return casePlot(result, errorAxis("95 % error, comparison"), ({ p95 }) => aboveRounding(p95.comparison));
  const x = [...new Set(axes[0].values)].sort((a, b) => a - b);
  const groups = new Map(x.map((value): [number, SweepCase[]] => [value, []]));
  for (const cell of cases) groups.get(cell.values[axes[0].path])?.push(cell);
  const curve = (id: EstimatorId, key: "worstP95" | "medianP95"): Series["y"] =>
    [...groups.values()].map((cells) =>
      aboveRounding(largest(cells.map(({ estimators }) => estimators[id]?.[key] ?? Infinity))),
    );
  const series = mainEstimatorsIn(cases[0].estimators).flatMap((id): Series[] => {
    const [style, worst, typical] = [ESTIMATOR_STYLES[id], curve(id, "worstP95"), curve(id, "medianP95")];
    if (axes.length > 1 || worst.join() === typical.join()) return [{ ...style, x, y: worst }];
    return [
      { ...style, name: `${style.name}, worst`, x, y: worst },
      { ...style, name: `${style.name}, typical`, thin: true, x, y: typical },
    ];
  });
  return { x: axisOf(result, axes[0]), y: errorAxis("95 % error of Zo"), series };
}

function usableFigures(result: SweepResult): Figure[] {
  const { by, usable, target } = result.ranking.conventional ?? {};
  if (by !== "usable" || !usable || result.axes.length > 1 || result.scenario.cases) return [];
  const [axis] = result.axes;
  const order = indices(usable.length).sort((a, b) => axis.values[a] - axis.values[b]);
  const plot: Plot = {
    x: axisOf(result, axis),
    y: { title: "Usable share of the band (%)", factor: 0.01, domain: [0, 1] },
    series: [
      { ...ESTIMATOR_STYLES.conventional, x: order.map((at) => axis.values[at]), y: order.map((at) => usable[at]) },
    ],
  };
  const caption = `The share of the frequencies at which the 95 % error is under ${percent(target, 6)}.`;
  return [lineFigure("usable", `Usable share against ${sourceInWords(axis.path)}`, caption, plot)];
}

const MAX_TILES = 9000;

function frequencyMap(result: SweepResult, id: EstimatorId): Figure {
  const [x, y] = [frequencyAxis(frequenciesOf(result)), axisOf(result, result.axes[0])];
  const rows = spansOf(result.axes[0].values, y.log);
  const tiles = result.cases.flatMap(({ points }, row): Tile<number | null>[] => {
    const spans = spansOf(
      points.map(({ frequency }) => frequency),
      x.log,
    );
    const width = Math.ceil((points.length * rows.length) / MAX_TILES);
    return indices(Math.ceil(points.length / width)).map((column) => {
      const [from, to] = [column * width, Math.min(points.length, (column + 1) * width)];
      const worst = largest(points.slice(from, to).map(({ p95 }) => p95[id] ?? Infinity));
      return { x: [spans[from][0], spans[to - 1][1]], y: rows[row], value: Number.isFinite(worst) ? worst : null };
    });
  });
  return {
    id: `frequency-map-${id}`,
    title: `${ESTIMATOR_STYLES[id].name} method, by frequency`,
    caption: "Where several frequencies share a tile, it shows the worst. The colour scale leaves out the top 2 %.",
    ...heatMap(tiles, { x, y, value: errorAxis("95 % error of Zo") }),
  };
}

function pairMap(result: SweepResult, id: EstimatorId): Figure {
  const [y, x] = result.axes.map((axis) => axisOf(result, axis));
  const [rows, columns] = [spansOf(result.axes[0].values, y.log), spansOf(result.axes[1].values, x.log)];
  const tiles = result.cases.map(({ estimators }, at) => ({
    x: columns[at % columns.length],
    y: rows[Math.floor(at / columns.length)],
    value: estimators[id]?.worstP95 ?? null,
  }));
  return {
    id: `map-${id}`,
    title: `${ESTIMATOR_STYLES[id].name} method, worst in the band`,
    caption: "Every cell takes the same random draws. The colour scale leaves out the top 2 %.",
    ...heatMap(tiles, { x, y, value: errorAxis("Worst 95 % error of Zo") }),
  };
}

const labelled = ({ series }: Plot, label: string): Series[] =>
  series.map((one, at) => (at === 0 ? { ...one, label } : one));

/** After the paper's Figs. 3 to 5, for a sweep that changes the line itself. */
function rlgcFigures(result: SweepResult): Figure[] {
  const plotOf = (key: keyof Rlgc): Plot => {
    const values = result.cases.flatMap(({ points }) => points.map(({ rlgc }) => rlgc?.[key]));
    const known = values.map((value) => value ?? 0);
    return casePlot(
      result,
      { ...rlgcAxis(key, values), log: smallest(known) > 0 && largest(known) > 8 * smallest(known) },
      ({ rlgc }) => rlgc?.[key],
    );
  };
  const [resistance, reactance] = [plotOf("r"), casePlot(result, { title: "" }, ({ reactance: value }) => value)];
  const series = [...labelled(resistance, "R"), ...labelled(reactance, "ωL")];
  const basis = "the comparison estimate with every input at its mean";
  return [
    lineFigure(
      "series-impedance",
      "R and ωL",
      `After the paper's Fig. 3, by (16) and ${basis}. Where curves coincide, their colours alternate.`,
      {
        ...resistance,
        y: { ...resistance.y, title: resistance.y.title.replace("R", "R and ωL"), log: true },
        series,
        interleave: true,
      },
    ),
    ...RLGC_KEYS.slice(1).map((key) =>
      lineFigure(
        RLGC_NAMES[key].toLowerCase(),
        `${RLGC_NAMES[key]} per unit length`,
        `By (${key === "l" ? 16 : 15}) and ${basis}.${key === "l" ? "" : ` After the paper's Fig. ${key === "c" ? 4 : 5}.`}`,
        { ...plotOf(key), interleave: key === "l" },
      ),
    ),
  ];
}

export function sweepFigures(result: SweepResult): Figure[] {
  const { cases, axes, scenario } = result;
  const ids = mainEstimatorsIn(cases[0].estimators);
  const dependsOnFrequency = (id: EstimatorId): boolean =>
    cases.some(
      ({ estimators }) => (estimators[id]?.worstP95 ?? Infinity) > 1.001 * (estimators[id]?.medianP95 ?? 0) + 1e-11,
    );
  const byFrequency = ids.filter(dependsOnFrequency);
  const curves = (id: EstimatorId): Figure =>
    lineFigure(
      `curves-${id}`,
      `${ESTIMATOR_STYLES[id].name} method, by ${scenario.cases ? "case" : axes.map(({ path }) => sourceInWords(path)).join(" and ")}`,
      "Every cell takes the same random draws.",
      casePlot(result, errorAxis("95 % error of Zo"), ({ p95 }) => aboveRounding(p95[id])),
    );
  const few = cases.length <= MAX_CURVES || scenario.cases !== undefined;
  const changesLine = axes.some(({ path }) => path.startsWith("line.") && path !== "line.length");
  const overview = (): Figure[] =>
    axes.length === 1
      ? [
          lineFigure(
            "sweep",
            `Error against ${sourceInWords(axes[0].path)}`,
            "The worst and the typical 95 % error in the band. Every cell takes the same random draws.",
            sweepPlot(result),
          ),
        ]
      : ids.map((id) => pairMap(result, id));
  return [
    ...usableFigures(result),
    ...(scenario.cases ? [] : overview()),
    ...(few && changesLine && cases[0].points.length > 1 && scenario.line.model !== "ideal" ? rlgcFigures(result) : []),
    ...(few
      ? (scenario.cases ? ids : byFrequency).map(curves)
      : axes.length === 1
        ? byFrequency.map((id) => frequencyMap(result, id))
        : []),
  ];
}
