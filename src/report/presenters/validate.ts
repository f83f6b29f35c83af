import { median } from "simple-statistics";
import { bandsText, bandsWhere } from "../../base/bands.js";
import { isPresent, keysOf, largest, lazily, maxBy, smallest, thinned } from "../../base/lists.js";
import { complexText, counted, grouped, hertz, listed, percent, sentences, significant } from "../../base/text.js";
import { abs } from "../../math/complex.js";
import type { Formula } from "../../studies/validate/formulas.js";
import type { LinearityVerdict } from "../../studies/validate/judge.js";
import type { FormulaForm, Term } from "../../studies/validate/terms.js";
import type { ValidateResult } from "../../studies/validate/validate.js";
import { channel, inAxisUnits } from "../charts/axes.js";
import { categoryMap, spansOf } from "../charts/heat-map.js";
import { chartSize } from "../charts/layout.js";
import { colorChannel, namedColors } from "../charts/legend.js";
import { lineFigure } from "../charts/line-chart.js";
import { ESTIMATOR_STYLES, INK, LINEAR_STYLES, VERDICT_COLORS } from "../palette.js";
import { frequencyAxis, halfWaveMarks, type Plot, type Style } from "../plot.js";
import type { Figure, Presenter, Table } from "../presenter.js";
import { simulationBasis, sourceInWords } from "./simulation.js";

const STYLES: Record<Formula, Style> = {
  conventional: { ...ESTIMATOR_STYLES.conventional, name: "(6) corrected" },
  printed: { ...LINEAR_STYLES.printed, name: "(6) as printed", dash: undefined, thin: false },
  comparisonA: { ...ESTIMATOR_STYLES.comparisonA, name: "(13) side A", thin: false },
  comparisonB: { ...ESTIMATOR_STYLES.comparisonB, name: "(14) side B" },
};
const IDS = keysOf(STYLES);
const VERDICTS = keysOf(VERDICT_COLORS);

/** A smaller gap between a coefficient and its numerical derivative may be only rounding error. */
const MIN_SIGNIFICANT_GAP = 1e-5;

const orderText = (order: number | null): string => (order === null ? "exact" : order.toFixed(2));
const countOf = ({ points }: ValidateResult, id: Formula, verdict: LinearityVerdict): number =>
  points.filter(({ verdicts }) => verdicts[id] === verdict).length;
const wrongTerms = (rows: Term[], form: FormulaForm): Term[] =>
  rows.filter(({ gaps }) => gaps[form] > MIN_SIGNIFICANT_GAP);

function verdictFinding(result: ValidateResult, id: Formula): string {
  const where = (verdict: LinearityVerdict): string =>
    bandsText(bandsWhere(result.points, ({ verdicts }) => verdicts[id] === verdict));
  const [valid, inconclusive, invalid] = VERDICTS.map((verdict) => countOf(result, id, verdict));
  const all = result.points.length;
  if (valid === all || invalid === all)
    return `${STYLES[id].name} is ${valid === all ? "valid" : "invalid"} at every frequency.`;
  const parts = sentences(
    `valid at ${valid === 0 ? "none" : grouped(valid)} of ${counted(all, "frequency", "frequencies")}`,
    inconclusive > 0 && `inconclusive at ${grouped(inconclusive)}`,
    invalid > 0 && `invalid at ${where("invalid")}`,
  );
  return `${STYLES[id].name} is ${parts.join(", ")}.`;
}

function termFindings({ terms }: ValidateResult): string[] {
  if (!terms) return ["Every frequency is a half-wave point, where the formula has no coefficients."];
  const gap = (form: FormulaForm): number => largest(terms.rows.map(({ gaps }) => gaps[form]));
  const leading = maxBy(terms.rows, ({ numerical }) => abs(numerical));
  const factor = abs(leading.divisorOnly) / abs(leading.numerical);
  return sentences(
    `The corrected coefficients of (6) match numerical derivatives to ${significant(gap("corrected"), 1)}.`,
    gap("divisorOnly") > MIN_SIGNIFICANT_GAP
      ? `The first misprint, Zo·Zr for Zo² in (6), multiplies every coefficient by ${significant(factor)} in size. The second, ε12B for ε21A in (9), changes only ${listed(wrongTerms(terms.rows, "termOnly").map(({ input }) => input)) || "terms too small to see here"}, by up to ${percent(gap("termOnly"))} of the largest coefficient.`
      : "With Zo = Zr both misprints vanish, so this scenario cannot show them.",
  );
}

