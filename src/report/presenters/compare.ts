import { median } from "simple-statistics";
import { bandsText, bandsWhere } from "../../base/bands.js";
import { indices, isPresent, largest, lazily, maxBy } from "../../base/lists.js";
import { capitalized, counted, hertz, listed, percent, quoted, sentences, significant } from "../../base/text.js";
import { withInterval } from "../../base/uncertain-text.js";
import { displayUnit, quantityText } from "../../schema/display.js";
import type { ComparedQuantity, CompareResult, Difference } from "../../studies/compare/compare.js";
import type { Compared } from "../../studies/compare/curves.js";
import { spikyFigure } from "../charts/line-chart.js";
import { GREY, INK, otherStyle } from "../palette.js";
import type { Plot, Series, Style, Values } from "../plot.js";
import { frequencyAxis, looksLogarithmic } from "../plot.js";
import type { Presenter } from "../presenter.js";
import { intervalCells } from "../presenter.js";

/** Two measurements of one value disagree at one point in twenty by chance, and neighbouring points do so together. */
const MIN_AGREEING_SHARE = 0.9;
/** A sentence names up to this many results, and a legend up to twice as many. */
const MAX_NAMED_RESULTS = 6;

type ComparedCurve = ComparedQuantity["members"][number];

const valueText = ({ factor = 1, unit }: Compared, value: number, digits = 2): string =>
  `${significant(value / factor, digits).replace("-", "−")} ${unit}`.trim();
const positionText = ({ across }: Compared, place: number): string =>
  across ? `${across.path} = ${quantityText(across.dimension, place)}` : hertz(place);
const membersWithDifference = ({ members }: ComparedQuantity): (ComparedCurve & { difference: Difference })[] =>
  members.filter((member): member is ComparedCurve & { difference: Difference } => member.difference !== null);
const medianMagnitude = (values: (number | null)[]): number =>
  median(
    values
      .filter(isPresent)
      .map(Math.abs)
      .concat(values.some(isPresent) ? [] : [0]),
  );

/** The middle one of the indices at which there is a value. */
function middleOf(values: (number | null)[]): number {
  const known = indices(values.length).filter((at) => values[at] !== null);
  return known[(known.length - 1) >> 1];
}

function pairFinding(quantity: ComparedQuantity, order: number): string {
  const [[first], [{ name, difference }]] = [quantity.members, membersWithDifference(quantity)];
  const { values, bands: halfWidths, agreement } = difference;
  const [both, size] = [
    order === 0 ? `${quoted(first.name)} and ${quoted(name)}` : "They",
    valueText(quantity, medianMagnitude(values)),
  ];
  if (agreement === null) {
    const worst = maxBy(indices(values.length), (at) => Math.abs(values[at] ?? 0));
    if (!values[worst]) return `${both} are the same in ${quantity.label}.`;
    return `${both} typically differ by ${size} in ${quantity.label}, and ${quoted(name)} is ${valueText(quantity, Math.abs(values[worst]))} ${values[worst] > 0 ? "higher" : "lower"} at ${positionText(quantity, quantity.x[worst])}.`;
  }
  const places = quantity.x.map((frequency) => ({ frequency }));
  const where = (agrees: boolean): string =>
    bandsText(
      bandsWhere(
        places,
        (_, at) => halfWidths[at] !== null && Math.abs(values[at] ?? 0) <= (halfWidths[at] ?? 0) === agrees,
      ),
    );
  const sizeText = `typically by ${size}, where their 95 % intervals allow ${valueText(quantity, medianMagnitude(halfWidths))}`;
  if (agreement >= MIN_AGREEING_SHARE)
    return `${both} agree in ${quantity.label} at ${agreement === 1 ? "every point" : `${percent(agreement)} of the points`}: they differ ${sizeText}.`;
  if (agreement > 1 / 2)
    return `${both} agree in ${quantity.label} at only ${percent(agreement)} of the points, and not at ${where(false)}. They differ ${sizeText}.`;
  return `${both} differ in ${quantity.label}, ${sizeText}. ${agreement > 0 ? `They agree only at ${where(true)}.` : "They agree nowhere."}`;
}

