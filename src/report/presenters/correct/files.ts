/** The files of each corrected device: its Touchstone file, and those that hand its uncertainty on. */

import { median } from "simple-statistics";
import { lazily, recordOf } from "../../../base/lists.js";
import { sentences } from "../../../base/text.js";
import { writeMeas } from "../../../formats/muf-meas.js";
import { writeSdatcv } from "../../../formats/sdatcv.js";
import { writeTouchstone } from "../../../formats/touchstone/write.js";
import type { Complex } from "../../../math/complex.js";
import { add, complex, ZERO } from "../../../math/complex.js";
import type { References } from "../../../network/conversion.js";
import { USUAL_REFERENCE } from "../../../network/conversion.js";
import { S_KEYS } from "../../../network/two-port.js";
import { lacksReflect } from "../../../scenario/kit-schema.js";
import type { CorrectedDevice, CorrectedPoint, CorrectResult } from "../../../studies/correct/result.js";
import { keysOfPorts } from "../../../studies/correct/result.js";
import type { Exports } from "../../presenter.js";
import { omission } from "../extract/file-parts.js";
import { NO_REFLECT, planeText, trustedIn } from "./text.js";

/** The one real impedance that a file can state. For the line's own Zo that is a typical value, if Zo is known. */
function statedReference(
  { reference, scenario }: CorrectResult,
  kept: CorrectedPoint[],
): { ohms: number; usesZo: boolean } {
  if (reference !== "line") return { ohms: reference, usesZo: false };
  const usesZo = kept.every(({ zo }) => zo && zo.re > 0) && scenario.corrected;
  return { ohms: usesZo ? Number(median(kept.map(({ zo }) => zo?.re ?? 0)).toPrecision(3)) : USUAL_REFERENCE, usesZo };
}

/** With a `mechanism`, that one of the device's is moved by one sigma. */
function touchstoneOf(result: CorrectResult, device: CorrectedDevice, mechanism?: number): string {
  const [{ reference, scenario, pair }, kept, keys] = [result, trustedIn(device), keysOfPorts(device.ports)];
  const { ohms, usesZo } = statedReference(result, kept);
  const rows = kept.map((point) => {
    const own = usesZo ? (point.zo as Complex) : complex(ohms);
    const change = mechanism === undefined ? [] : (point.changes?.[mechanism] ?? []);
    const changeOf = (at: number): Complex => complex(change[2 * at] ?? 0, change[2 * at + 1] ?? 0);
    return {
      frequency: point.frequency,
      s: recordOf(S_KEYS, (key) => add(point[key] ?? ZERO, changeOf(keys.indexOf(key)))),
      references: [own, own] as References,
    };
  });
  const comments = sentences(
    `By zolab correct. Referred to ${reference === "line" ? "the line's own Zo" : `${ohms} ohm`}, with the planes ${planeText(result)}.`,
    mechanism !== undefined && `Moved by one sigma of ${device.mechanisms?.[mechanism]}.`,
    reference === "line" &&
      (usesZo
        ? "R below is only a typical value of that Zo."
        : "Data is not renormalized: that Zo is not known, and R below means nothing."),
    pair && `This is the ${pair.mode} mode of a pair.`,
    lacksReflect(scenario) && NO_REFLECT,
    ...omission(device, kept),
  );
  return writeTouchstone(rows, comments, device.ports, ohms);
}

function sdatcvOf(result: CorrectResult, device: CorrectedDevice): string {
  const kept = trustedIn(device);
  const points = kept.map((point) => ({
    frequency: point.frequency,
    values: keysOfPorts(device.ports).map((key) => point[key] ?? ZERO),
    covariance: point.covariance ?? [],
  }));
  const comments = sentences(
    result.reference === "line" && "The data are referred to the line's own Zo, and not to the Zr above.",
  );
  return writeSdatcv(points, device.ports, statedReference(result, kept).ohms, comments);
}

function measFiles(result: CorrectResult, device: CorrectedDevice, stem: string): Exports {
  const ending = `.s${device.ports}p`;
  const nominal = { name: stem, path: `${stem}_Support/${stem}${ending}` };
  const perturbed = (device.mechanisms ?? []).map((mechanism, at) => ({
    name: `${stem}_${at}`,
    path: `${stem}_Support/Covariance/${stem}_${at}${ending}`,
    mechanism,
  }));
  // Each text is made only as it is written, since there are over a hundred.
  const textOf = (mechanism?: number): Iterable<string> =>
    lazily([device], () => [touchstoneOf(result, device, mechanism)]);
  return {
    [`${stem}.meas`]: writeMeas(nominal, perturbed),
    [nominal.path]: textOf(),
    ...Object.fromEntries(perturbed.map(({ path }, at) => [path, textOf(at)])),
  };
}

const stemOf = ({ name }: CorrectedDevice): string => name.replace(/\.s[12]p$/i, "");

/** Whether a file belongs to one of this result's devices. Those of other devices are the user's earlier work, and stay. */
export function isOfTheseDevices(file: string, { devices }: CorrectResult): boolean {
  const [, stem] = /^([^/]*)(?:\.sdatcv$|\.meas$|_Support\/)/.exec(file) ?? [];
  return devices.some((device) => file === device.name || stem === device.name || stem === stemOf(device));
}

export function deviceFiles(result: CorrectResult): Exports {
  const devices = result.devices.filter((device) => trustedIn(device).length > 0);
  const files = devices.map((device): Exports => {
    // A one-port and a two-port may have the same name but for its ending.
    const hasTwin = devices.some(
      (other) => other !== device && stemOf(other).toLowerCase() === stemOf(device).toLowerCase(),
    );
    const stem = hasTwin ? device.name : stemOf(device);
    return {
      [device.name]: touchstoneOf(result, device),
      ...(trustedIn(device)[0].covariance ? { [`${stem}.sdatcv`]: sdatcvOf(result, device) } : {}),
      ...(device.mechanisms ? measFiles(result, device, stem) : {}),
    };
  });
  return Object.assign({}, ...files);
}