function sigmaFinding({ points, map }: ValidateResult): string {
  const limits = points.map(({ largestSigma }) => largestSigma.conventional ?? 0);
  const least = points[limits.indexOf(smallest(limits))];
  const text = (sigma: number | null): string =>
    sigma ? `${significant(sigma, 2)}${sigma === map.sigmas.at(-1) ? " or more" : ""}` : `less than ${map.sigmas[0]}`;
  return `The corrected (6) typically holds up to a sigma of ${text(median(limits))}, and up to ${text(least.largestSigma.conventional)} at ${hertz(least.frequency)}. This scenario's largest is ${significant(map.sigma)} (${sourceInWords(map.source)}).`;
}

function sigmaPlot({ points, map, halfWaveFrequencies }: ValidateResult): Plot {
  const x = points.map(({ frequency }) => frequency);
  return {
    x: frequencyAxis(x),
    y: {
      title: "Largest valid sigma",
      log: true,
      domain: [0.8 * Math.min(map.sigma, map.sigmas[0]), 1.25 * Math.max(map.sigma, largest(map.sigmas))],
    },
    series: [
      ...IDS.map((id) => ({ ...STYLES[id], x, y: points.map(({ largestSigma }) => largestSigma[id]) })),
      { name: "This scenario", color: INK, dash: "dash", thin: true, x, y: x.map(() => map.sigma) },
    ],
    marks: halfWaveMarks(halfWaveFrequencies),
  };
}

function mapFigure({ points: all, map, scenario }: ValidateResult): Figure {
  const points = thinned(all, 1000);
  const x = frequencyAxis(points.map(({ frequency }) => frequency));
  const y = { title: `Sigma of ${sourceInWords(map.source)}`, log: true };
  const [columns, rows] = [
    spansOf(
      points.map(({ frequency }) => frequency),
      x.log,
    ),
    spansOf(map.sigmas, true),
  ];
  const tiles = rows.flatMap((span, level) =>
    points.map((point, at) => ({ x: columns[at], y: span, value: point.map.conventional[level] })),
  );
  return {
    id: "linearity-map",
    title: "Where the corrected (6) holds",
    caption: `All random sources are scaled together, with up to ${grouped(map.trials)} trials at each size. The dashed line is this scenario. The tolerance jumps where the uncertainty, rounded to ${counted(scenario.digits, "digit")}, reaches the next decade, which makes the edge ragged.`,
    ...categoryMap(tiles, { x, y }, VERDICT_COLORS, (_, onY, theme) => [
      {
        data: { values: [{ y: map.sigma }] },
        mark: { type: "rule", clip: true, color: INK, strokeDash: [2, 3], strokeWidth: theme.strokeWidth(1.5) },
        encoding: { y: onY },
      },
    ]),
  };
}

function verdictFigure({ points }: ValidateResult): Figure {
  const axis = frequencyAxis(points.map(({ frequency }) => frequency));
  const spans = spansOf(
    points.map(({ frequency }) => frequency),
    axis.log,
  );
  const places = new Map(points.map(({ frequency }, at) => [frequency, spans[at]]));
  const values = IDS.flatMap((id) =>
    VERDICTS.flatMap((verdict) =>
      bandsWhere(points, ({ verdicts }) => verdicts[id] === verdict).map(({ from, to }) => ({
        formula: STYLES[id].name,
        verdict,
        band: bandsText([{ from, to }]),
        x: inAxisUnits(axis, places.get(from)?.[0] ?? from),
        to: inAxisUnits(axis, places.get(to)?.[1] ?? to),
      })),
    ),
  );
  return {
    id: "verdicts",
    title: "Verdict at each frequency",
    caption:
      "A formula is valid where both ends of its 95 % interval lie within the numerical tolerance of the Monte Carlo's, after JCGM 101. It is inconclusive where sampling noise could change that.",
    axes: { x: axis },
    chart: (view) => ({
      ...chartSize(view.theme, 150),
      data: { values },
      params: [{ name: "zoom", select: { type: "interval", encodings: ["x"] }, bind: "scales" }],
      mark: { type: "bar", clip: true },
      encoding: {
        x: channel(view, "x", axis, [spans[0][0], spans[spans.length - 1][1]]),
        x2: { field: "to" },
        y: { field: "formula", type: "nominal", title: null, sort: IDS.map((id) => STYLES[id].name) },
        color: colorChannel(view.theme, "verdict", namedColors(VERDICT_COLORS)),
        tooltip: [{ field: "formula" }, { field: "verdict" }, { field: "band" }],
      },
    }),
  };
}

