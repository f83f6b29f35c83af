/** The work of `correct`: one calibration, and then every device at each of its points. */

import { sum } from "simple-statistics";
import { remembered } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { Complex } from "../../math/complex.js";
import { ONE } from "../../math/complex.js";
import { packerFor } from "../../math/packed.js";
import type { Doubt } from "../../measurement/causes.js";
import { STENCIL_REACH, stencilIndices, termsBetween } from "../../measurement/devices/between-points.js";
import type { CorrectionSettings } from "../../measurement/devices/correct-device.js";
import { correctDevice } from "../../measurement/devices/correct-device.js";
import type { CorrectionTerms, Mechanism } from "../../measurement/devices/correction-terms.js";
import { correctionTermsOf } from "../../measurement/devices/correction-terms.js";
import { deviceSourcesAfter } from "../../measurement/devices/device-sources.js";
import type { MeasuredDevice } from "../../measurement/devices/read-devices.js";
import { quotedPointsOf } from "../../measurement/findings.js";
import { doubtOfBoxes, restsOnBoxes } from "../../measurement/line/box-doubts.js";
import type { QuotedPoint } from "../../measurement/line/quoted-point.js";
import { quotedPointOf } from "../../measurement/line/quoted-point.js";
import type { MeasuredLine, MeasuredSweep } from "../../measurement/measure-line.js";
import type { SParameters } from "../../network/two-port.js";
import { correlationsOf, covarianceOf } from "../../uncertainty/covariance.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { lift } from "../../uncertainty/uncertain.js";
import { waveIntervalOf } from "../../uncertainty/wave-interval.js";
import type { MeasuringRequest } from "../measuring.js";
import { isTooLargeToCopy, lineFindingsOf, measuredLineOf } from "../measuring.js";
import { changesOf, withMechanisms } from "./mechanisms.js";
import type { CorrectedDevice, CorrectedPoint, CorrectResult } from "./result.js";
import { keysOfPorts } from "./result.js";
import type { CovarianceFormat } from "./schema.js";

interface CorrectionRequest extends MeasuringRequest, CorrectionSettings {
  devices: MeasuredDevice[];
  covariance: CovarianceFormat[];
}

interface Correction extends Pick<CorrectResult, "warnings" | "halfWaveFrequencies"> {
  looksRaw: boolean;
  devices: Pick<CorrectedDevice, "points" | "mechanisms">[];
}

/** `s` is left out where the device cannot be corrected. */
function correctedPoint(
  { frequency, zo, doubt }: Setting,
  zoFrom: CorrectedPoint["zoFrom"],
  s: SParameters<Uncertain> | undefined,
  ports: 1 | 2,
): CorrectedPoint {
  const reason = doubt ?? (s ? null : "unsolved");
  const twoPort = ports === 2 ? s : undefined;
  return {
    frequency,
    trusted: reason === null,
    reason,
    zo,
    zoFrom: zo && zoFrom,
    s11: s?.s11.value ?? null,
    s12: twoPort?.s12.value ?? null,
    s21: twoPort?.s21.value ?? null,
    s22: twoPort?.s22.value ?? null,
    s11Interval: s ? waveIntervalOf(s.s11) : null,
    s12Interval: twoPort ? waveIntervalOf(twoPort.s12) : null,
    s21Interval: twoPort ? waveIntervalOf(twoPort.s21) : null,
    s22Interval: twoPort ? waveIntervalOf(twoPort.s22) : null,
    correlations: s ? correlationsOf(keysOfPorts(ports).map((key) => s[key])) : null,
  };
}

/** What the kit gives at one frequency, for any device. */
interface Setting {
  frequency: number;
  zo: Complex | null;
  terms: CorrectionTerms | undefined;
  doubt: Doubt | null;
}

function settingBetween(
  knots: number[],
  low: number,
  frequency: number,
  settingAt: (index: number) => Setting,
): Setting {
  const isUsable = (index: number): boolean => settingAt(index).terms !== undefined && settingAt(index).doubt === null;
  const around = stencilIndices(knots, low, frequency, isUsable).map(settingAt);
  const [doubt, known] = [around[0].doubt ?? around[1].doubt, around.flatMap(({ terms }) => terms ?? [])];
  if (known.length < around.length) return { frequency, zo: null, terms: undefined, doubt };
  const { terms, isTooCoarse } = termsBetween({ frequency, knots: around.map((one) => one.frequency) }, known);
  return {
    frequency,
    zo: around.every(({ zo }) => zo) ? terms.zo.value : null,
    terms,
    doubt: doubt ?? (isTooCoarse ? "coarse-grid" : null),
  };
}

export const pointCountOf = (devices: MeasuredDevice[]): number => sum(devices.map(({ points }) => points.length));