function manyFinding(quantity: ComparedQuantity): string {
  const [means, spreads] = [quantity.mean ?? [], quantity.spread ?? []];
  const at = middleOf(means);
  const judged = membersWithDifference(quantity).filter(({ difference }) => difference.agreement !== null);
  const outliers = judged
    .filter(({ difference }) => (difference.agreement ?? 1) < MIN_AGREEING_SHARE)
    .map(({ name }) => quoted(name));
  const verdict =
    outliers.length > 0
      ? ` ${listed(outliers, "and", MAX_NAMED_RESULTS)} ${outliers.length > 1 ? "lie" : "lies"} further from the mean than the 95 % intervals allow.`
      : judged.length > 0
        ? " Each agrees with the mean, within the 95 % intervals."
        : "";
  return `Over the ${quantity.members.length} results, ${quantity.label} at ${positionText(quantity, quantity.x[at])} has a mean of ${valueText(quantity, means[at] ?? 0, 4)} and a standard deviation of ${valueText(quantity, spreads[at] ?? 0)}.${verdict}`;
}

function axesOf({ x, across, label, unit, factor, log }: ComparedQuantity): Pick<Plot, "x" | "y"> {
  const shown = across && displayUnit(across.dimension, largest(x));
  const name = capitalized(label.replace(/^the /, "").replace("ε_eff", "effective permittivity"));
  return {
    x:
      across && shown
        ? { title: `${across.path}${shown.unit && ` (${shown.unit})`}`, factor: shown.factor, log: looksLogarithmic(x) }
        : frequencyAxis(x),
    y: { title: `${name}${unit && ` (${unit})`}`, factor, log },
  };
}

const styleOf = ({ members }: ComparedQuantity, name: string): Style =>
  members.length > 2 * MAX_NAMED_RESULTS
    ? { name: "Each result", color: GREY, thin: true }
    : otherStyle(
        name,
        members.findIndex((member) => member.name === name),
      );

function overlayPlot(quantity: ComparedQuantity): Plot {
  const { x, members, mean: means, spread } = quantity;
  const series = members.map(({ name, y, intervals }): Series => {
    const end = (which: number): Values => intervals.map((interval, at) => (y[at] === null ? null : interval?.[which]));
    return {
      ...styleOf(quantity, name),
      x,
      y,
      ...(means ? { thin: true } : intervals.some(isPresent) ? { low: end(0), high: end(1) } : {}),
    };
  });
  const meanPlusSigmas = (sign: number): Values =>
    (means ?? []).map((centre, at) => centre && centre + sign * (spread?.[at] ?? 0));
  const meanSeries = means
    ? [
        {
          name: "Mean",
          intervalName: "± one standard deviation",
          color: INK,
          x,
          y: means,
          low: meanPlusSigmas(-1),
          high: meanPlusSigmas(1),
        },
      ]
    : [];
  return { ...axesOf(quantity), series: [...series, ...meanSeries] };
}

function differencePlot(quantity: ComparedQuantity): Plot {
  const [{ x }, axes, members] = [quantity, axesOf(quantity), membersWithDifference(quantity)];
  const allowed = x.map((_, at) => {
    const halfWidths = members.map(({ difference }) => difference.bands[at]).filter(isPresent);
    return halfWidths.length > 0 ? median(halfWidths) : null;
  });
  const interval = allowed.some(isPresent)
    ? {
        low: allowed.map((size) => size && -size),
        high: allowed,
        intervalName: `${quantity.mean ? "Typical c" : "C"}ombined 95 % interval`,
      }
    : {};
  return {
    x: axes.x,
    y: { title: `Difference${quantity.unit && ` (${quantity.unit})`}`, factor: quantity.factor },
    series: [
      {
        name: quantity.mean ? "Mean" : quantity.members[0].name,
        color: GREY,
        thin: true,
        x,
        y: x.map(() => 0),
        ...interval,
      },
      ...members.map(({ name, difference }) => ({ ...styleOf(quantity, name), x, y: difference.values })),
    ],
  };
}

