import { indices, largest, smallest } from "../../base/lists.js";
import { prefixFor, significant } from "../../base/text.js";
import type { DesignResult, JudgedSet } from "../../studies/design/result.js";
import { channel, inAxisUnits, tooltipField } from "../charts/axes.js";
import { heatMap, spansOf } from "../charts/heat-map.js";
import { chartSize } from "../charts/layout.js";
import { colorChannel } from "../charts/legend.js";
import { lineFigure } from "../charts/line-chart.js";
import type { View } from "../charts/view.js";
import { INK, otherStyle } from "../palette.js";
import { type Axis, aboveRounding, errorAxis, frequencyAxis, type Plot, type Series, type Style } from "../plot.js";
import type { Figure, Spec } from "../presenter.js";

export const isAuditOnly = ({ audit, scenario }: DesignResult): boolean =>
  audit !== null && scenario.design?.lines === undefined;

/** Every set that the result holds, with the designed one first. */
export function setsOf(result: DesignResult): (JudgedSet & Style)[] {
  const { audit, golomb } = result;
  return [
    ...(isAuditOnly(result)
      ? []
      : [{ lengths: result.lengths, worst: result.worst, values: result.values, ...otherStyle("Designed", 0) }]),
    ...(audit ? [{ ...audit, ...otherStyle("Audited", 5), thin: !isAuditOnly(result) }] : []),
    ...(audit?.add ? [{ ...audit.add, ...otherStyle("Audited plus one", 1), thin: true }] : []),
    ...(golomb ? [{ ...golomb, ...otherStyle("Golomb ruler", 2), thin: true }] : []),
  ];
}

function meritAxis(result: DesignResult, values: (number | null)[]): Axis {
  const known = values.filter((value): value is number => Boolean(value));
  return result.for === "conventional"
    ? errorAxis("Linear RMS error")
    : { title: "Normalized standard deviation", log: largest(known) > 4 * smallest(known) };
}

export function meritPlot(result: DesignResult): Plot {
  const { frequencies: x, target } = result;
  const series: Series[] = setsOf(result)
    .map(({ name, color, thin, values }) => ({ name, color, thin, x, y: values }))
    .reverse();
  if (target !== null) series.push({ name: "Target", color: INK, dash: "dash", thin: true, x, y: x.map(() => target) });
  return {
    x: frequencyAxis(x),
    y: meritAxis(
      result,
      series.flatMap(({ y }) => y.map((value) => value ?? null)),
    ),
    series,
  };
}

function lengthAxis(longest: number): Axis {
  const { prefix, factor } = prefixFor(longest);
  return { title: `Length (${prefix}m)`, factor };
}

function lengthsFigure(result: DesignResult): Figure {
  const sets = setsOf(result).filter(({ name }) => name !== "Audited plus one" || isAuditOnly(result));
  const longest = largest(sets.flatMap(({ lengths }) => lengths));
  const axis = lengthAxis(longest);
  let row = 0;
  const values = sets.flatMap(({ name, lengths }) => {
    row += 0.7;
    return lengths.map((length) => ({
      set: name,
      row: row++,
      x: inAxisUnits(axis, length),
      label: `${significant(length * 1e6, 7)} µm`,
    }));
  });
  const chart = (view: View): Spec => {
    const { theme } = view;
    const x = channel(view, "x", axis, [0, 1.17 * longest]);
    const y = {
      field: "row",
      type: "quantitative",
      axis: null,
      scale: { domain: [row, -0.3], nice: false, zero: false },
    };
    const symbols = {
      symbolType: "stroke",
      symbolStrokeWidth: theme.strokeWidth(9),
      symbolSize: theme.markerSize(300),
    };
    const color = colorChannel(theme, "set", sets, symbols);
    return {
      ...chartSize(theme, Math.max(70, Math.round(19 * row))),
      data: { values },
      layer: [
        {
          mark: { type: "rule", strokeWidth: theme.strokeWidth(11) },
          encoding: { x, x2: { datum: 0 }, y, color, tooltip: [{ field: "set" }, { field: "label", title: "Length" }] },
        },
        {
          mark: { type: "text", align: "left", dx: 5, fontSize: theme.fontSize(11), color: INK },
          encoding: { x, y, text: { field: "label" } },
        },
      ],
    };
  };
  return {
    id: "lengths",
    title: "The lines, to scale",
    caption: result.for === "multiline" ? "Each set has its thru." : "Each frequency uses the line that is best there.",
    axes: { x: axis },
    chart,
  };
}

