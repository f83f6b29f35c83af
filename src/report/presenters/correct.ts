import { median } from "simple-statistics";
import { bandsText, bandsWhere } from "../../base/bands.js";
import { isPresent, lazily, recordOf, thinned } from "../../base/lists.js";
import { capitalized, counted, hertz, listed, metres, sentences, significant } from "../../base/text.js";
import { withInterval } from "../../base/uncertain-text.js";
import { writeTouchstone } from "../../formats/touchstone/write.js";
import type { Complex } from "../../math/complex.js";
import { abs, arg, complex, ZERO } from "../../math/complex.js";
import type { CorrectedPoint } from "../../measurement/correct-device.js";
import type { References } from "../../network/conversion.js";
import { USUAL_REFERENCE } from "../../network/conversion.js";
import type { SParameters } from "../../network/two-port.js";
import { S_KEYS } from "../../network/two-port.js";
import { filesOfKit } from "../../scenario/kit-schema.js";
import { portsText } from "../../studies/cause-text.js";
import type { CorrectedDevice, CorrectResult } from "../../studies/correct/result.js";
import { lineFigure } from "../charts/line-chart.js";
import { otherStyle } from "../palette.js";
import type { Plot, Series } from "../plot.js";
import { frequencyAxis } from "../plot.js";
import type { Presenter } from "../presenter.js";
import { complexCells, intervalCells } from "../presenter.js";
import { omission } from "./extract/exports.js";
import { DOUBT_TEXTS } from "./extract/trust.js";

const keysIn = ({ ports }: CorrectedDevice): (keyof SParameters)[] =>
  ports === 1 ? ["s11"] : ["s11", "s21", "s12", "s22"];
const trustedIn = ({ points }: CorrectedDevice): CorrectedPoint[] => points.filter(({ trusted }) => trusted);
const decibels = (magnitude: number): number => 20 * Math.log10(magnitude);
const DEGREE = Math.PI / 180;

const referenceText = ({ reference }: CorrectResult): string =>
  reference === "line" ? "the line's own Zo" : `${significant(reference, 6)} Ω`;
const planeText = ({ shift, referencePlane }: CorrectResult): string =>
  shift === 0
    ? `at ${referencePlane}`
    : `${metres(Math.abs(shift))} ${shift > 0 ? "into the line from" : "outside"} ${referencePlane}`;
const NO_REFLECT =
  "The kit has no reflect, so the two error boxes are taken as equally long. Any difference turns the phases of S11 and S22, and is outside the intervals.";

function magnitudeText(point: CorrectedPoint, key: keyof SParameters): string {
  const [value, interval] = [point[key], point[`${key}Interval`]];
  if (!point.trusted || !value || !interval) return "not trusted";
  const [low, high] = interval.magnitude;
  return low > 0
    ? withInterval(decibels(abs(value)), [low, high].map(decibels), 10)
    : `under ${significant(Math.ceil(decibels(high))).replace("-", "−")}`;
}

function phaseText(point: CorrectedPoint, key: keyof SParameters): string {
  const [value, interval] = [point[key], point[`${key}Interval`]];
  if (!point.trusted || !value || !interval) return "not trusted";
  return interval.phase[1] - interval.phase[0] > Math.PI
    ? "any"
    : withInterval(
        arg(value) / DEGREE,
        interval.phase.map((end) => end / DEGREE),
        100,
      );
}

const mainKeys = (device: CorrectedDevice): (keyof SParameters)[] => keysIn(device).slice(0, 2);

function deviceFinding(device: CorrectedDevice): string {
  const trusted = trustedIn(device);
  const point = trusted[trusted.length >> 1];
  if (!point) return `${device.name} has no trusted point.`;
  const values = mainKeys(device).map((key) => `|${key.toUpperCase()}| is ${magnitudeText(point, key)} dB`);
  return `In ${device.name} at ${hertz(point.frequency)}, ${listed(values)}.`;
}

/** Each of the first few devices gets its own finding and figures. All are in the files and in result.csv. */
const MOST_SHOWN = 4;

function findings(result: CorrectResult): string[] {
  const { devices, scenario, pair } = result;
  const all = [
    ...new Map(devices.flatMap(({ points }) => points.map((point) => [point.frequency, point] as const))).values(),
  ].sort((a, b) => a.frequency - b.frequency);
  const reasons = [...new Set(all.map(({ reason }) => reason).filter(isPresent))];
  const doubts = reasons.map(
    (reason) => `at ${bandsText(bandsWhere(all, (point) => point.reason === reason))}, since ${DOUBT_TEXTS[reason]}`,
  );
  return sentences(
    `${deviceFinding(devices[0]).slice(0, -1)}, referred to ${referenceText(result)}.`,
    doubts.length > 0 && `The files leave out what is not trusted: ${doubts.join("; and ")}.`,
    !scenario.reflect && NO_REFLECT,
    pair && `Only the ${pair.mode} mode is corrected, with ${portsText(pair.ports)}.`,
    ...devices.slice(1, MOST_SHOWN).map(deviceFinding),
  );
}

