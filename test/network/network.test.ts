import { expect, test } from "vitest";
import { SCALAR } from "../../src/math/arithmetic.js";
import { add, conj, div, exp, scale, sub } from "../../src/math/complex.js";
import { product } from "../../src/math/matrix.js";
import { fromParameters, fromPowerWaves, renormalize } from "../../src/network/conversion.js";
import { ladderScattering } from "../../src/network/ladder.js";
import { cascadeThrough, embed, lineSection, mismatch, transformer } from "../../src/network/line-section.js";
import { cascadeOf, largestGain, S_KEYS, scatteringOf, transitionOf } from "../../src/network/two-port.js";
import { reference } from "../support/files.js";
import { chain, lineAbcd, scattering, series, shunt } from "../support/lab.js";
import { expectNear, z } from "../support/numbers.js";

const expectSame = (actual, expected, tolerance = 1e-12) => {
  for (const key of S_KEYS) expectNear(actual[key], expected[key], tolerance);
};

test.each(reference("exact-cases.json"))(
  "equation (1) and signal flow both give the reference S-parameters, case %#",
  ({ zo, zr, gammaLength, a, b, s }) => {
    const [onA, onB] = [transitionOf(SCALAR, a), transitionOf(SCALAR, b)];
    const box = (side) => product(SCALAR, cascadeOf(SCALAR, side), transformer(zo, z(zr)));
    expectSame(scatteringOf(cascadeThrough(box(onA), gammaLength, box(onB))), s, 1e-10);
    expectSame(
      embed(SCALAR, onA, lineSection(SCALAR, mismatch(zo, z(zr)), exp(scale(gammaLength, -1))), onB),
      s,
      1e-10,
    );
  },
);

test("waves are pseudo-waves: a very short lossy line with complex Zo is its series resistance", () => {
  // R = 1 Ω and ωC = 1 nS in all, so Zo = √(R/jωC) and γl = √(R·jωC).
  const [size, phase] = [Math.sqrt(0.5e9), Math.sqrt(0.5e-9)];
  const { s11, s21 } = lineSection(SCALAR, mismatch(z(size, -size), z(50)), exp(z(-phase, -phase)));
  expectNear(s11, z(1 / 101), 1e-7);
  expectNear(s21, z(100 / 101), 1e-7);
});

test("a ladder is the chain of its elements, from the instrument inwards", () => {
  const omega = 2e11;
  const elements = [
    ["shuntC", 12e-15],
    ["seriesL", 30e-12],
    ["seriesR", 2],
    ["shuntG", 1e-3],
  ].map(([kind, value]) => ({ kind, value: z(value) }));
  const expected = chain(shunt(z(0, omega * 12e-15)), series(z(2, omega * 30e-12)), shunt(z(1e-3)));
  expectSame(ladderScattering(SCALAR, elements, omega, z(40, 5)), scattering(expected, z(40, 5)));
});

test("renormalizing gives what a measurement in the new reference would", () => {
  const line = chain(shunt(z(0, 0.004)), lineAbcd(z(70, -4), z(0.1, 1.3)));
  const [from, to] = [z(50), z(30, 12)];
  expectSame(renormalize(scattering(line, from), [from, from], [to, to]), scattering(line, to));
});

test.each([
  // An L network: 20 Ω in series at port 1, then 100 Ω across port 2.
  ["z", [120, 100, 100, 100]],
  ["y", [0.05, -0.05, -0.05, 0.06]],
  ["h", [20, 1, -1, 0.01]],
  ["g", [1 / 120, -100 / 120, 100 / 120, 2000 / 120]],
])("%s parameters convert to S", (kind, values) => {
  const given = Object.fromEntries(S_KEYS.map((key, index) => [key, z(values[index])]));
  expectSame(fromParameters(kind, given, [z(50), z(50)]), scattering(chain(series(z(20)), shunt(z(0.01)))));
});

test("power waves convert to pseudo-waves", () => {
  const [load, port] = [z(20, 35), z(45, -15)];
  const power = div(sub(load, conj(port)), add(load, port));
  expectNear(
    fromPowerWaves({ s11: power, s12: z(0), s21: z(0), s22: z(0) }, [port, port]).s11,
    div(sub(load, port), add(load, port)),
    1e-14,
  );
});

test("the largest gain is the largest singular value", () => {
  expect(largestGain({ s11: z(0.2), s12: z(0.9), s21: z(0.9), s22: z(0.2) })).toBeCloseTo(1.1, 12);
});
