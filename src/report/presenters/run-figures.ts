import { median, quantile } from "simple-statistics";
import { hertz } from "../../base/text.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { LinearResult, RunPoint } from "../../experiment/run-statistics.js";
import { RLGC_KEYS } from "../../lines/line.js";
import { abs, absSquared } from "../../math/complex.js";
import type { Cloud, RunResult } from "../../studies/run.js";
import { channel, inAxisUnits, tooltipField, zoom } from "../charts/axes.js";
import { type Panel, panelChart } from "../charts/layout.js";
import { colorChannel } from "../charts/legend.js";
import { lineFigure } from "../charts/line-chart.js";
import type { View } from "../charts/view.js";
import { ESTIMATOR_STYLES, LINEAR_STYLES, otherStyle, TRUE_STYLE } from "../palette.js";
import {
  type Axis,
  aboveRounding,
  errorAxis,
  frequencyAxis,
  halfWaveMarks,
  type Plot,
  type Series,
  withoutSpikes,
  yRange,
} from "../plot.js";
import type { Figure } from "../presenter.js";
import { mainEstimatorsIn } from "./simulation.js";

export const predictedRms = (linear?: LinearResult): number | null =>
  linear?.error && linear.std ? Math.sqrt(absSquared(linear.error) + absSquared(linear.std)) : null;

type RunCurves = Pick<RunResult, "points" | "halfWaveFrequencies">;

function frequencyPlot({ points, halfWaveFrequencies }: RunCurves, y: Plot["y"], series: Omit<Series, "x">[]): Plot {
  const x = points.map(({ frequency }) => frequency);
  return {
    x: frequencyAxis(x),
    y,
    series: series.map((one) => ({ ...one, x })),
    marks: halfWaveMarks(halfWaveFrequencies),
  };
}

const curveOf = ({ points }: RunCurves, value: (point: RunPoint) => number | null | undefined): Series["y"] =>
  points.map((point) => aboveRounding(value(point)));

export const errorPlot = (result: RunResult): Plot =>
  frequencyPlot(
    result,
    errorAxis(result.sources.length > 0 ? "95 % error of Zo" : "Error of Zo"),
    mainEstimatorsIn(result.points[0].estimators).map((id) => ({
      ...ESTIMATOR_STYLES[id],
      y: curveOf(result, ({ estimators }) => estimators[id]?.monteCarlo.p95),
    })),
  );

function linearPlot(result: RunCurves): Plot {
  const ids = ["conventional", "comparison"] as const;
  return frequencyPlot(result, errorAxis("RMS error of Zo"), [
    ...ids.map((id) => ({
      ...ESTIMATOR_STYLES[id],
      y: curveOf(result, ({ estimators }) => estimators[id].monteCarlo.rms),
    })),
    ...ids.map((id) => ({
      ...LINEAR_STYLES[id],
      y: curveOf(result, ({ estimators }) => predictedRms(estimators[id].linear)),
    })),
  ]);
}

/** The y axis extends past the comparison and true curves by a multiple of their range, and by at least a fraction of Zo. */
const ZO_MARGIN = { ofRange: 1, ofZo: 0.06 };

export function zoPlot(result: RunResult, part: "re" | "im"): Plot {
  const random = result.sources.length > 0;
  const estimate = (id: EstimatorId): Omit<Series, "x"> => {
    const end = (which: number): Series["y"] =>
      result.points.map(({ estimators }) => estimators[id]?.zoInterval?.[part][which]);
    return {
      ...ESTIMATOR_STYLES[id],
      y: result.points.map(({ estimators }) => estimators[id]?.zo?.[part]),
      ...(random ? { low: end(0), high: end(1) } : {}),
    };
  };
  // The comparison, which is the paper's method, is drawn last, on top.
  const ids = mainEstimatorsIn(result.points[0].estimators).sort(
    (a, b) => Number(a === "comparison") - Number(b === "comparison"),
  );
  const series = [...ids.map(estimate), { ...TRUE_STYLE, y: result.points.map(({ zo }) => zo[part]) }];
  const whole = frequencyPlot(result, { title: `${part === "re" ? "Re" : "Im"} Zo (Ω)` }, series);
  const [low, high] = yRange(withoutSpikes({ ...whole, series: whole.series.slice(-2) }, 0.96));
  const margin = Math.max(
    ZO_MARGIN.ofRange * (high - low),
    ZO_MARGIN.ofZo * median(result.points.map(({ zo }) => abs(zo))),
  );
  const [least, most] = yRange(whole);
  return { ...whole, y: { ...whole.y, domain: [Math.max(least, low - margin), Math.min(most, high + margin)] } };
}

