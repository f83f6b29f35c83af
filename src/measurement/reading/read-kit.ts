/** A kit's networks, read and brought to common frequencies. */

import { sum } from "simple-statistics";
import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { maxBy, remembered } from "../../base/lists.js";
import { grouped, listed } from "../../base/text.js";
import type { Network, NetworkPoint } from "../../formats/touchstone/network.js";
import { effectivePermittivity } from "../../lines/line.js";
import { absSquared, type Complex, complex, sub } from "../../math/complex.js";
import { type References, removeSwitchTerms, renormalize } from "../../network/conversion.js";
import type { Side, SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Leak } from "../calibrating/signs.js";
import type { Cause } from "../causes.js";
import { align, withinBand } from "./align.js";
import type { FlatReadings, ReferredReading } from "./flat-readings.js";
import { flatReadingsOf, readingsIn } from "./flat-readings.js";
import type { NetworkSource } from "./network-sources.js";
import { sourcesAt } from "./network-sources.js";
import type { Pair } from "./pair.js";
import { inMode, pairOf } from "./pair.js";
import type { LineMeasurement, ListedLine } from "./repeats.js";
import { sortOutRepeats } from "./repeats.js";

/** What a kit's files hold at one frequency. */
export interface MeasuredPoint {
  frequency: number;
  /** Zr: the first file's at port 1. */
  reference: Complex;
  /** False if the data are raw, or the files do not say what they are referred to. */
  hasReference: boolean;
  /** The lines as their files give them. `linesAt` reads them, and corrects them. */
  lines: FlatReadings;
  switchTerms?: [forward: Complex, reverse: Complex];
  reflect?: Record<Side, Complex>;
  /** Only a reflect that was measured as one two-port has this. */
  leak?: Leak;
  load?: Complex;
}

/** A kit's settings without its arrays. Its `lines` are the measurements, each of them once. */
export type KitSettings = Omit<Kit, "lines"> & { lines: LineMeasurement[] };

export interface Measurement {
  kit: KitSettings;
  /** Each measurement that the kit lists, with its index in `kit.lines`. A duplicate has the index of its original. */
  listed: { file: string; index: number }[];
  /** The highest frequency of the thru's whole sweep, whatever `band` keeps of it. */
  topFrequency: number;
  /** Whether the one line has S11 and S21 only. */
  onePath: boolean;
  points: MeasuredPoint[];
  /** A comment that says that a line was measured with the correction off. */
  rawComment?: { name: string; comment: string };
  /** In the middle of the band, from a field solver's Gamma comments. */
  solverEreff?: number;
  /** For four-port files. */
  pair?: Pair;
  causes: Cause[];
}

const allZero = ({ points }: Network, ...keys: (keyof SParameters)[]): boolean =>
  points.every(({ s }) => keys.every((key) => absSquared(s[key]) === 0));

/** A kit's standards, each as the one- or two-port that the calibration works on. */
interface OpenedStandards {
  lines: ListedLine[];
  /** One two-port, two one-ports, or none. */
  reflect: Network[];
  switchTerms: Network[];
  load?: Network;
  pair?: Pair;
  /** Every network once, with the place where the kit names it. */
  places: Map<Network, string>;
}

function openStandards(kit: Kit, causes: Cause[]): OpenedStandards {
  const entries = kit.lines.flatMap(({ length, distinct }, entry) =>
    sourcesAt(kit, ["lines", entry]).map((source) => ({ source, length, entry, distinct })),
  );
  const longest = maxBy(entries, ({ length }) => length).source;
  const longestNetwork = longest.open();
  const pair = pairOf(kit, longestNetwork, causes);
  const opened = new Map<NetworkSource["identity"], Network>();
  const places = new Map<Network, string>();
  const open = (source: NetworkSource, ports?: number, requirement = ""): Network => {
    const { name, place, identity } = source;
    const network = remembered(opened, identity, () =>
      inMode(identity === longest.identity ? longestNetwork : source.open(), pair, place, causes),
    );
    places.set(network, place);
    if (sum([...opened.values()].map(({ points }) => points.length)) > LIMITS.measuredPoints)
      refuse(
        place,
        `With ${name} the kit has more than ${grouped(LIMITS.measuredPoints)} points in all. Export fewer frequencies.`,
      );
    if (ports && network.ports !== ports)
      refuse(place, `${name} is a ${network.ports === 1 ? "one" : "two"}-port, but ${requirement}.`);
    return network;
  };
  const requireNonZero = (network: Network, keys: (keyof SParameters)[], fix: string): void => {
    const empty = keys.filter((key) => allZero(network, key)).map((key) => key.toUpperCase());
    if (empty.length > 0) refuse(places.get(network) ?? "", `${network.file} has ${listed(empty)} all zero${fix}`);
  };
  const openBothPorts = (key: "reflect" | "switchTerms"): Network[] => {
    const sources = sourcesAt(kit, [key]);
    const fixes = kit[key]?.data
      ? ["data takes one two-port, or a list of two one-ports", "a list under data takes two one-ports"]
      : ["file takes an .s2p. List two .s1p under files", "files takes two .s1p. Give an .s2p under file"];
    return sources.map((source) => (sources.length === 1 ? open(source, 2, fixes[0]) : open(source, 1, fixes[1])));
  };

  const lines = entries.map(({ source, entry }) =>
    open(source, 2, `a line needs ${kit.lines[entry].data ? "a two-port" : "an .s2p file"}`),
  );
  for (const line of lines) {
    requireNonZero(line, ["s21"], ", so it is not a line. Check that it is the right file.");
    if (lines.length > 1 && allZero(line, "s12")) {
      requireNonZero(
        line,
        ["s12", "s22"],
        ", as from a one-path analyzer. TRL needs both directions: measure them, or extract one line by itself with --length.",
      );
    }
  }
  const reflect = openBothPorts("reflect");
  if (reflect.length === 1) requireNonZero(reflect[0], ["s11", "s22"], ". The reflect must be measured at both ports.");
  const switchTerms = openBothPorts("switchTerms");
  if (switchTerms.length === 1 && !allZero(switchTerms[0], "s11", "s22"))
    requireNonZero(
      switchTerms[0],
      ["s21", "s12"],
      ". The forward switch term belongs in S21 and the reverse one in S12.",
    );
  const [load] = sourcesAt(kit, ["resistor"]).map((source) => open(source));
  const listedLines = entries.map(({ source, ...entry }, at) => ({
    ...entry,
    network: lines[at],
    place: source.place,
  }));
  return { lines: listedLines, reflect, switchTerms, load, pair, places };
}

