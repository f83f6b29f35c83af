import { thinned } from "../../../base/lists.js";
import { capitalized, hertz } from "../../../base/text.js";
import { abs, arg } from "../../../math/complex.js";
import type { CorrectedDevice, CorrectResult } from "../../../studies/correct/result.js";
import { keysOfPorts, storedWaves } from "../../../studies/correct/result.js";
import { correlationOfParts, standardUncertainty } from "../../../uncertainty/summary.js";
import { lineFigure } from "../../charts/line-chart.js";
import type { SmithTrace } from "../../charts/smith-chart.js";
import { smithChart } from "../../charts/smith-chart.js";
import { otherStyle } from "../../palette.js";
import type { Plot, Series } from "../../plot.js";
import { frequencyAxis } from "../../plot.js";
import type { Figure } from "../../presenter.js";
import { DEGREE, decibels, referenceText, trustedIn } from "./text.js";

export function devicePlot(device: CorrectedDevice, of: "magnitude" | "phase"): Plot {
  const x = device.points.map(({ frequency }) => frequency);
  const series = keysOfPorts(device.ports).map((key, order): Series => {
    const known = device.points.map((point) => {
      const [value, interval] = [point[key], point[`${key}Interval`]];
      if (!point.trusted || !value || !interval) return undefined;
      // An interval that reaches 0 has no lower end in decibels, and is drawn 20 dB deep.
      const [low, high] = interval.magnitude;
      if (of === "magnitude") return [abs(value), Math.max(low, abs(value) / 10), high].map(decibels);
      return interval.phase[1] - interval.phase[0] > Math.PI ? undefined : [arg(value), ...interval.phase];
    });
    // The curve is broken where the phase wraps.
    const wraps = (at: number): boolean =>
      of === "phase" && Math.abs((known[at]?.[0] ?? 0) - (known[at - 1]?.[0] ?? 0)) > Math.PI;
    const [y, low, high] = [0, 1, 2].map((which) => known.map((values, at) => (wraps(at) ? null : values?.[which])));
    return {
      ...otherStyle(key.toUpperCase(), order),
      ...(order > 1 ? { thin: true } : {}),
      x,
      y,
      ...(order > 1 ? {} : { low, high }),
    };
  });
  return {
    x: frequencyAxis(x),
    y:
      of === "magnitude"
        ? { title: "Magnitude (dB)" }
        : { title: "Phase (°)", factor: DEGREE, domain: [-1.1 * Math.PI, 1.1 * Math.PI] },
    series,
  };
}

const ELLIPSES_ON_A_CURVE = 5;

function reflectionTrace(device: CorrectedDevice, key: "s11" | "s22"): SmithTrace {
  return {
    ...otherStyle(key.toUpperCase(), keysOfPorts(2).indexOf(key)),
    ...(key === "s22" ? { thin: true } : {}),
    values: device.points.map((point) => (point.trusted ? point[key] : null)),
    marks: thinned(trustedIn(device), ELLIPSES_ON_A_CURVE).flatMap((point) => {
      const wave = storedWaves(point, device.ports)?.[keysOfPorts(device.ports).indexOf(key)];
      if (!wave) return [];
      const spread = { sigmas: standardUncertainty(wave), correlation: correlationOfParts(wave) };
      return [{ value: wave.value, label: hertz(point.frequency), ...(point.correlations ? { spread } : {}) }];
    }),
  };
}

function smithFigures(result: CorrectResult, device: CorrectedDevice, id: string): Figure[] {
  if (trustedIn(device).length === 0) return [];
  const keys = device.ports === 1 ? (["s11"] as const) : (["s11", "s22"] as const);
  const { note, ...chart } = smithChart(keys.map((key) => reflectionTrace(device, key)));
  const caption = `Only trusted points are drawn. ${note}`;
  return [{ id, title: `Smith chart of ${device.name}, in ${referenceText(result)}`, caption, ...chart }];
}

/** `number` counts the devices from 1. */
export const deviceFigures = (result: CorrectResult, device: CorrectedDevice, number: number): Figure[] => [
  ...(["magnitude", "phase"] as const).map((of) =>
    lineFigure(
      `device-${number}-${of}`,
      `${capitalized(of)} of ${device.name}`,
      `Shading is the 95 % interval. Only trusted points are drawn${of === "phase" ? ", and only where the wave is large enough to have a phase" : ""}.`,
      devicePlot(device, of),
    ),
  ),
  ...smithFigures(result, device, `device-${number}-smith`),
];