/** The figure of merit has poles, which alias on the grid of tiles. This power of it is a smooth sin². */
const SMOOTH_POWER = -2;
/** More ridges than this would hide the map. */
const MAX_RIDGES = 16;

function mapFigure(result: DesignResult): Figure {
  const { lengths, frequencies, values, halfWavelengths, origin } = result.map;
  const [x, y] = [frequencyAxis(frequencies), lengthAxis(largest(lengths))];
  const [columns, rows] = [spansOf(frequencies, x.log), spansOf(lengths)];
  const tiles = rows.flatMap((span, row) =>
    columns.map((frequencySpan, column) => ({ x: frequencySpan, y: span, value: values[row][column] })),
  );
  const ridges = indices(
    Math.min(MAX_RIDGES, Math.floor((largest(lengths) - origin) / smallest(halfWavelengths))),
  ).flatMap((ridge) =>
    frequencies.map((frequency, at) => ({
      ridge,
      x: inAxisUnits(x, frequency),
      y: inAxisUnits(y, Math.min(3 * largest(lengths), origin + (ridge + 1) * halfWavelengths[at])),
    })),
  );
  const single = result.for === "multiline" ? "one line with the thru" : "one line";
  return {
    id: "length-map",
    title: `Figure of merit of ${single}`,
    caption: `Black curves are the first half-wave ridges, and red lines the ${isAuditOnly(result) ? "audited" : "chosen"} lengths. A good set leaves no frequency at which all its lines are on a ridge.`,
    ...heatMap(
      tiles,
      { x, y, value: meritAxis(result, []) },
      (onX, onY, theme) => [
        {
          data: { values: ridges },
          mark: { type: "line", clip: true, color: INK, strokeWidth: theme.strokeWidth(0.8) },
          encoding: { x: onX, y: onY, detail: { field: "ridge" } },
        },
        {
          data: { values: result.lengths.map((length) => ({ y: inAxisUnits(y, length) })) },
          mark: { type: "rule", clip: true, color: "#ff5a5a", strokeWidth: theme.strokeWidth(2) },
          encoding: { y: onY, tooltip: [tooltipField("y", y.title)] },
        },
      ],
      SMOOTH_POWER,
    ),
  };
}

export function designFigures(result: DesignResult): Figure[] {
  const { progression, confirmation, frequencies: x, target } = result;
  const meaning =
    result.for === "multiline"
      ? "How much each set magnifies noise. One pair of lossless lines at 90° gives 1."
      : "By the corrected (6), with each frequency using its best line.";
  const figures = [
    lineFigure("merit", "Figure of merit across the band", `${meaning} Lower is better.`, meritPlot(result)),
    lengthsFigure(result),
    mapFigure(result),
  ];
  if (progression.length > 1) {
    const [lines, values] = [progression.map((step) => step.lines), progression.map(({ value }) => value)];
    const series: Series[] = [{ ...otherStyle("Best set found", 0), x: lines, y: values }];
    if (target !== null)
      series.push({ name: "Target", color: INK, dash: "dash", thin: true, x: lines, y: lines.map(() => target) });
    figures.push(
      lineFigure("progression", "Improvement from each further line", "The worst figure of merit in the band.", {
        x: { title: "Number of lines", whole: true },
        y: meritAxis(result, values),
        series,
      }),
    );
  }
  if (confirmation.length > 0) {
    const series = confirmation.map(({ name, rms }) => ({
      ...(name === "own"
        ? otherStyle("The scenario's lengths", 5)
        : otherStyle(isAuditOnly(result) ? "Audited" : "Designed", isAuditOnly(result) ? 5 : 0)),
      x,
      y: rms.map(aboveRounding),
    }));
    const caption = `The ${confirmation[0].estimator} estimate, with every random source of the scenario.`;
    figures.push(
      lineFigure("confirmation", "Monte Carlo of the lengths", caption, {
        x: frequencyAxis(x),
        y: errorAxis("RMS error of Zo"),
        series,
      }),
    );
  }
  return figures;
}
