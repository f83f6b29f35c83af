/** What the numbers in an instrument's table mean: the unit of a phase, and the definition of the waves. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseNetwork } from "../../src/formats/networks.js";
import { extract, loadKit } from "../../src/index.js";
import { add, conj, div, mul, scale } from "../../src/math/complex.js";
import { folderWith } from "../support/files.js";
import { gammaOf, lineAbcd } from "../support/lab.js";
import { expectNear, relative, spaced, z } from "../support/numbers.js";

test.each([
  ["S11 Mag,S11 Phase(rad)", [0.5, -Math.PI / 3]],
  ["S11(dB),S11(radians)", [20 * Math.log10(0.5), -Math.PI / 3]],
  ["S11 Mag,S11 Phase(deg)", [0.5, -60]],
  ["S11 Mag,S11 Phase", [0.5, -60]],
])("the columns %s give their phase in the unit that they name, or else in degrees", (names, values) => {
  const [{ s }] = parseNetwork(`Freq(Hz),${names}\n1e9,${values.join()}\n`, "a.csv").points;
  expectNear(s.s11, z(1 / 4, -Math.sqrt(3) / 4), 1e-12);
});

/** An MDIF file of the named complex columns. Each row is a frequency and its values. */
const mdif = (names, rows) =>
  [
    "BEGIN X",
    `% freq(real) ${names.map((name) => `${name}(complex)`).join(" ")}`,
    ...rows.map(([f, ...values]) => [f, ...values.flatMap(({ re, im }) => [re, im])].join(" ")),
    "END\n",
  ].join("\n");

test("a load that reflects no power wave is the conjugate of its PortZ", () => {
  const text = mdif(["S[1,1]", "PortZ[1]"], [[1e9, z(0), z(40, 30)]]);
  const [{ s, references }] = parseNetwork(text, "a.mdf").points;
  // zolab works in pseudo-waves, in which that load Z has S11 = (Z − Zr)/(Z + Zr) = −60j/80.
  expectNear(references[0], z(40, 30), 0);
  expectNear(s.s11, z(0, -0.75), 1e-12);
});

/** S11, S12, S21 and S22 of a reciprocal two-port in power waves, from its ABCD matrix and its ports' impedances. */
function powerWaves([a, b, c, d], first, second) {
  const sumWith = (one, two) => add(add(mul(a, two), b), mul(one, add(mul(c, two), d)));
  const total = sumWith(first, second);
  // A reflected power wave is V − Z*·I, where the incident one is V + Z·I.
  const reflected = (impedance) => scale(conj(impedance), -1);
  const transmission = div(z(2 * Math.sqrt(first.re * second.re)), total);
  return [
    div(sumWith(reflected(first), second), total),
    transmission,
    transmission,
    div(sumWith(first, reflected(second)), total),
  ];
}

test("a line between complex PortZ gives its own Zo and γ", async () => {
  const [zo, gamma, length] = [z(72, -2), gammaOf(4, 10), 3e-3];
  const ports = [z(45, 12), z(60, -20)];
  const rows = spaced(1e9, 10e9, 10).map((f) => [
    f,
    ...powerWaves(lineAbcd(zo, scale(gamma(f), length)), ...ports),
    ...ports,
  ]);
  const text = mdif(["S[1,1]", "S[1,2]", "S[2,1]", "S[2,2]", "PortZ[1]", "PortZ[2]"], rows);
  const file = join(folderWith({ "line.mdf": text }), "line.mdf");
  const { points } = await extract(loadKit({ lines: [{ file, length }] }));
  expect(points).toHaveLength(rows.length);
  for (const point of points) {
    expectNear(point.estimators.conventional.zo, zo, 1e-6);
    expect(relative(point.gamma, gamma(point.frequency))).toBeLessThan(1e-8);
  }
});