/** Each device's points that one sweep corrects, and that sweep's quoted values. */
function correctInSweep(
  line: MeasuredLine,
  sweep: MeasuredSweep,
  { devices: whole, covariance, reference, shift }: CorrectionRequest,
  tick: Tick,
): { devices: Correction["devices"]; quoted: QuotedPoint[] } {
  const { measurement, place } = sweep;
  const settings = { reference, shift };
  const devices = whole.map((device) => ({
    ...device,
    points: device.points.filter((reading) => reading.sweep === place),
  }));
  const zoFrom = restsOnBoxes(line.zoFrom) ? line.zoFrom : null;
  const needsZo = settings.reference !== "line";
  const corrected = devices.map((): CorrectedPoint[] => []);
  let mechanisms: Mechanism[] | undefined;
  const knots = measurement.points.map(({ frequency }) => frequency);
  const kept = new Map<number, Setting>();
  const known: QuotedPoint[] = [];
  const pack = packerFor(pointCountOf(devices));
  const settingAt = (index: number): Setting =>
    remembered(kept, index, () => {
      const point = sweep.at(index);
      known[index] = pack(quotedPointOf(point, sweep, index));
      const { frequency, quoted, uncertain, doubts, flags, zoReason } = point;
      const zo = zoFrom && quoted ? quoted.zo.value : null;
      // Without a Zo the reference is the line's own, so any value serves.
      const ofLine = { zo: quoted?.zo ?? lift(ONE), names: line.sourceNames };
      const terms =
        uncertain && (!needsZo || (zo && zo.re > 0))
          ? correctionTermsOf(uncertain, ofLine, covariance.includes("meas"))
          : undefined;
      mechanisms ??= terms?.mechanisms?.concat(deviceSourcesAfter(terms).mechanisms);
      const doubt = doubtOfBoxes(doubts, flags, terms?.splitSigma) ?? (needsZo ? zoReason : null);
      return { frequency, zo, terms, doubt };
    });
  // The terms of a point serve every device, and are dropped once no interpolation can reach them.
  for (const index of knots.keys()) {
    tick(index / knots.length);
    kept.delete(index - STENCIL_REACH);
    const inBetween = new Map<number, Setting>();
    for (const [at, { ports, points: readings }] of devices.entries()) {
      while (readings[corrected[at].length]?.at === index) {
        const { measured, between } = readings[corrected[at].length];
        const setting = between
          ? remembered(inBetween, between.frequency, () => settingBetween(knots, index, between.frequency, settingAt))
          : settingAt(index);
        const terms =
          setting.terms && between
            ? { ...setting.terms, noise: Math.hypot(setting.terms.noise, between.sigma) }
            : setting.terms;
        const s = terms && correctDevice(measured, ports, terms, settings);
        const point = correctedPoint(setting, zoFrom, s, ports);
        const waves = s && point.trusted && keysOfPorts(ports).map((key) => s[key]);
        if (waves && covariance.includes("sdatcv")) point.covariance = covarianceOf(waves);
        if (waves && mechanisms) point.changes = changesOf(waves, mechanisms.length);
        corrected[at].push(pack(point));
      }
    }
  }
  const quoted = quotedPointsOf(sweep, partOf(tick, 1, 1), known);
  return {
    quoted,
    devices: mechanisms
      ? withMechanisms(corrected, devices, quoted, mechanisms)
      : corrected.map((own) => ({ points: own })),
  };
}

function correctAll(request: CorrectionRequest, tick: Tick): Correction {
  const line = measuredLineOf(request, partOf(tick, 0, 0.5));
  const share = 0.5 / line.sweeps.length;
  const parts = line.sweeps.map((sweep, at) =>
    correctInSweep(line, sweep, request, partOf(tick, 0.5 + share * at, 0.5 + share * (at + 1))),
  );
  const quoted = parts.map((part) => part.quoted);
  const { warnings, halfWaveFrequencies } = lineFindingsOf(line, quoted);
  return {
    warnings,
    halfWaveFrequencies,
    looksRaw: quoted.flat().every(({ zoReason }) => zoReason === "raw"),
    devices: request.devices.map(({ points }, at) => ({
      ...parts[points[0].sweep].devices[at],
      points: parts.flatMap(({ devices }) => devices[at].points).sort((a, b) => a.frequency - b.frequency),
    })),
  };
}

/** Copying a corrected point to another thread takes longer than working it out. */
const MAX_POINTS_TO_COPY = 20_000;

export const correctionTask: Task<CorrectionRequest, Correction> = {
  name: "correction",
  isBulky: (request) => isTooLargeToCopy(request) || pointCountOf(request.devices) > MAX_POINTS_TO_COPY,
  run: correctAll,
};
