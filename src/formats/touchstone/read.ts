import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { indices } from "../../base/lists.js";
import { type Complex, complex, isFiniteComplex, ONE, polar, scale, ZERO } from "../../math/complex.js";
import { tidy } from "../../math/grid.js";
import { fromParameters, type References, USUAL_REFERENCE } from "../../network/conversion.js";
import { MODE_FACTOR, MODES } from "../../network/modes.js";
import { S_KEYS, type SParameters } from "../../network/two-port.js";
import type { Fail } from "../number-rows.js";
import type { WaveDefinition } from "./comments.js";
import { terminationsAt } from "./comments.js";
import type { FourPort, FourPortPoint } from "./four-port.js";
import { fromImmittanceMatrix, portMatrixOf } from "./four-port.js";
import type { Options } from "./header.js";
import { singleEnded } from "./mixed-mode.js";
import type { Network, NetworkPoint } from "./network.js";
import { ordered, toPseudoWaves } from "./network.js";
import { type DataRow, type Scan, scanTouchstone } from "./scan.js";

function parameterOf(first: number, second: number, format: Options["format"]): Complex {
  if (format === "ri") return complex(first, second);
  return polar(format === "db" ? 10 ** (first / 20) : first, (second * Math.PI) / 180);
}

function referencesOf(
  { header, remarks }: Scan,
  { portImpedances: listing }: DataRow,
  frequency: number,
  fail: Fail,
): Complex[] {
  let references = remarks.terms
    ? terminationsAt(remarks.terms, frequency)
    : (header.references ?? header.options.references);
  if (listing) {
    // A solver lists either one impedance for each port or the whole matrix.
    if (listing.length !== 2 * header.ports && listing.length !== 2 * header.ports ** 2) {
      fail(
        `The Port Impedance comment under this row has ${listing.length} numbers where ${2 * header.ports} belong. Fix it.`,
      );
    }
    const stride = listing.length === 2 * header.ports ? 2 : 2 * (header.ports + 1);
    references = indices(header.ports).map((port) => complex(listing[port * stride], listing[port * stride + 1]));
  } else if (
    references.length > header.ports ||
    ((header.references || references.length > 1) && references.length < header.ports)
  ) {
    fail(
      `The header gives ${references.length} reference impedances for ${header.ports} ports. Give one for each port.`,
    );
  }
  return indices(header.ports).map((port) => references[port] ?? references[0]);
}

const wavesOf = ({ remarks }: Scan): WaveDefinition => remarks.waves ?? (remarks.terms ? "power" : "pseudo");

/** What a row has for any number of ports. */
function openRow(
  scan: Scan,
  row: DataRow,
  file: string,
): { frequency: number; references: Complex[]; at(index: number): Complex; fail: Fail } {
  const fail: Fail = (text) => refuse(`${file}:${row.line}`, text);
  const { unit, format } = scan.header.options;
  const frequency = tidy(row.numbers[0] * unit);
  if (!(frequency >= 0 && frequency < LIMITS.hertz))
    fail(`The frequency ${row.numbers[0]} is out of range. Fix the row.`);
  const references = referencesOf(scan, row, frequency, fail);
  // Solvers write a port impedance of 0 at 0 Hz, a row that no result uses.
  if (frequency > 0 && references.some(({ re }) => re <= 0)) {
    fail("The port impedance of this row has no positive real part. Export the file renormalized to 50 ohm.");
  }
  return {
    frequency,
    references,
    fail,
    at: (index) => parameterOf(row.numbers[2 * index + 1], row.numbers[2 * index + 2], format),
  };
}

const NOT_FINITE = "This row has no finite S-parameters. Fix or remove it.";

