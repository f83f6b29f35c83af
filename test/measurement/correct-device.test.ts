import { test } from "vitest";
import { correctDevice } from "../../src/measurement/devices/correct-device.js";
import { renormalizeBoth } from "../../src/network/conversion.js";
import { ELEMENTS, S_KEYS } from "../../src/network/two-port.js";
import { bothParts, slopeOf, UNCERTAIN, uncertain } from "../../src/uncertainty/uncertain.js";
import { expectNear, randomNumbers, range, z } from "../support/numbers.js";

const { add, sub, mul, div, exp } = UNCERTAIN;
const [SOURCES, NOISE] = [10, 0.3];
const fromKeys = (keys, value) => Object.fromEntries(keys.map((key, at) => [key, value(key, at)]));
const turned = ({ s11, s12, s21, s22 }) => ({ s11: s22, s12: s21, s21: s12, s22: s11 });

/** Two two-ports in a row, by their multiple reflections. */
function joined(x, y) {
  const loop = sub(z(1), mul(x.s22, y.s11));
  return {
    s11: add(x.s11, div(mul(mul(x.s12, x.s21), y.s11), loop)),
    s12: div(mul(x.s12, y.s12), loop),
    s21: div(mul(x.s21, y.s21), loop),
    s22: add(y.s22, div(mul(mul(y.s12, y.s21), x.s22), loop)),
  };
}

/** The two-port that undoes one, when it stands in front of it. */
function undoing({ s11, s12, s21, s22 }) {
  const determinant = sub(mul(s11, s22), mul(s12, s21));
  const negated = (value) => sub(z(0), value);
  return fromKeys(S_KEYS, (key) => div({ s11, s12: negated(s21), s21: negated(s12), s22 }[key], determinant));
}

test.each([50, "line"])("the closed-form slopes are those of each step in turn, referred to %s", (reference) => {
  const { normal } = randomNumbers(3);
  const near = (re, size = 0.2) => z(re + size * normal(), size * normal());
  const twoPort = () => fromKeys(S_KEYS, (key) => near(key[1] === key[2] ? 0 : 0.8));
  const side = (first) => fromKeys(ELEMENTS, (_, at) => uncertain(z(0), first + at, [near(1)]));
  const [measured, shift] = [twoPort(), 2e-3];
  const terms = {
    sourceCount: SOURCES,
    boxes: { a: twoPort(), b: twoPort() },
    residuals: { a: side(0), b: side(4) },
    gamma: uncertain(z(30, 400), 8, [near(100)]),
    zo: uncertain(z(70, -6), 9, [near(10)]),
    noise: NOISE,
    splitSigma: 0,
  };

  const readings = fromKeys(S_KEYS, (key, at) => uncertain(measured[key], SOURCES + 2 * at, bothParts(NOISE)));
  const [a, b] = [terms.residuals.a, terms.residuals.b].map(({ e11, e12, e21, e22 }) => ({
    s11: e11,
    s12: add(z(1), e12),
    s21: add(z(1), e21),
    s22: e22,
  }));
  const chain = [a, undoing(terms.boxes.a), readings, turned(undoing(terms.boxes.b)), turned(b)].reduce(joined);
  const shifted = fromKeys(S_KEYS, (key) => mul(chain[key], exp(mul(terms.gamma, z(2 * shift)))));
  const expected = reference === "line" ? shifted : renormalizeBoth(UNCERTAIN, shifted, terms.zo, z(reference));

  const found = correctDevice(measured, 2, terms, { reference, shift });
  for (const key of S_KEYS) {
    expectNear(found[key].value, expected[key].value, 1e-12);
    for (const source of range(SOURCES + 8))
      expectNear(slopeOf(found[key], source), slopeOf(expected[key], source), 1e-11);
  }
});
