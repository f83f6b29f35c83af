import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { hertz, listed } from "../../base/text.js";
import { type Complex, complex, isFiniteComplex, ONE, polar, ZERO } from "../../math/complex.js";
import { tidy } from "../../math/grid.js";
import { fromParameters, fromPowerWaves, fromTravelingWaves, type References } from "../../network/conversion.js";
import { S_KEYS, type SParameters } from "../../network/two-port.js";
import { readText } from "../text-file.js";
import { terminationsAt } from "./comments.js";
import type { Fail, Options } from "./header.js";
import { type Row, type Scan, scanTouchstone } from "./scan.js";

export interface NetworkPoint {
  frequency: number;
  /** A one-port has only `s11`; the rest are zero. */
  s: SParameters;
  references: References;
  /** γ of the first port's mode, if a field solver gives it. */
  gamma?: Complex;
}

export interface Network {
  file: string;
  ports: number;
  /** By rising frequency, each frequency once. */
  points: NetworkPoint[];
  warnings: string[];
  /** False if the file says that it is not renormalized, and gives no port impedances. */
  statesReference: boolean;
  /** A comment that says that the data are not error-corrected. */
  rawComment?: string;
}

function parameterOf(first: number, second: number, format: Options["format"]): Complex {
  if (format === "ri") return complex(first, second);
  return polar(format === "db" ? 10 ** (first / 20) : first, (second * Math.PI) / 180);
}

function referencesOf(
  { header, remarks }: Scan,
  { portImpedances: listing }: Row,
  frequency: number,
  fail: Fail,
): References {
  let references = remarks.terms
    ? terminationsAt(remarks.terms, frequency)
    : (header.references ?? header.options.references);
  if (listing) {
    // A solver lists either one impedance for each port or the whole matrix.
    if (listing.length !== 2 * header.ports && listing.length !== 2 * header.ports ** 2) {
      fail(
        `The Port Impedance comment under this row has ${listing.length} numbers where ${2 * header.ports} belong. Mend it.`,
      );
    }
    references = [0, listing.length - 2].map((at) => complex(listing[at], listing[at + 1]));
  } else if (references.length > header.ports || (header.references && references.length < header.ports)) {
    fail(
      `The header gives ${references.length} reference impedances for ${header.ports} ports. Give one for each port.`,
    );
  }
  return [references[0], references[references.length - 1]];
}

function pointOf(scan: Scan, row: Row, file: string): NetworkPoint {
  const fail: Fail = (text) => refuse(`${file}:${row.line}`, text);
  const { options, ports, triangular, order, version2 } = scan.header;
  const at = (index: number): Complex =>
    parameterOf(row.numbers[2 * index + 1], row.numbers[2 * index + 2], options.format);
  const frequency = tidy(row.numbers[0] * options.unit);
  if (!(frequency >= 0 && frequency < 1e18)) fail(`The frequency ${row.numbers[0]} is out of range. Mend the row.`);
  const references = referencesOf(scan, row, frequency, fail);
  // Solvers write a port impedance of 0 at 0 Hz, a row that no result uses.
  if (frequency > 0 && references.some(({ re }) => re <= 0)) {
    fail("The port impedance of this row has no positive real part. Export the file renormalized to 50 ohm.");
  }
  let s: SParameters;
  if (ports === 1) s = { s11: at(0), s12: ZERO, s21: ZERO, s22: ZERO };
  else if (triangular) s = { s11: at(0), s12: at(1), s21: at(1), s22: at(2) };
  else s = { s11: at(0), s12: at(order === "12_21" ? 1 : 2), s21: at(order === "12_21" ? 2 : 1), s22: at(3) };

  const { waves = scan.remarks.terms ? "power" : "pseudo" } = scan.remarks;
  // Version 1 holds Y, Z, H and G already divided by the reference, and version 2 holds ohms and siemens.
  if (options.kind !== "s") s = fromParameters(options.kind, s, version2 ? references : [ONE, ONE]);
  else if (waves === "power") s = fromPowerWaves(s, references);
  else if (waves === "traveling") s = fromTravelingWaves(s, references);
  if (ports === 1) s = { ...s, s22: ZERO };
  if (!S_KEYS.every((key) => isFiniteComplex(s[key]))) fail("This row has no finite S-parameters. Mend or remove it.");
  return { frequency, s, references, ...(row.gamma ? { gamma: row.gamma } : {}) };
}

/** Reads Touchstone 1 and 2, for one and two ports. `file` gives the port count by its ending, and names errors. */
export function parseTouchstone(text: string, file: string): Network {
  const scan = scanTouchstone(text, file);
  const { rows, warnings, remarks } = scan;
  const bare = rows.find((row) => !row.portImpedances);
  if (bare && rows.some((row) => row.portImpedances)) {
    refuse(
      `${file}:${bare.line}`,
      "This row has no Port Impedance comment, though others have. Export the file again.",
    );
  }
  const listing = rows.map((row) => pointOf(scan, row, file));
  if (listing.some((point, index) => index > 0 && point.frequency < listing[index - 1].frequency)) {
    warnings.push(`${file} has frequencies out of order. They were sorted.`);
    listing.sort((a, b) => a.frequency - b.frequency);
  }
  const isRepeat = (point: NetworkPoint, index: number): boolean => point.frequency === listing[index - 1]?.frequency;
  const repeats = listing.filter(isRepeat).map(({ frequency }) => hertz(frequency));
  if (repeats.length > 0) warnings.push(`${file} repeats ${listed(repeats)}. The first row of each is used.`);
  return {
    file,
    ports: scan.header.ports,
    points: listing.filter((point, index) => !isRepeat(point, index)),
    warnings,
    statesReference: !remarks.notRenormalized || !bare || Boolean(remarks.terms ?? scan.header.references),
    rawComment: remarks.raw,
  };
}

/** `place` is where the user named the file. */
export function readTouchstone(path: string, place = ""): Network {
  return parseTouchstone(readText(path, LIMITS.dataBytes, place), path);
}