function devicePlot(device: CorrectedDevice, of: "magnitude" | "phase"): Plot {
  const x = device.points.map(({ frequency }) => frequency);
  const series = keysIn(device).map((key, order): Series => {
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
      ...(order > 1 ? { dash: "dash", thin: true } : {}),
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

function deviceText(result: CorrectResult, device: CorrectedDevice): string {
  const { reference, scenario, pair } = result;
  const kept = trustedIn(device);
  const hasZo = kept.every(({ zo }) => zo && zo.re > 0) && scenario.corrected;
  const ohms =
    reference === "line"
      ? hasZo
        ? Number(median(kept.map(({ zo }) => zo?.re ?? 0)).toPrecision(3))
        : USUAL_REFERENCE
      : reference;
  const rows = kept.map((point) => {
    const own = reference === "line" && hasZo ? (point.zo as Complex) : complex(ohms);
    return {
      frequency: point.frequency,
      s: recordOf(S_KEYS, (key) => point[key] ?? ZERO),
      references: [own, own] as References,
    };
  });
  const comments = sentences(
    `By zolab correct. Referred to ${reference === "line" ? "the line's own Zo" : `${ohms} ohm`}, with the planes ${planeText(result).replace("µ", "u")}.`,
    reference === "line" &&
      (hasZo
        ? "R below is only a typical value of that Zo."
        : "Data is not renormalized: that Zo is not known, and R below means nothing."),
    pair && `This is the ${pair.mode} mode of a pair.`,
    !scenario.reflect && NO_REFLECT,
    ...omission(device, kept),
  );
  return writeTouchstone(rows, comments, device.ports, ohms);
}

export const correctPresenter: Presenter<CorrectResult> = {
  heading: "Corrected devices",
  basis: (result) =>
    `Corrected by a kit of ${counted(result.scenario.lines.length, "line")}, with the planes ${planeText(result)}`,
  findings,
  keyFigures({ devices: [device] }) {
    const point = trustedIn(device)[trustedIn(device).length >> 1];
    return (point ? mainKeys(device) : []).flatMap((key) => [
      { label: `|${key.toUpperCase()}| at ${hertz(point.frequency)}`, value: `${magnitudeText(point, key)} dB` },
      ...(phaseText(point, key) === "any"
        ? []
        : [{ label: `Phase of ${key.toUpperCase()}`, value: `${phaseText(point, key)}°` }]),
    ]);
  },
  notes(result) {
    const estimates = [...new Set(trustedIn(result.devices[0]).flatMap(({ zoFrom }) => zoFrom ?? []))];
    return sentences(
      `The planes are ${planeText(result)}.`,
      result.reference !== "line" &&
        estimates.length > 0 &&
        `The intervals include that of Zo, which is the ${listed(estimates, "or")} estimate.`,
      "The intervals take a device's contacts to be like the standards'. Crosstalk and drift are not in them.",
    );
  },
  tables: ({ devices }) =>
    devices.slice(0, MOST_SHOWN).map((device) => ({
      title: `${device.name}, with 95 % intervals`,
      header: [
        "Frequency",
        ...mainKeys(device).flatMap((key) => [`|${key.toUpperCase()}| (dB)`, `${key.toUpperCase()} phase (°)`]),
      ],
      rows: thinned(device.points, 7).map((point) => [
        hertz(point.frequency),
        ...mainKeys(device).flatMap((key) => [magnitudeText(point, key), phaseText(point, key)]),
      ]),
    })),
  plots: ({ devices: [first] }) => [devicePlot(first, "magnitude"), devicePlot(first, "phase")],
  figures: ({ devices }) =>
    devices
      .slice(0, MOST_SHOWN)
      .flatMap((device, at) =>
        (["magnitude", "phase"] as const).map((of) =>
          lineFigure(
            `device-${at + 1}-${of}`,
            `${capitalized(of)} of ${device.name}`,
            `Shading is the 95 % interval. Only trusted points are drawn${of === "phase" ? ", and only where the wave is large enough to have a phase" : ""}.`,
            devicePlot(device, of),
          ),
        ),
      ),
  rows: ({ devices }) =>
    lazily(devices, ({ name, points }) =>
      points.map((point) =>
        Object.assign(
          { device: name, frequency: point.frequency, trusted: point.trusted, reason: point.reason },
          ...S_KEYS.flatMap((key) => [
            complexCells(key, point[key]),
            ...(["re", "im", "magnitude", "phase"] as const).map((part) =>
              intervalCells(`${key}_${part}`, point[`${key}Interval`]?.[part]),
            ),
          ]),
        ),
      ),
    ),
  exports: (result) =>
    Object.fromEntries(
      result.devices
        .filter((device) => trustedIn(device).length > 0)
        .map((device) => [device.name, deviceText(result, device)]),
    ),
  exportNames: /^(?!error-box-).*\.s[12]p$/i,
  reads: ({ devices, scenario }) => [...devices.map(({ file }) => file), ...filesOfKit(scenario)],
};