function termTables({ terms }: ValidateResult): Table[] {
  const round = ({ re, im }: Term["numerical"]): string =>
    complexText({ re: Number(re.toFixed(4)), im: Number(im.toFixed(4)) }, 5);
  const gapText = (gap: number): string => (gap > MIN_SIGNIFICANT_GAP ? percent(gap) : "none");
  if (!terms) return [];
  return [
    {
      title: `Coefficients of (6) at ${hertz(terms.frequency)}`,
      header: ["Input", "Numerical", "Corrected", "As printed"],
      rows: terms.rows.map((row) => [row.input, ...[row.numerical, row.corrected, row.printed].map(round)]),
    },
    {
      title: "Largest gap to the numerical coefficient in the band, relative to the largest of the eight",
      header: ["Input", "Corrected", "Only the misprint in (6)", "Only the misprint in (9)", "Both"],
      rows: terms.rows.map(({ input, gaps }) => [
        input,
        ...[gaps.corrected, gaps.divisorOnly, gaps.termOnly, gaps.printed].map(gapText),
      ]),
    },
  ];
}

export const validatePresenter: Presenter<ValidateResult> = {
  heading: "Validity of the linear formulas",
  basis: ({ scenario }) => simulationBasis(scenario),
  findings: (result) =>
    sentences(
      `To ${counted(result.scenario.digits, "digit")}, the conventional method's formula ${verdictFinding(result, "conventional")}`,
      IDS.slice(2)
        .map((id) => verdictFinding(result, id))
        .join(" "),
      sigmaFinding(result),
      verdictFinding(result, "printed"),
      IDS.some((id) => countOf(result, id, "inconclusive") > 0) &&
        "More trials, or trials: auto, would settle most inconclusive points.",
    ),
  keyFigures: (result) =>
    IDS.map((id) => ({
      label: `${STYLES[id].name}: valid at`,
      value: `${percent(countOf(result, id, "valid") / result.points.length)} of the points`,
    })),
  notes: (result) => [
    `Each verdict rests on ${grouped(result.trials)} trials.`,
    `A true first-order formula leaves a remainder of order 2. The measured orders are ${listed(IDS.map((id) => `${orderText(result.formulas[id].order)} for ${STYLES[id].name}`))}.`,
    ...termFindings(result),
  ],
  tables: (result) => [
    {
      title: "Order of the remainder, and frequencies by verdict",
      header: ["Formula", "Order", "Valid", "Inconclusive", "Invalid"],
      rows: IDS.map((id) => [
        STYLES[id].name,
        orderText(result.formulas[id].order),
        ...VERDICTS.map((verdict) => grouped(countOf(result, id, verdict))),
      ]),
    },
    ...termTables(result),
  ],
  plots: (result) => [sigmaPlot(result)],
  figures: (result) => [
    verdictFigure(result),
    mapFigure(result),
    lineFigure(
      "largest-sigma",
      "Largest sigma for which each formula holds",
      "The largest sigma of the map that is valid, with no invalid one below it. A gap means that none is.",
      sigmaPlot(result),
    ),
    lineFigure(
      "remainder",
      "Remainder of each formula",
      "The exact error minus the linear one, as the scenario's deviations shrink. A slope of 2 shows a true first-order formula, and a slope of 1 a wrong one.",
      {
        x: { title: "Largest |ε|", log: true },
        y: { title: "Remainder, relative to Zo", log: true },
        series: IDS.filter((id) => isPresent(result.formulas[id].order)).map((id) => {
          const { order, remainders } = result.formulas[id];
          return {
            ...STYLES[id],
            name: `${STYLES[id].name}: slope ${orderText(order)}`,
            x: remainders.map(({ size }) => size),
            y: remainders.map(({ remainder }) => remainder),
          };
        }),
      },
    ),
  ],
  rows: ({ points }) =>
    lazily(points, ({ frequency, verdicts, checks, largestSigma }) =>
      IDS.map((id) => ({
        frequency,
        formula: id,
        verdict: verdicts[id],
        ...checks[id],
        largestSigma: largestSigma[id],
      })),
    ),
};
