/** The budget of an extraction's uncertainty, laid out as in the GUM. */

import { mean, median, sum } from "simple-statistics";
import { indices, isPresent, keysOf, largest } from "../../../base/lists.js";
import { hertz, percent, significant } from "../../../base/text.js";
import { abs } from "../../../math/complex.js";
import { sourceLabel } from "../../../measurement/line/source-list.js";
import { lossUnitOf } from "../../../schema/display.js";
import type { BudgetPart, ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";

import type { Budget } from "../../../uncertainty/summary.js";
import { COVERAGE_FACTOR } from "../../../uncertainty/summary.js";
import { lineFigure } from "../../charts/line-chart.js";
import { otherStyle } from "../../palette.js";
import type { Plot, Values } from "../../plot.js";
import { frequencyAxis, NEGLIGIBLE } from "../../plot.js";
import type { Figure, Section, Table } from "../../presenter.js";
import { endsAndMiddle } from "./values.js";

/** One real quantity, with the standard uncertainty that each source gives it at a point where it is trusted. */
interface Budgeted {
  name: string;
  unit: string;
  at(point: ExtractPoint): Map<string, number> | undefined;
}

const sizesOf = <Name extends string>(
  budget: Budget<Name> | null | false | undefined,
  labelOf: (name: Name) => string,
  part: "re" | "im",
  factor = 1,
): Map<string, number> | undefined =>
  budget ? new Map(keysOf(budget).map((name) => [labelOf(name), factor * (budget[name]?.[part] ?? 0)])) : undefined;

const PART_LABELS: Record<BudgetPart, string> = {
  noise: "Noise",
  scatter: "Contacts and lines",
  sides: "Difference between the sides",
  transition: "Transition model",
  declared: "Declared in the kit file",
  reference: "Reference impedance",
};

const ofZo = (part: "re" | "im"): Budgeted => ({
  name: `${part === "re" ? "Re" : "Im"} Zo`,
  unit: " (Ω)",
  at: ({ zoTrusted, zoBudget }) => sizesOf(zoTrusted && zoBudget, sourceLabel, part),
});
const ofComparison = (part: "re" | "im"): Budgeted => ({
  name: `the comparison's ${ofZo(part).name}`,
  unit: " (Ω)",
  at: ({ estimators, budget }) =>
    sizesOf(
      estimators.comparison?.trusted && budget,
      (name: BudgetPart) => PART_LABELS[name],
      part,
      1 / COVERAGE_FACTOR,
    ),
});
const EREFF: Budgeted = {
  name: "ε_eff",
  unit: "",
  at: ({ gammaTrusted, ereffBudget }) => sizesOf(gammaTrusted && ereffBudget, sourceLabel, "re"),
};
const ofLoss = ({ unit, factor }: ReturnType<typeof lossUnitOf>): Budgeted => ({
  name: "the loss",
  unit: ` (${unit})`,
  at: ({ gammaTrusted, gammaBudget }) => sizesOf(gammaTrusted && gammaBudget, sourceLabel, "re", 1 / factor),
});

const combined = (sizes: Map<string, number>): number => Math.hypot(...sizes.values());
const shareOf = (sizes: Map<string, number>, label: string): number =>
  ((sizes.get(label) ?? 0) / combined(sizes)) ** 2 || 0;

/** By their mean share of the variance, the largest first. */
function rankedSources(budgets: Map<string, number>[]): { label: string; share: number }[] {
  const labels = new Set<string>();
  for (const sizes of budgets) for (const label of sizes.keys()) labels.add(label);
  return [...labels]
    .map((label) => ({ label, share: mean(budgets.map((sizes) => shareOf(sizes, label))) }))
    .sort((a, b) => b.share - a.share);
}

function budgetTable({ points }: ExtractResult, { name, unit, at }: Budgeted): Table[] {
  const shown = endsAndMiddle(points.filter(at));
  const budgets = shown.map(at).filter(isPresent);
  if (budgets.length === 0) return [];
  const size = (value: number): string => (value < NEGLIGIBLE ? "0" : significant(value, 2));
  const row = (label: string, cells: (sizes: Map<string, number>) => string[]): string[] => [
    label,
    ...budgets.flatMap(cells),
  ];
  return [
    {
      title: `Budget of ${name}: the standard uncertainty u${unit} of each source, and its share of the variance`,
      header: ["Source", ...shown.flatMap(({ frequency }) => [`u at ${hertz(frequency)}`, "Share"])],
      rows: [
        ...rankedSources(budgets).map(({ label }) =>
          row(label, (sizes) => [size(sizes.get(label) ?? 0), `${(100 * shareOf(sizes, label)).toFixed(1)} %`]),
        ),
        row("Combined, in quadrature", (sizes) => [size(combined(sizes)), "100 %"]),
        row("Coverage factor k, for 95 %", () => [significant(COVERAGE_FACTOR), ""]),
        row("Expanded uncertainty k·u", (sizes) => [size(COVERAGE_FACTOR * combined(sizes)), ""]),
      ],
    },
  ];
}

export function budgetSections(result: ExtractResult): Section[] {
  const quantities = result.points.some(({ gammaBudget }) => gammaBudget)
    ? [ofZo("re"), ofZo("im"), EREFF, ofLoss(lossUnitOf(result.scenario))]
    : [ofComparison("re"), ofComparison("im")];
  const tables = quantities.flatMap((quantity) => budgetTable(result, quantity));
  const section = {
    id: "uncertainty",
    title: "Uncertainty budget",
    statements: [],
    tables,
    figures: ["zo-budget", "budget"],
  };
  return tables.length > 0 ? [section] : [];
}

/** More layers than this could not be told apart, so the smallest are taken together. */
const MAX_LAYERS = 7;

/** Each source's layer is its share of the variance, so that the top is the whole half-width. */
function budgetPlot({ points }: ExtractResult, { at }: Budgeted): Plot {
  const [x, budgets] = [points.map(({ frequency }) => frequency), points.map(at)];
  const ranked = rankedSources(budgets.filter(isPresent))
    .filter(({ share }) => share > 0)
    .map(({ label }) => label);
  const named = ranked.length > MAX_LAYERS ? ranked.slice(0, MAX_LAYERS - 1) : ranked;
  const upTo = (count: number): Values =>
    budgets.map((sizes) => {
      const share = (known: Map<string, number>): number =>
        count > named.length ? 1 : sum(named.slice(0, count).map((label) => shareOf(known, label)));
      return sizes && COVERAGE_FACTOR * combined(sizes) * share(sizes);
    });
  const layers = named.length < ranked.length ? [...named, "All others"] : named;
  const edges = indices(layers.length + 1).map(upTo);
  return {
    x: frequencyAxis(x.filter((_, index) => budgets[index])),
    y: {
      title: "Half-width of Re Zo's 95 % interval (Ω)",
      domain: [0, 1.05 * largest(upTo(Infinity).filter(isPresent)) || 1],
    },
    series: layers.map((label, layer) => ({
      ...otherStyle(label, layer),
      x,
      y: edges[layer + 1],
      low: edges[layer],
      high: edges[layer + 1],
      solid: true,
    })),
  };
}

export function budgetFigures(result: ExtractResult): Figure[] {
  const caption =
    "The top is the whole half-width, and each layer is one source's share of the variance. Only trusted points are drawn.";
  return (
    [
      ["zo-budget", ofZo("re")],
      ["budget", ofComparison("re")],
    ] as const
  )
    .filter(([, { at }]) => result.points.some(at))
    .map(([id, quantity]) => lineFigure(id, `Budget of ${quantity.name}`, caption, budgetPlot(result, quantity)));
}

export function budgetFinding({ points }: ExtractResult): string | false {
  const known = points.filter(({ zoTrusted, zoBudget }) => zoTrusted && zoBudget);
  const budgets = known.map(ofZo("re").at).filter(isPresent);
  if (budgets.length === 0) return false;
  const width = median(known.map(({ zo }, at) => (COVERAGE_FACTOR * combined(budgets[at])) / (zo ? abs(zo) : 1)));
  const [first] = rankedSources(budgets);
  return (
    width > NEGLIGIBLE &&
    `The 95 % interval of Re Zo is typically ±${percent(width)}. Its largest source is “${first.label}”, with ${percent(first.share)} of the variance on average.`
  );
}