/** `known` are the references of another row. Most files have one set, which their points then share. */
function pointOf(scan: Scan, row: DataRow, file: string, known?: References): NetworkPoint {
  const { options, ports, triangle, order, version2 } = scan.header;
  const { frequency, references: each, at, fail } = openRow(scan, row, file);
  const own: References = [each[0], each[each.length - 1]];
  const references = known?.[0] === own[0] && known[1] === own[1] ? known : own;
  let s: SParameters;
  if (ports === 1) s = { s11: at(0), s12: ZERO, s21: ZERO, s22: ZERO };
  else if (triangle) s = { s11: at(0), s12: at(1), s21: at(1), s22: at(2) };
  else s = { s11: at(0), s12: at(order === "12_21" ? 1 : 2), s21: at(order === "12_21" ? 2 : 1), s22: at(3) };

  // Version 1 holds Y, Z, H and G already divided by the reference, and version 2 holds ohms and siemens.
  if (options.kind !== "s") s = fromParameters(options.kind, s, version2 ? references : [ONE, ONE]);
  else s = toPseudoWaves(s, references, wavesOf(scan));
  if (ports === 1) s = { ...s, s22: ZERO };
  if (!S_KEYS.every((key) => isFiniteComplex(s[key]))) fail(NOT_FINITE);
  return { frequency, s, references, ...(row.gamma ? { gamma: row.gamma } : {}) };
}

/** If comments name a mixed-mode term for every column. */
function modalTermsOf({ remarks: { modalTerms }, header }: Scan): string[] | undefined {
  return modalTerms?.length === header.ports ** 2 && !header.version2 ? modalTerms : undefined;
}

/** A two-port of one mode alone often keeps the ports' own 50 Ω in its option line, which is not that mode's reference. */
function useModalReference(scan: Scan, file: string): void {
  const [terms = [], { options, ports }] = [modalTermsOf(scan), scan.header];
  const mode = MODES.find((one) => terms.every((term) => term.startsWith(one[0] + one[0])));
  if (ports !== 2 || terms.length === 0 || !mode || options.references.some(({ re }) => re !== USUAL_REFERENCE)) return;
  options.references = options.references.map((reference) => scale(reference, MODE_FACTOR[mode]));
  scan.warnings.push(
    `${file} holds the ${mode} mode, by its comments. So its R 50 is taken as that of each port, and the mode's reference as ${options.references[0].re} Ω.`,
  );
}

function fourPortPointOf(scan: Scan, row: DataRow, file: string): FourPortPoint {
  const {
    options: { kind },
    triangle,
    version2,
  } = scan.header;
  const { frequency, references, at, fail } = openRow(scan, row, file);
  const values = portMatrixOf(at, triangle);
  if (!values.flat().every(isFiniteComplex)) fail(NOT_FINITE);
  const terms = modalTermsOf(scan);
  if (terms && kind !== "s") fail("Mixed-mode data must be S-parameters. Export them as S.");
  if (kind === "s") return { frequency, s: terms ? singleEnded(values, terms) : values, references };
  if (kind === "h" || kind === "g" || references.some(({ im }) => im !== 0))
    return fail("A four-port must hold S-parameters, or Y or Z with real references. Export it as S.");
  return {
    frequency,
    s: fromImmittanceMatrix(
      kind,
      values,
      references.map(({ re }) => (version2 ? re : 1)),
    ),
    references,
  };
}

/** Reads Touchstone 1 and 2. `file` gives the port count by its ending, and names errors. */
export function parseTouchstone(text: string, file: string): Network | FourPort {
  const scan = scanTouchstone(text, file);
  useModalReference(scan, file);
  const { rows, warnings, remarks, header } = scan;
  const bare = rows.find((row) => !row.portImpedances);
  if (bare && rows.some((row) => row.portImpedances)) {
    refuse(
      `${file}:${bare.line}`,
      "This row has no Port Impedance comment, though others have. Export the file again.",
    );
  }
  const about = {
    file,
    warnings,
    statesReference: !remarks.notRenormalized || !bare || Boolean(remarks.terms ?? header.references),
    rawComment: remarks.raw,
  };
  if (header.ports !== 4) {
    const { references } = pointOf(scan, rows[0], file);
    return {
      ...about,
      ports: header.ports as 1 | 2,
      points: ordered(
        rows.map((row) => pointOf(scan, row, file, references)),
        file,
        warnings,
      ),
    };
  }
  const points = ordered(
    rows.map((row) => fourPortPointOf(scan, row, file)),
    file,
    warnings,
  );
  const wasMixedMode = modalTermsOf(scan) !== undefined;
  if (wasMixedMode)
    warnings.push(
      `${file} holds mixed-mode data, by its comments. Its R is taken as that of each port, so the differential reference is ${MODE_FACTOR.differential * points[0].references[0].re} Ω.`,
    );
  return { ...about, ports: 4, points, wasMixedMode, waves: header.options.kind === "s" ? wavesOf(scan) : "pseudo" };
}
