import { bandsText, bandsWhere } from "../../../base/bands.js";
import { isPresent, thinned } from "../../../base/lists.js";
import { counted, hertz, listed, sentences, significant } from "../../../base/text.js";
import { withInterval } from "../../../base/uncertain-text.js";
import { abs, arg } from "../../../math/complex.js";
import type { SParameters } from "../../../network/two-port.js";
import { S_KEYS } from "../../../network/two-port.js";
import { filesOfKit, lacksReflect, lineCountOf } from "../../../scenario/kit-schema.js";
import { portsText } from "../../../studies/cause-text.js";
import type { CorrectedDevice, CorrectedPoint, CorrectResult } from "../../../studies/correct/result.js";
import { keysOfPorts } from "../../../studies/correct/result.js";
import type { Presenter, Row } from "../../presenter.js";
import { complexCells, intervalCells } from "../../presenter.js";
import { DOUBT_TEXTS } from "../extract/trust.js";
import { deviceValues, VALUES_FILE } from "../values-table.js";
import { deviceFigures, devicePlot } from "./figures.js";
import { deviceFiles, isOfTheseDevices } from "./files.js";
import { DEGREE, decibels, NO_REFLECT, planeText, referenceText, trustedIn } from "./text.js";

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

const mainKeys = (device: CorrectedDevice): (keyof SParameters)[] => keysOfPorts(device.ports).slice(0, 2);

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
    lacksReflect(scenario) && NO_REFLECT,
    pair && `Only the ${pair.mode} mode is corrected, with ${portsText(pair.ports)}.`,
    ...devices.slice(1, MOST_SHOWN).map(deviceFinding),
  );
}

const WAVE_COLUMNS = S_KEYS.map((key) => ({
  key,
  intervalKey: `${key}Interval` as const,
  parts: (["re", "im", "magnitude", "phase"] as const).map((part) => ({ part, name: `${key}_${part}` })),
}));

/** `blank` has every key. To fill a copy of it is several times quicker than to add so many keys one by one. */
function rowOf(device: string, point: CorrectedPoint, blank?: Row): Row {
  const row: Row = { ...blank, device, frequency: point.frequency, trusted: point.trusted, reason: point.reason };
  for (const { key, intervalKey, parts } of WAVE_COLUMNS) {
    const interval = point[intervalKey];
    complexCells(key, point[key], row);
    for (const { part, name } of parts) intervalCells(name, interval?.[part], row);
  }
  return row;
}

export const correctPresenter: Presenter<CorrectResult> = {
  heading: "Corrected devices",
  basis: (result) =>
    `Corrected by a kit of ${counted(lineCountOf(result.scenario), "line")}, with the planes ${planeText(result)}`,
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
      "The intervals take a device's contacts and noise to be like the standards'. They hold crosstalk and drift only as far as the kit's own measurements show them.",
      Boolean(result.scenario.correct?.covariance?.length) &&
        "The covariance files follow the published formats, but have not been opened in VNA Tools or in NIST's framework.",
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
  figures: (result) =>
    result.devices.slice(0, MOST_SHOWN).flatMap((device, at) => deviceFigures(result, device, at + 1)),
  *rows({ devices }) {
    // A row that grew key by key is slow to copy, so only its keys are taken.
    const blank = Object.fromEntries(Object.keys(rowOf("", devices[0].points[0])).map((key) => [key, null]));
    for (const { name, points } of devices) for (const point of points) yield rowOf(name, point, blank);
  },
  exports: (result) => ({ ...deviceFiles(result), ...deviceValues(result) }),
  supersedes: (name, result) => name === VALUES_FILE || isOfTheseDevices(name, result),
  reads: ({ devices, scenario }) => [...devices.map(({ file }) => file), ...filesOfKit(scenario)],
};
