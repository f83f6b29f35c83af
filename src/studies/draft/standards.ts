/** What kind of standard a file holds, by its data. */

import { linearRegression, median } from "simple-statistics";
import type { ReflectType } from "../../calibration/multiline.js";
import type { Block } from "../../formats/networks.js";
import { modeOf, portsOf } from "../../formats/touchstone/four-port.js";
import type { NetworkPoint } from "../../formats/touchstone/network.js";
import { angular } from "../../lines/line.js";
import { abs, arg, div } from "../../math/complex.js";
import { pathsDifferBy, UNEQUAL_PATHS } from "../../measurement/calibrating/raw-data.js";
import type { PairPorts } from "../../network/modes.js";
import type { SParameters } from "../../network/two-port.js";

export interface FoundStandard {
  name: string;
  /** Its label, if the file has several blocks. */
  block: string;
  kind: "line" | "reflect" | "load" | "switch-terms" | "other";
  ports: number;
  isRaw: boolean;
  /** Of a line: its group delay, in seconds. */
  delay: number;
  /** Of a reflect: what its phase, followed down to DC, makes it. */
  type: ReflectType;
}

/** The line through a ratio's unwrapped phase: its delay, and its phase at DC. */
function phaseLine(points: NetworkPoint[], key: keyof SParameters): { delay: number; atDc: number } {
  const phases = [arg(points[0].s[key])];
  for (const [at, { s }] of points.slice(1).entries())
    phases.push(phases[at] + (arg(div(s[key], points[at].s[key])) || 0));
  const { m, b } = linearRegression(points.map(({ frequency }, at) => [angular(frequency), phases[at]]));
  return { delay: -m, atDc: b };
}

/** At the low end of the band, a line passes at least this many times what it reflects, and a reflect less. */
const PASSES = 0.2;
/** A standard that passes nothing is a reflect above this reflection, and else a load. */
const REFLECTS_ABOVE = 0.4;

export function standardOf(name: string, { label: block, network: file }: Block, ports?: PairPorts): FoundStandard {
  const network = file.ports === 4 ? modeOf(file, ports ?? portsOf(file).ports, "differential") : file;
  const points = network.points.filter(({ frequency }) => frequency > 0);
  const low = points.slice(0, Math.max(2, Math.ceil(points.length / 4)));
  const base = {
    name,
    block,
    ports: file.ports,
    isRaw: file.rawComment !== undefined,
    delay: 0,
    type: "short" as const,
  };
  if (points.length === 0) return { ...base, kind: "other" };
  const [reflected, passed] = (["s11", "s21"] as const).map((key) => median(low.map(({ s }) => abs(s[key]))));
  if (/switch|gamma_?([fr]|12|21)/i.test(name) || (reflected === 0 && passed > 0 && passed < 0.5))
    return { ...base, kind: "switch-terms" };
  if (passed > PASSES * reflected && passed > 0.01) {
    const isRaw =
      base.isRaw || (low.some(({ s }) => abs(s.s12) > 0) && pathsDifferBy(points.map(({ s }) => s)) > UNEQUAL_PATHS);
    return { ...base, kind: "line", isRaw, delay: phaseLine(low, "s21").delay };
  }
  const isReflect = reflected > REFLECTS_ABOVE || /short|open|reflect/i.test(name + block);
  return {
    ...base,
    kind: isReflect ? "reflect" : "load",
    type: Math.cos(phaseLine(low, "s11").atDc) > 0 ? "open" : "short",
  };
}
