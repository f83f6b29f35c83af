import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { normalizedDeviation } from "../../src/calibration/normalized-deviation.js";
import { impedanceRatio } from "../../src/estimators/transition-models.js";
import { loadScenario, run } from "../../src/index.js";
import { SCALAR } from "../../src/math/arithmetic.js";
import { product } from "../../src/math/matrix.js";
import { conventionalZo, transformer } from "../../src/network/line-section.js";
import { cascadeOf } from "../../src/network/two-port.js";
import { reference } from "../support/files.js";
import { chain, lineAbcd, scattering, series, shunt } from "../support/lab.js";
import { expectNear, relative, z } from "../support/numbers.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const impedance = fc.record({ re: between(15, 150), im: between(-14, 14) });

describe.each(reference("exact-cases.json"))(
  "reference case %#",
  ({ zo, zr, gammaLength, a, b, estimates, linearError, printedError }) => {
    test("estimates to 1e-10, and first-order errors to 1e-6", async () => {
      const line = { length: 1, zo, gamma: gammaLength, gammaAt: 1e9 };
      const [{ estimators }] = (
        await run(loadScenario({ frequency: [1e9], reference: zr, line, discontinuities: { a, b } }))
      ).points;
      for (const id of Object.keys(estimates)) {
        expect(relative(estimators[id].zo, estimates[id])).toBeLessThan(1e-10);
        expect(relative(estimators[id].linear.error, linearError[id])).toBeLessThan(1e-6);
      }
      expect(relative(estimators.conventional.printed.error, printedError)).toBeLessThan(1e-10);
    });
  },
);

test("the conventional method recovers a bare line, for complex Zo and Zr", () => {
  fc.assert(
    fc.property(impedance, impedance, between(0, 3), between(0.3, 2.8), (zo, zr, loss, phase) => {
      expect(relative(conventionalZo(SCALAR, scattering(lineAbcd(zo, z(loss, phase)), zr), zr), zo)).toBeLessThan(
        1e-11,
      );
    }),
  );
});

test.each([
  ["symmetric", (y, x) => chain(shunt(y), series(x), shunt(y))],
  ["shunt-series", (y, x) => chain(shunt(y), series(x))],
  ["series-shunt", (y, x) => chain(series(x), shunt(y))],
])("the %s model is exact for its own kind of transition, of any size", (model, transition) => {
  fc.assert(
    fc.property(impedance, between(-0.02, 0.02), between(-40, 40), (zo, susceptance, reactance) => {
      const box = product(
        SCALAR,
        cascadeOf(SCALAR, scattering(transition(z(0.001, susceptance), z(2, reactance)))),
        transformer(zo, z(50)),
      );
      expect(relative(impedanceRatio(SCALAR, box, model), z(zo.re / 50, zo.im / 50))).toBeLessThan(1e-12);
    }),
  );
});

test("one lossless pair gives 1/|sin βΔl|", () => {
  fc.assert(
    fc.property(between(0.05, 3.09), between(0, 2), fc.nat(20), (phase, thru, wraps) => {
      expectNear(
        normalizedDeviation(z(0, 1), [thru, thru + phase + wraps * Math.PI]) * Math.abs(Math.sin(phase)),
        1,
        1e-9,
      );
    }),
  );
});

test("a lossy quarter-wave pair has the variance of solving its two equations", () => {
  // P + R = m0 and z²P + R = z·m1, each right side with variance 1, and z² = −u. So var P = 2/(1 + u)² and var R = (1 + u²)/(1 + u)².
  const u = Math.exp(-1.4);
  expectNear(normalizedDeviation(z(0.7, Math.PI / 2), [0, 1]) ** 2, (3 + u * u) / (1 + u) ** 2, 1e-12);
});
