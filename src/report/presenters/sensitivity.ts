import { bandsText, bandsWhere } from "../../base/bands.js";
import { isPresent, largest, lazily, maxBy, minBy, thinned } from "../../base/lists.js";
import { complexText, grouped, hertz, listed, percent, sentences, significant } from "../../base/text.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { InputSensitivity, SensitivityPoint } from "../../studies/sensitivity/budget.js";
import type { SensitivityResult } from "../../studies/sensitivity/sensitivity.js";
import { channel, shown, tip, zoom } from "../charts/frame.js";
import { lineFigure } from "../charts/line-chart.js";
import { ESTIMATOR_STYLES, GREY, INK, otherStyle } from "../palette.js";
import { frequencyAxis, halfWaveMarks, type Plot, type Style } from "../plot.js";
import { complexCells, type Figure, intervalCells, type Presenter, type Spec, type Table } from "../presenter.js";
import { boxesFinding, estimatorsIn, mainEstimatorsIn, simulationBasis } from "./simulation.js";

/** Inputs under this index are left out of curves and lists. */
const MINOR = 0.001;

const nameOf = (id: EstimatorId): string => ESTIMATOR_STYLES[id].name.toLowerCase();
const inputAt = (point: SensitivityPoint, id: EstimatorId, input: string): InputSensitivity | undefined =>
  point.estimators[id]?.inputs[input];
const labelOf = ({ inputs }: SensitivityResult, input: string): string =>
  inputs.find(({ name }) => name === input)?.label ?? input;
const index = (value: number | null | undefined): string =>
  isPresent(value) ? (Math.abs(value) < 5e-4 ? 0 : value).toFixed(3) : "none";
const share = (value: number | null): string => (value === null ? "none" : `${(100 * value).toFixed(1)} %`);
const varying = (result: SensitivityResult): EstimatorId[] =>
  mainEstimatorsIn(result.ranking).filter((id) => result.ranking[id]?.some(({ sobolTotal }) => sobolTotal !== null));

/** An input keeps its colour in every figure. */
function stylesOf(result: SensitivityResult, id: EstimatorId): (Style & { input: string })[] {
  const matters = (input: string): boolean =>
    result.points.some(
      (point) => Math.max(inputAt(point, id, input)?.sobolTotal ?? 0, inputAt(point, id, input)?.share ?? 0) > MINOR,
    );
  return result.inputs
    .map(({ name }, at) => ({ ...otherStyle(labelOf(result, name), at), input: name }))
    .filter(({ input }) => matters(input));
}

function extremePoints({ points }: SensitivityResult, id: EstimatorId): SensitivityPoint[] {
  const variance = ({ estimators }: SensitivityPoint): number => estimators[id]?.variance ?? Infinity;
  return [minBy(points, variance), maxBy(points, variance)];
}

function rankingFinding(result: SensitivityResult, id: EstimatorId): string {
  const ranks = (result.ranking[id] ?? []).filter(({ sobolTotal }) => sobolTotal !== null);
  if (ranks.length === 0) return `The ${nameOf(id)} estimate does not vary with any input.`;
  const leaders = ranks.filter(({ sobolTotal }) => (sobolTotal ?? 0) >= 0.5 * (ranks[0].sobolTotal ?? 0)).slice(0, 4);
  const idle = ranks.filter(({ sobolTotal }) => sobolTotal === 0).map(({ input }) => labelOf(result, input));
  const parts = leaders.map(
    ({ input, share: part }, at) =>
      `${labelOf(result, input)} (${part === null ? "beyond first order" : percent(part, 2) + (at === 0 ? " of the variance on average" : "")})`,
  );
  return `For the ${nameOf(id)} method, fix ${listed(parts)} first.${idle.length > 0 ? ` It does not depend on ${listed(idle, "or")}.` : ""}`;
}

