/** A kit's files, read and brought to common frequencies. */

import { sum } from "simple-statistics";
import { bandText } from "../../base/bands.js";
import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { isPresent, maxBy } from "../../base/lists.js";
import { counted, grouped, listed } from "../../base/text.js";
import type { FourPort } from "../../formats/touchstone/four-port.js";
import type { Network, NetworkPoint } from "../../formats/touchstone/network.js";
import { parseAnyTouchstone } from "../../formats/touchstone/read.js";
import { effectivePermittivity } from "../../lines/line.js";
import { absSquared, type Complex, complex } from "../../math/complex.js";
import { bracket, covers } from "../../math/grid.js";
import { type References, removeSwitchTerms, renormalize } from "../../network/conversion.js";
import type { Side, SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { filesOfKit } from "../../scenario/kit-schema.js";
import { fileSystemOf, placeOf, refuseAt } from "../../scenario/settings.js";
import type { Pair } from "./pair.js";
import { inMode, pairOf } from "./pair.js";

/** One frequency. Lines keep the files' own form until `linesAt` corrects them. */
export interface MeasuredPoint {
  frequency: number;
  /** Zr: the first file's at port 1. */
  reference: Complex;
  /** False if the data are raw, or the files do not say what they are referred to. */
  hasReference: boolean;
  lines: NetworkPoint[];
  switchTerms?: [forward: Complex, reverse: Complex];
  reflect?: Record<Side, Complex>;
  load?: Complex;
}

export interface Measurement {
  /** Whether the one line has S11 and S21 only. */
  onePath: boolean;
  points: MeasuredPoint[];
  /** A comment that says that a line was measured with the correction off. */
  rawComment?: { file: string; text: string };
  /** In the middle of the band, from a field solver's Gamma comments. */
  solverEreff?: number;
  /** For four-port files. */
  pair?: Pair;
  warnings: string[];
}

/** Files of one sweep may print its frequencies to different digits. */
const SAME_FREQUENCY = 1e-7;

const allZero = ({ points }: Network, ...keys: (keyof SParameters)[]): boolean =>
  points.every(({ s }) => keys.every((key) => absSquared(s[key]) === 0));

/** A network's point at a frequency, if it has one. `knots` are its frequencies. */
export function pointNear({ points }: Network, knots: number[], frequency: number): NetworkPoint | undefined {
  const { low, high, part } = bracket(knots, frequency);
  const nearest = points[part < 0.5 ? low : high];
  return Math.abs(nearest.frequency - frequency) <= SAME_FREQUENCY * frequency ? nearest : undefined;
}

/** For each frequency that all files share, each file's point. */
function align(networks: Network[], warnings: string[]): Map<Network, NetworkPoint>[] {
  const knots = networks.map(({ points }) => points.map(({ frequency }) => frequency));
  const rows = networks[0].points
    .filter(({ frequency }) => frequency > 0)
    .map(({ frequency }) => networks.map((network, file) => pointNear(network, knots[file], frequency)));
  const common = rows.filter((row): row is NetworkPoint[] => row.every(isPresent));
  const counts = knots.map((frequencies) => frequencies.filter((frequency) => frequency > 0).length);
  if (rows.length === 0) refuse(networks[0].file, "The file has no frequency above 0 Hz. Measure at one or more.");
  if (common.length === 0) {
    const apart = networks.filter((_, file) => file === 0 || rows.some((row) => !row[file]));
    const spans = apart.map(
      ({ file, points }) =>
        `${file} (${bandText({ from: points[0].frequency, to: points[points.length - 1].frequency })})`,
    );
    refuse(
      "",
      `${listed(spans)} have no frequency in common. Measure all standards on one sweep, and check the unit in each option line.`,
    );
  }
  const trimmed = networks.filter((_, file) => counts[file] > common.length).map(({ file }) => file);
  if (trimmed.length > 0) {
    warnings.push(
      `The files are on different frequency grids. Only their ${counted(common.length, "common point")} are used, which leaves out some of ${listed(trimmed, "and", 3)}.`,
    );
  }
  if (knots.some(([first]) => first === 0)) warnings.push("The 0 Hz row is left out, since a line has no phase there.");
  return common.map((row) => new Map(networks.map((network, file) => [network, row[file]])));
}

function withinBand(kit: Kit, rows: Map<Network, NetworkPoint>[]): Map<Network, NetworkPoint>[] {
  const { start = 0, stop = Infinity } = kit.band ?? {};
  const frequencies = rows.map((row) => [...row.values()][0].frequency);
  const inside = rows.filter((_, at) => covers([start, stop], frequencies[at]));
  const measured = bandText({ from: frequencies[0], to: frequencies[frequencies.length - 1] });
  return inside.length > 0
    ? inside
    : refuseAt(kit, ["band"], `holds none of the measured frequencies, which are ${measured}. Widen it.`);
}

export function readMeasurement(kit: Kit): Measurement {
  const places = Object.fromEntries(filesOfKit(kit).map(({ file, path }) => [file, placeOf(kit, path)]));
  const longest = maxBy(kit.lines, ({ length }) => length).file;
  const [first, warnings]: [Network | FourPort, string[]] = [
    parseAnyTouchstone(fileSystemOf(kit).readText(longest, places[longest]), longest),
    [],
  ];
  const pair = pairOf(kit, first, warnings);
  const networks = new Map<string, Network>();
  const open = (file: string, ports?: number, role = ""): Network => {
    const network =
      networks.get(file) ??
      inMode(
        file === longest ? first : parseAnyTouchstone(fileSystemOf(kit).readText(file, places[file]), file),
        pair,
        places[file],
      );
    networks.set(file, network);
    if (sum([...networks.values()].map(({ points }) => points.length)) > LIMITS.measuredPoints)
      refuse(
        places[file],
        `With ${file} the kit has more than ${grouped(LIMITS.measuredPoints)} points in all. Export fewer frequencies.`,
      );
    if (ports && network.ports !== ports)
      refuse(places[file], `${file} is a ${network.ports === 1 ? "one" : "two"}-port, but ${role}.`);
    return network;
  };
  const demand = (network: Network, keys: (keyof SParameters)[], fix: string): void => {
    const empty = keys.filter((key) => allZero(network, key)).map((key) => key.toUpperCase());
    if (empty.length > 0) refuse(places[network.file], `${network.file} has ${listed(empty)} all zero${fix}`);
  };
  const openPair = ({ file, files }: { file?: string; files?: string[] }): Network[] =>
    file
      ? [open(file, 2, "file takes an .s2p. List two .s1p under files")]
      : (files ?? []).map((name) => open(name, 1, "files takes two .s1p. Give an .s2p under file"));

  const lines = kit.lines.map(({ file }) => open(file, 2, "a line needs an .s2p file"));
  for (const line of lines) {
    demand(line, ["s21"], ", so it is not a line. Check that it is the right file.");
    if (lines.length > 1 && allZero(line, "s12")) {
      demand(
        line,
        ["s12", "s22"],
        ", as from a one-path analyzer. TRL needs both directions: measure them, or extract one line by itself with --length.",
      );
    }
  }
  const twice = kit.lines.find(({ file, length }) =>
    kit.lines.some((other) => other.file === file && other.length !== length),
  );
  if (twice) refuse(places[twice.file], `${twice.file} is listed with two different lengths. Check the file names.`);
  const reflect = kit.reflect && openPair(kit.reflect);
  if (reflect?.length === 1) demand(reflect[0], ["s11", "s22"], ". The reflect must be measured at both ports.");
  const switchTerms = kit.switchTerms && openPair(kit.switchTerms);
  if (switchTerms?.length === 1 && !allZero(switchTerms[0], "s11", "s22"))
    demand(switchTerms[0], ["s21", "s12"], ". The forward switch term belongs in S21 and the reverse one in S12.");
  const load = kit.resistor && open(kit.resistor.file);

  warnings.push(...[...networks.values()].flatMap((network) => network.warnings));
  const unreferenced = [...networks.values()].find(({ statesReference }) => !statesReference);
  if (unreferenced && kit.corrected) {
    warnings.push(
      `${unreferenced.file} is not renormalized, and does not say what it is referred to. It gives γ but no Zo. Export it renormalized, or with its port impedances.`,
    );
  }
  const points = withinBand(kit, align([...networks.values()], warnings)).map((row): MeasuredPoint => {
    const at = (network: Network): NetworkPoint => row.get(network) as NetworkPoint;
    const { frequency, references } = at(lines[0]);
    const inReference = (network: Network): SParameters => commonReference(at(network), references[0], kit.corrected);
    return {
      frequency,
      reference: references[0],
      hasReference: kit.corrected && !unreferenced,
      lines: lines.map(at),
      switchTerms:
        switchTerms &&
        (switchTerms.length === 1
          ? [at(switchTerms[0]).s.s21, at(switchTerms[0]).s.s12]
          : [at(switchTerms[0]).s.s11, at(switchTerms[1]).s.s11]),
      reflect: reflect && {
        a: inReference(reflect[0]).s11,
        b: reflect.length === 1 ? inReference(reflect[0]).s22 : inReference(reflect[1]).s11,
      },
      load: load && inReference(load)[load.ports === 2 && kit.resistor?.port === 2 ? "s22" : "s11"],
    };
  });
  const onePath = allZero(lines[0], "s12", "s22");
  if (
    onePath &&
    points.some(
      ({ lines: [{ references }] }) => references[0].re !== references[1].re || references[0].im !== references[1].im,
    )
  ) {
    refuse(
      places[lines[0].file],
      `${lines[0].file} has S12 and S22 all zero and different references at its ports, so it cannot be renormalized. Export it with one reference.`,
    );
  }
  const raw = lines.find(({ rawComment }) => rawComment);
  const middle = points[points.length >> 1];
  const solved = middle.lines.find(({ gamma }) => gamma && gamma.im > 0)?.gamma;
  return {
    onePath,
    pair,
    points,
    warnings,
    rawComment: raw?.rawComment ? { file: raw.file, text: raw.rawComment } : undefined,
    solverEreff: solved && effectivePermittivity(complex(0, solved.im), middle.frequency).re,
  };
}

/** Raw data have no real reference, whatever their option line says, so they are left as they are. */
function commonReference(
  { s, references }: Pick<NetworkPoint, "s" | "references">,
  reference: Complex,
  corrected: boolean,
): SParameters {
  return corrected ? renormalize(s, references, [reference, reference] satisfies References) : s;
}

/** The lines at one point, free of switch terms and referred to Zr at both ports. */
export function linesAt({ lines, switchTerms, reference }: MeasuredPoint, corrected: boolean): SParameters[] {
  return lines.map(({ s, references }) =>
    commonReference({ s: switchTerms ? removeSwitchTerms(s, ...switchTerms) : s, references }, reference, corrected),
  );
}