function zoFigure(result: RunResult, part: "re" | "im"): Figure {
  const random = result.sources.length > 0;
  const name = part === "re" ? "Real" : "Imaginary";
  return lineFigure(
    `zo-${name.toLowerCase()}`,
    `${name} part of the estimated Zo`,
    `After the paper's Fig. 1. ${random ? "Lines are the estimates with every input at its mean, and shading holds 95 % of the trials." : "Nothing is random, so each estimate is one curve."} The comparison estimate sets the scale.`,
    zoPlot(result, part),
  );
}

const cloudAxis = (part: string): Axis => ({ title: `${part} part of the error (%)`, factor: 0.01 });
const CLOUD_AXES = { x: cloudAxis("Real"), y: cloudAxis("Imaginary") };

function cloudPanel(view: View, cloud: Cloud, index: number): Panel {
  const { theme } = view;
  const ids = ["conventional", "comparison"] as const;
  const extents = ids
    .filter((id) => cloud[id].length > 0)
    .map((id) =>
      quantile(
        cloud[id].map(({ re, im }) => Math.max(Math.abs(re), Math.abs(im))),
        0.98,
      ),
    );
  const extent = 1.25 * Math.max(1e-6, ...extents);
  const { x, y } = CLOUD_AXES;
  const styles = ids.map((id) => ESTIMATOR_STYLES[id]);
  const color = colorChannel(theme, "series", styles, { symbolOpacity: 1 });
  const shapes = theme.markerShapes && { domain: styles.map(({ name }) => name), range: theme.markerShapes };
  const [size, opacity] = cloud.conventional.length > 1 ? [14, 0.55] : [90, 1];
  const spec = {
    data: {
      values: ids.flatMap((id, at) =>
        cloud[id].map(({ re, im }) => ({ x: inAxisUnits(x, re), y: inAxisUnits(y, im), series: styles[at].name })),
      ),
    },
    params: zoom(`zoom${index}`),
    mark: {
      ...(shapes ? { type: "point", filled: true } : { type: "circle" }),
      clip: true,
      aria: false,
      size: theme.markerSize(size),
      opacity,
    },
    encoding: {
      x: channel(view, "x", x, [-extent, extent]),
      y: channel(view, "y", y, [-extent, extent]),
      color,
      ...(shapes ? { shape: { ...color, scale: shapes } } : {}),
      tooltip: [{ field: "series", title: "Method" }, tooltipField("x", x.title), tooltipField("y", y.title)],
    },
  };
  return { title: `${cloud.at === "best" ? "Best" : "Worst"} frequency, ${hertz(cloud.frequency)}`, spec };
}

function kitFigure(result: RunResult): Figure {
  const series = [
    { ...otherStyle("γ", 0), y: result.points.map(({ gammaError }) => aboveRounding(gammaError?.rms)) },
    ...RLGC_KEYS.map((key, at) => ({
      ...otherStyle(key.toUpperCase(), at + 1),
      y: result.points.map(({ rlgcError }) => aboveRounding(rlgcError?.[key].relative?.rms)),
    })),
  ];
  return lineFigure(
    "line-errors",
    "Errors of γ, R, L, G and C",
    "From the simulated calibration and the comparison estimate, by (15) and (16). R and G are the small parts of large numbers, so their relative errors are the largest. One whose true value is zero is not drawn.",
    { ...frequencyPlot(result, errorAxis("RMS error"), series), marks: undefined },
  );
}

export function runFigures(result: RunResult): Figure[] {
  const cloud: Figure = {
    id: "error-cloud",
    title: "Errors in the complex plane",
    caption:
      "Single trials, where the conventional method's 95 % error is least and greatest. The two panels have different scales, and a few trials may lie outside them.",
    axes: CLOUD_AXES,
    chart: (view) =>
      panelChart(
        view.theme,
        result.clouds.map((one, at) => cloudPanel(view, one, at)),
        { width: 280, height: 280, spacing: 24, yLabels: "numbers" },
      ),
  };
  return [
    lineFigure("error-size", "Size of the error in Zo", "An error of zero is not drawn.", errorPlot(result)),
    zoFigure(result, "re"),
    zoFigure(result, "im"),
    lineFigure(
      "linear-formulas",
      "The linear formulas beside the Monte Carlo",
      "Both are RMS errors. The formulas are (6) to (9), (13) and (14).",
      linearPlot(result),
    ),
    ...(result.clouds.length > 0 ? [cloud] : []),
    ...(result.scenario.kit ? [kitFigure(result)] : []),
  ];
}
