import { bandsWhere } from "../../base/bands.js";
import { isPresent } from "../../base/lists.js";
import { microns } from "../../base/text.js";
import type { Interval } from "../../engine/summary.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { Rlgc } from "../../lines/line.js";
import { RLGC_KEYS } from "../../lines/line.js";
import { DB_PER_NEPER } from "../../math/decibels.js";
import type { ExtractPoint, ExtractResult } from "../../studies/extract/result.js";
import { lineFigure, spikyFigure } from "../charts/line-chart.js";
import { ESTIMATOR_STYLES, otherStyle } from "../palette.js";
import { type Axis, aboveRounding, frequencyAxis, halfWaveMarks, type Plot, type Series, type Style } from "../plot.js";
import type { Figure } from "../presenter.js";
import { RLGC_NAMES, rlgcAxis } from "./rlgc.js";
import { estimatorsIn } from "./simulation.js";

type Reader<V> = (point: ExtractPoint) => V | null | undefined;

export const isSingleLine = ({ lines }: ExtractResult): boolean => lines.length === 1;
export const givesZo = ({ points }: ExtractResult, id: EstimatorId): boolean =>
  points.some(({ estimators }) => estimators[id]?.zo);

function curve({ points }: ExtractResult, style: Style, value: Reader<number>, interval?: Reader<Interval>): Series {
  const ends = points.map((point) => interval?.(point));
  const band = ends.some(isPresent) ? { low: ends.map((pair) => pair?.[0]), high: ends.map((pair) => pair?.[1]) } : {};
  return { ...style, x: points.map(({ frequency }) => frequency), y: points.map(value), ...band };
}

function plotOf(result: ExtractResult, y: Axis, series: Series[]): Plot {
  const single = isSingleLine(result);
  const bands = bandsWhere(
    result.points,
    ({ flags }) => (single ? flags.includes("half-wave") : flags.includes("weak-kit")) || flags.includes("bad-point"),
  );
  return {
    x: frequencyAxis(result.points.map(({ frequency }) => frequency)),
    y,
    series,
    shades: { name: single ? "Near a half-wave point, or a bad point" : "Weak kit, or a bad point", bands },
  };
}

export function zoPlot(result: ExtractResult, part: "re" | "im"): Plot {
  const series = estimatorsIn(result.points[0].estimators).map((id) =>
    curve(
      result,
      { ...ESTIMATOR_STYLES[id], thin: id !== result.rlgcFrom },
      ({ estimators }) => estimators[id]?.zo?.[part],
      ({ estimators }) => estimators[id]?.interval?.[part],
    ),
  );
  return {
    ...plotOf(result, { title: `${part === "re" ? "Re" : "Im"} Zo (Ω)` }, series),
    marks: halfWaveMarks(result.halfWaveFrequencies),
  };
}

const gammaStyle = (result: ExtractResult): Style =>
  isSingleLine(result) ? { ...ESTIMATOR_STYLES.conventional, name: "Single line" } : otherStyle("Multiline TRL", 0);

export function permittivityPlot(result: ExtractResult): Plot {
  return plotOf(result, { title: "Re ε_eff" }, [
    curve(
      result,
      gammaStyle(result),
      ({ ereff }) => ereff?.re,
      ({ ereffInterval }) => ereffInterval?.re,
    ),
  ]);
}

export function rlgcPlot(result: ExtractResult, key: keyof Rlgc): Plot {
  const series = curve(
    result,
    ESTIMATOR_STYLES[result.rlgcFrom ?? "comparison"],
    ({ rlgc }) => rlgc[key],
    ({ rlgcInterval }) => rlgcInterval?.[key],
  );
  return plotOf(result, rlgcAxis(key, series.y), [series]);
}

const PAPER_FIGURES: Rlgc = { r: 3, l: 3, c: 4, g: 5 };

function kitFigures(result: ExtractResult): Figure[] {
  const ofLines = (value: (line: ExtractPoint["lines"][number]) => number | null | undefined): Series[] =>
    result.lines.map(({ length }, at) =>
      curve(result, { ...otherStyle(`${at + 1}: ${microns([length])}`, at), thin: true }, ({ lines }) =>
        value(lines[at]),
      ),
    );
  const models = (["symmetric", "shunt-series", "series-shunt"] as const).map((model, at) =>
    curve(result, otherStyle(model, at), ({ transitions }) => transitions?.[model]?.re),
  );
  return [
    ...(givesZo(result, "comparison")
      ? [
          spikyFigure(
            "transition-models",
            "Comparison estimate under each transition model",
            "No measurement can tell these models apart, so their spread is a doubt that the 95 % bands do not hold.",
            plotOf(result, { title: "Re Zo (Ω)" }, models),
          ),
        ]
      : []),
    ...(givesZo(result, "conventional")
      ? [
          spikyFigure(
            "each-line",
            "Conventional estimate from each line",
            "Each fails near its own half-wave points.",
            plotOf(
              result,
              { title: "Re Zo (Ω)" },
              ofLines(({ zo }) => zo?.re),
            ),
          ),
        ]
      : []),
    lineFigure(
      "residuals",
      "Residual of each line",
      "The RMS gap between a line's four S-parameters and the fit. A line that stands above the rest is suspect.",
      plotOf(
        result,
        { title: "Residual", log: true },
        ofLines(({ residual }) => aboveRounding(residual)),
      ),
    ),
    lineFigure(
      "kit-strength",
      "How much the kit magnifies noise",
      "One pair of lossless lines gives 1 at 90°, and 2.9 at 20°.",
      plotOf(result, { title: "Normalized standard deviation", log: true }, [
        curve(result, gammaStyle(result), (point) => point.normalizedDeviation),
      ]),
    ),
  ];
}

export function extractFigures(result: ExtractResult): Figure[] {
  const shading = result.bands ? " Coloured shading is the 95 % band." : "";
  const hasZo = estimatorsIn(result.points[0].estimators).some((id) => givesZo(result, id));
  const zo = (part: "re" | "im", name: string): Figure =>
    spikyFigure(
      `zo-${name.toLowerCase()}`,
      `${name} part of Zo`,
      `After the paper's Fig. 2. The conventional estimate and the half-wave points are the longest line's.${shading}`,
      zoPlot(result, part),
    );
  const loss = curve(
    result,
    gammaStyle(result),
    ({ gamma }) => gamma?.re,
    ({ gammaInterval }) => gammaInterval?.re,
  );
  return [
    ...(hasZo ? [zo("re", "Real"), zo("im", "Imaginary")] : []),
    spikyFigure(
      "permittivity",
      "Effective permittivity",
      `The real part of −(γc/ω)².${shading}`,
      permittivityPlot(result),
    ),
    spikyFigure(
      "loss",
      "Loss",
      `The real part of γ.${shading}`,
      plotOf(result, { title: "α (dB/cm)", factor: 100 / DB_PER_NEPER }, [loss]),
    ),
    ...(result.rlgcFrom ? RLGC_KEYS : []).map((key) =>
      spikyFigure(
        RLGC_NAMES[key].toLowerCase(),
        `${RLGC_NAMES[key]} per unit length`,
        `By (${key === "r" || key === "l" ? 16 : 15}), after the paper's Fig. ${PAPER_FIGURES[key]}.${shading}`,
        rlgcPlot(result, key),
      ),
    ),
    ...(isSingleLine(result) ? [] : kitFigures(result)),
  ];
}