function requirementFinding({ requirements, target }: SensitivityResult, id: "conventional" | "comparison"): string {
  const { outcome, scale, sigma, mean, confirmedP95, frequency } = requirements[id];
  const goal = `${percent(target)} at 95 % across the band`;
  const reached = `${percent(confirmedP95)} at ${hertz(frequency)}`;
  if (outcome === "no-transitions")
    return `The transitions are already perfect, and the ${nameOf(id)} method reaches ${reached}, against the target of ${goal}.`;
  if (outcome === "unreachable")
    return `No transitions are good enough for the ${nameOf(id)} method to meet ${goal}: nearly perfect ones still give ${reached}.`;
  const sizes = listed(
    sentences(
      Boolean(sigma) && `a sigma of ${significant(sigma ?? 0, 2)}`,
      Boolean(mean) && `a mean |ε| of ${significant(mean ?? 0, 2)}`,
    ),
  );
  if (outcome === "unlimited") return `The ${nameOf(id)} method meets ${goal} even with ${sizes}, the largest tried.`;
  return `For ${goal}, the ${nameOf(id)} method needs deviations of at most ${significant(scale ?? 0, 2)} times these: ${sizes}. A Monte Carlo with fresh draws then gives ${percent(confirmedP95)}.`;
}

function interactionFinding({ points, samples }: SensitivityResult): string {
  const all = points.map(({ estimators }) => Object.values(estimators.conventional?.inputs ?? {}));
  const interacting = bandsWhere(
    points,
    (_, at) => all[at].reduce((sum, { sobolTotal }) => sum + (sobolTotal ?? 0), 0) > 1.1,
  );
  const widths = all
    .filter((inputs) => inputs.reduce((sum, { sobolTotal }) => sum + (sobolTotal ?? 0), 0) <= 1.1)
    .flat()
    .map(({ sobolFirstInterval: ends }) => (ends ? (ends[1] - ends[0]) / 2 : 0));
  return sentences(
    interacting.length > 0
      ? `At ${bandsText(interacting)} the inputs of the conventional method interact, so trust the Sobol indices there and not the linear budget.`
      : "The inputs of the conventional method hardly interact, so the linear budget holds across the band.",
    largest(widths) > 0 &&
      `With ${grouped(samples)} samples, its indices ${interacting.length > 0 ? "elsewhere " : ""}are known to ±${significant(largest(widths), 1)}.`,
  ).join(" ");
}

function totalsPlot(result: SensitivityResult, id: EstimatorId): Plot {
  const x = result.points.map(({ frequency }) => frequency);
  const series = stylesOf(result, id).map((style) => {
    const own = result.points.map((point) => inputAt(point, id, style.input));
    return {
      ...style,
      x,
      y: own.map((input) => input?.sobolTotal),
      low: own.map((input) => input?.sobolTotalInterval?.[0]),
      high: own.map((input) => input?.sobolTotalInterval?.[1]),
    };
  });
  return {
    x: frequencyAxis(x),
    y: { title: `Total Sobol index, ${nameOf(id)}`, domain: [0, 1.05] },
    series,
    marks: halfWaveMarks(result.halfWaveFrequencies),
  };
}

function budgetFigure(result: SensitivityResult, id: EstimatorId): Figure {
  const [styles, points] = [stylesOf(result, id), thinned(result.points, 800)];
  const axis = frequencyAxis(points.map(({ frequency }) => frequency));
  const y = { title: "Share of the linear variance (%)", factor: 0.01 };
  const values = points.flatMap((point) =>
    styles.map(({ name, input }, order) => ({
      input: name,
      order,
      x: shown(axis, point.frequency),
      y: shown(y, inputAt(point, id, input)?.share ?? 0),
    })),
  );
  return {
    id: `budget-${id}`,
    title: `Budget of the ${nameOf(id)} method`,
    caption:
      "Each input's share of the first-order variance of the error, real and imaginary parts together. It is empty where the formula is singular or predicts no error.",
    spec: {
      data: { values },
      params: zoom(),
      mark: points.length > 1 ? { type: "area", clip: true } : { type: "bar", size: 80 },
      encoding: {
        x: channel(
          "x",
          axis,
          points.length > 1
            ? [points[0].frequency, points[points.length - 1].frequency]
            : (axis.domain as [number, number]),
        ),
        y: { ...channel("y", y, [0, 1]), stack: "zero" },
        color: {
          field: "input",
          type: "nominal",
          scale: { domain: styles.map(({ name }) => name), range: styles.map(({ color }) => color) },
          legend: { title: null, columns: 4, symbolType: "square" },
        },
        order: { field: "order" },
        tooltip: [{ field: "input" }, tip("x", axis.title), tip("y", y.title)],
      },
    },
  };
}