export const comparePresenter: Presenter<CompareResult> = {
  heading: "Comparison",
  basis: ({ members }) =>
    `${counted(members.length, "result")} of ${listed([...new Set(members.map(({ command }) => command))])}`,
  findings: ({ quantities, references }) =>
    sentences(
      ...quantities.map((quantity, order) => (quantity.mean ? manyFinding(quantity) : pairFinding(quantity, order))),
      references,
    ),
  keyFigures({ quantities: [first] }) {
    const at = middleOf(first.mean ?? first.members[1].difference?.values ?? []);
    const { factor = 1, unit, label } = first;
    return first.members.slice(0, 4).flatMap(({ name, y, intervals }) =>
      y[at] === null
        ? []
        : [
            {
              label: `${name}: ${label} at ${positionText(first, first.x[at])}`,
              value: `${withInterval(
                y[at] / factor,
                intervals[at]?.map((end) => end / factor),
              )} ${unit}`.trim(),
            },
          ],
    );
  },
  notes: ({ quantities, members }) =>
    sentences(
      `Results agree if their difference is within the combined 95 % interval at ${percent(MIN_AGREEING_SHARE)} of the points. The intervals are taken as independent, though results of one bench share some errors.`,
      quantities.some((quantity) =>
        membersWithDifference(quantity).some(({ difference }) => difference.agreement === null),
      ) && "Where no result has an interval, zolab cannot say whether they agree.",
      members.some(({ command }) => command === "run") &&
        "A simulation's Zo is its comparison estimate, and its interval is the scatter that a measurement would have.",
      "Only trusted points count. They are the first result's, and the others are interpolated.",
    ),
  tables: ({ quantities }) => [
    {
      title: `Differences from ${quantities[0].mean ? "the mean" : quantities[0].members[0].name}`,
      header: ["Quantity", "Result", "Typical size", "Typical uncertainty", "Points that agree"],
      rows: quantities.flatMap((quantity) =>
        membersWithDifference(quantity).map(({ name, difference: { values, bands: halfWidths, agreement } }) => [
          capitalized(quantity.label.replace(/^the /, "")).replace("Ε", "ε"),
          name,
          valueText(quantity, medianMagnitude(values)),
          ...(agreement === null
            ? ["none", "unknown"]
            : [valueText(quantity, medianMagnitude(halfWidths)), percent(agreement)]),
        ]),
      ),
    },
  ],
  plots: ({ quantities }) => quantities.map(overlayPlot),
  figures: ({ quantities }) =>
    quantities.flatMap((quantity) => [
      spikyFigure(
        quantity.id,
        overlayPlot(quantity).y.title.replace(/ \(.*\)$/, ""),
        "Only trusted points are drawn.",
        overlayPlot(quantity),
      ),
      spikyFigure(
        `${quantity.id}-difference`,
        `Difference in ${quantity.label.replace("ε_eff", "effective permittivity")}`,
        `Each result minus ${quantity.mean ? "the mean" : "the first"}.`,
        differencePlot(quantity),
      ),
    ]),
  rows: ({ quantities }) =>
    lazily(
      quantities.flatMap((quantity) => quantity.members.map((member) => ({ ...quantity, ...member }))),
      ({ id, x, mean: means, spread, name, y, intervals, difference }) =>
        x.map((place, at) => ({
          quantity: id,
          result: name,
          x: place,
          value: y[at],
          ...intervalCells("value", intervals[at]),
          difference: difference?.values[at],
          combinedBand: difference?.bands[at],
          mean: means?.[at],
          spread: spread?.[at],
        })),
    ),
};