/** The settings go to another thread beside the points, which hold the same numbers. */
const withoutArrays = (kit: Kit): Kit =>
  JSON.parse(JSON.stringify(kit, (key, value) => (key === "data" ? undefined : value)));

export function readMeasurement(kit: Kit): Measurement {
  const causes: Cause[] = [];
  const { lines: listedLines, reflect, switchTerms, load, pair, places } = openStandards(kit, causes);
  const { networks: lines, measurements, listed } = sortOutRepeats(listedLines, causes);
  const networks = [...places.keys()];
  const unreferenced = networks.find(({ statesReference }) => !statesReference);
  if (unreferenced && kit.corrected) causes.push({ kind: "no-reference", name: unreferenced.file });
  const rows = withinBand(kit, align(networks, causes));
  const points = rows.map((row): MeasuredPoint => {
    const at = (network: Network): NetworkPoint => row[networks.indexOf(network)];
    const { frequency, references } = at(lines[0]);
    const inReference = (network: Network): SParameters => commonReference(at(network), references[0], kit.corrected);
    const terms = switchTerms.map((network) => at(network).s);
    const reflections = reflect.map(inReference);
    return {
      frequency,
      reference: references[0],
      hasReference: kit.corrected && !unreferenced,
      lines: flatReadingsOf(lines.map(at)),
      switchTerms: terms[0] && (terms[1] ? [terms[0].s11, terms[1].s11] : [terms[0].s21, terms[0].s12]),
      reflect: reflections[0] && { a: reflections[0].s11, b: reflections[1]?.s11 ?? reflections[0].s22 },
      leak: reflections.length === 1 ? { s12: reflections[0].s12, s21: reflections[0].s21 } : undefined,
      load: load && inReference(load)[load.ports === 2 && kit.resistor?.port === 2 ? "s22" : "s11"],
    };
  });
  const onePath = allZero(lines[0], "s12", "s22");
  if (onePath && rows.some((row) => absSquared(sub(...row[networks.indexOf(lines[0])].references)) > 0)) {
    refuse(
      places.get(lines[0]) ?? "",
      `${lines[0].file} has S12 and S22 all zero and different references at its ports, so it cannot be renormalized. Export it with one reference.`,
    );
  }
  const raw = lines.find(({ rawComment }) => rawComment);
  const middle = lines.map((line) => rows[rows.length >> 1][networks.indexOf(line)]);
  const solverGamma = middle.find(({ gamma }) => gamma && gamma.im > 0)?.gamma;
  return {
    kit: { ...withoutArrays(kit), lines: measurements },
    listed,
    topFrequency: lines[0].points[lines[0].points.length - 1].frequency,
    onePath,
    pair,
    points,
    causes,
    rawComment: raw?.rawComment ? { name: raw.file, comment: raw.rawComment } : undefined,
    solverEreff: solverGamma && effectivePermittivity(complex(0, solverGamma.im), middle[0].frequency).re,
  };
}

/** Raw data have no real reference, whatever their option line says, so they are left as they are. */
function commonReference({ s, references }: ReferredReading, reference: Complex, corrected: boolean): SParameters {
  return corrected ? renormalize(s, references, [reference, reference] satisfies References) : s;
}

/** A reading free of the switch terms of a kit's point, and referred to that point's Zr at both ports. */
export function inKitReference(
  { s, references }: ReferredReading,
  { switchTerms, reference }: Pick<MeasuredPoint, "switchTerms" | "reference">,
  corrected: boolean,
): SParameters {
  return commonReference(
    { s: switchTerms ? removeSwitchTerms(s, ...switchTerms) : s, references },
    reference,
    corrected,
  );
}

/** The lines at one point, as the calibration takes them. */
export const linesAt = (point: MeasuredPoint, corrected: boolean): SParameters[] =>
  readingsIn(point.lines).map((reading) => inKitReference(reading, point, corrected));