function indexPanel(result: SensitivityResult, point: SensitivityPoint, at: number): Spec {
  const order = (result.ranking.conventional ?? []).map(({ input }) => input);
  const kinds = [
    ["First order", "sobolFirst", "sobolFirstInterval"],
    ["Total", "sobolTotal", "sobolTotalInterval"],
  ] as const;
  const values = order.flatMap((name) => {
    const input = inputAt(point, "conventional", name);
    return kinds.map(([kind, value, ends]) => ({
      input: labelOf(result, name),
      kind,
      x: input?.[value],
      low: input?.[ends]?.[0],
      high: input?.[ends]?.[1],
    }));
  });
  const x = channel("x", { title: "Sobol index" }, [0, 1.05]);
  const place = {
    y: {
      field: "input",
      type: "nominal",
      title: null,
      sort: null,
      axis: at === 0 ? { labelLimit: 240 } : { labels: false },
    },
    yOffset: { field: "kind", type: "nominal" },
  };
  const color = { field: "kind", type: "nominal", scale: { range: ["#c4c4c4", GREY] }, legend: { title: null } };
  return {
    title: {
      text: `${at === 0 ? "Best" : "Worst"} frequency, ${hertz(point.frequency)}`,
      fontSize: 13,
      fontWeight: "normal",
      anchor: "middle",
    },
    width: 290,
    height: Math.max(90, 32 * order.length),
    data: { values },
    layer: [
      {
        mark: { type: "bar", clip: true },
        encoding: {
          ...place,
          x: { ...x, stack: null },
          color,
          tooltip: [{ field: "input" }, tip("x", "Index"), tip("low", "2.5 %"), tip("high", "97.5 %")],
        },
      },
      {
        mark: { type: "rule", clip: true, color: INK, strokeWidth: 2 },
        encoding: { ...place, x: { ...x, field: "low" }, x2: { field: "high" } },
      },
    ],
  };
}

function rankingTable(result: SensitivityResult, id: EstimatorId): Table {
  const [best] = extremePoints(result, "conventional");
  return {
    title: `Inputs of the ${nameOf(id)} method, as means over the band`,
    header: ["Input", "Share", "Sobol first", "Sobol total", `Per SI unit, ${hertz(best.frequency)}`],
    rows: (result.ranking[id] ?? []).map((rank) => {
      const coefficient = inputAt(best, id, rank.input)?.coefficient;
      return [
        labelOf(result, rank.input),
        share(rank.share),
        index(rank.sobolFirst),
        index(rank.sobolTotal),
        coefficient ? complexText(coefficient, 3) : "none",
      ];
    }),
  };
}

export const sensitivityPresenter: Presenter<SensitivityResult> = {
  heading: "What drives the error",
  basis: ({ scenario }) => simulationBasis(scenario),
  findings: (result) => [
    ...mainEstimatorsIn(result.ranking).map((id) => rankingFinding(result, id)),
    requirementFinding(result, "conventional"),
    requirementFinding(result, "comparison"),
    interactionFinding(result),
    boxesFinding(result.scenario),
  ],
  tables: (result) => estimatorsIn(result.ranking).map((id) => rankingTable(result, id)),
  plots: (result) => mainEstimatorsIn(result.ranking).map((id) => totalsPlot(result, id)),
  figures: (result) => [
    ...varying(result).map((id) => budgetFigure(result, id)),
    ...varying(result).map((id) =>
      lineFigure(
        `sobol-${id}`,
        `Total Sobol indices of the ${nameOf(id)} method`,
        "The part of the exact variance that each input has a hand in, with its 95 % interval. Where inputs interact, the totals add up to more than 1.",
        totalsPlot(result, id),
      ),
    ),
    {
      id: "sobol-ranking",
      title: "Sobol indices of the conventional method",
      caption: "Dark lines are 95 % intervals. The gap between an input's two bars is its interaction with the others.",
      spec: {
        hconcat: extremePoints(result, "conventional").map((point, at) => indexPanel(result, point, at)),
        spacing: 20,
      },
    },
  ],
  rows: ({ points }) =>
    lazily(points, ({ frequency, estimators }) =>
      Object.entries(estimators).flatMap(([estimator, { inputs }]) =>
        Object.entries(inputs).map(([input, found]) => ({
          frequency,
          estimator,
          input,
          ...complexCells("coefficient", found.coefficient),
          share: found.share,
          sobolFirst: found.sobolFirst,
          ...intervalCells("sobolFirst", found.sobolFirstInterval),
          sobolTotal: found.sobolTotal,
          ...intervalCells("sobolTotal", found.sobolTotalInterval),
        })),
      ),
    ),
};
