/** The bench's errors as two-ports at junctions, against circuits of ABCD matrices. */

import { describe, expect, test } from "vitest";
import { SCALAR } from "../../src/math/arithmetic.js";
import { scale, sub } from "../../src/math/complex.js";
import { ComplexQr } from "../../src/math/complex-qr.js";
import { product } from "../../src/math/matrix.js";
import { ERROR_KINDS } from "../../src/measurement/bench/error-kinds.js";
import { insertionsOf } from "../../src/measurement/bench/errors.js";
import { addSlope, lineInside, measureStandard } from "../../src/measurement/calibrating/junctions.js";
import { transformer } from "../../src/network/line-section.js";
import { cascadeOf, scatteringOf } from "../../src/network/two-port.js";
import { between } from "../support/devices.js";
import { chain, lineAbcd, scattering, series, shunt } from "../support/lab.js";
import { expectNear, size, z } from "../support/numbers.js";

const [OMEGA, ZO, GAMMA, LENGTH] = [2 * Math.PI * 40e9, z(70, -4), z(30, 1900), 1.3e-3];
const PADS = {
  a: chain(shunt(z(1e-3, 6e-3)), series(z(2, 9))),
  b: chain(series(z(1, 14)), shunt(z(0, 3e-3))),
};
const NONE = series(z(0));
const KEYS = ["s11", "s12", "s21", "s22"];

const measured = ({ outer = NONE, inner = NONE, zo = ZO, gamma = GAMMA, length = LENGTH }, side) => {
  const pad = (which) => (which === side ? chain(outer, PADS[which], inner) : PADS[which]);
  return scattering(between(pad("a"), lineAbcd(zo, scale(gamma, length)), pad("b")));
};
const boxOf = (side) =>
  scatteringOf(product(SCALAR, cascadeOf(SCALAR, scattering(PADS[side])), transformer(ZO, z(50))));
const standard = measureStandard({ a: boxOf("a"), b: boxOf("b") }, lineInside(GAMMA, LENGTH));

test("a line between two boxes measures as its circuit does", () => {
  for (const key of KEYS) expectNear(standard.s[key], measured({})[key], 1e-12);
});

describe.each(["a", "b"])("on side %s", (side) => {
  test.each([
    ["capacitance", 1e-18, (x) => ({ outer: shunt(z(0, OMEGA * x)) })],
    ["inductance", 1e-15, (x) => ({ outer: series(z(0, OMEGA * x)) })],
    ["resistance", 1e-4, (x) => ({ outer: series(z(x)) })],
    ["innerCapacitance", 1e-18, (x) => ({ inner: shunt(z(0, OMEGA * x)) })],
    ["innerInductance", 1e-15, (x) => ({ inner: series(z(0, OMEGA * x)) })],
    ["drift", 1e-18, (x) => ({ outer: lineAbcd(z(50), z(0, OMEGA * x)) })],
    ["placement", 1e-9, (x) => ({ inner: lineAbcd(ZO, scale(GAMMA, x)) })],
    ["length", 1e-9, (x) => ({ length: LENGTH + x })],
    ["permittivity", 1e-6, (x) => ({ zo: scale(ZO, (1 + x) ** -0.5), gamma: scale(GAMMA, (1 + x) ** 0.5) })],
    ["width", 1e-6, (x) => ({ zo: scale(ZO, 1 + x) })],
  ])("the slope with %s is the circuit's", (kind, step, changed) => {
    const { effects, belongsTo } = ERROR_KINDS[kind];
    const sides = (belongsTo === "line" ? ["a", "b"] : [side]).map((one) => ({ side: one, size: 1 }));
    const conditions = { omega: OMEGA, gamma: GAMMA, reference: z(50), lineImpedance: ZO };
    const slope = new Float64Array(8);
    for (const insertion of insertionsOf({ effect: effects[0], sides }, conditions, LENGTH, false))
      addSlope(standard, insertion, slope, 0);
    const [above, below] = [step, -step].map((change) => measured(changed(change), side));
    const slopes = KEYS.map((key) => scale(sub(above[key], below[key]), 0.5 / step));
    // A slope of 0 comes out as the rounding error of the others.
    const rounding = 1e-8 * Math.max(...slopes.map(size));
    for (const [at, expected] of slopes.entries())
      expectNear(z(slope[2 * at], slope[2 * at + 1]), expected, 1e-6 * size(expected) + rounding);
  });
});

test("complex least squares recovers coefficients, leaves what no column has, and knows dependent columns", () => {
  // The columns are (1, j, 0) and (1 + j, 2, 0). The data are 2j times the first, less the second, and (0, 0, 3).
  const qr = new ComplexQr([Float64Array.of(1, 0, 0, 1, 0, 0), Float64Array.of(1, 1, 2, 0, 0, 0)]);
  const data = Float64Array.of(-1, 1, -4, 0, 3, 0);
  const [first, second] = qr.coefficientsOf(qr.reduceToResidual(data));
  expectNear(first, z(0, 2), 1e-14);
  expectNear(second, z(-1), 1e-14);
  expectNear(Math.hypot(...data), 3, 1e-14);
  expect(new ComplexQr([Float64Array.of(1, 0, 0, 1), Float64Array.of(0, 2, -2, 0)]).isRegular).toBe(false);
});
