import { expect } from "vitest";

export const C = 299_792_458;
export const z = (re, im = 0) => ({ re, im });
export const size = ({ re, im }) => Math.hypot(re, im);
export const distance = (a, b) => Math.hypot(a.re - b.re, a.im - b.im);
export const relative = (a, b) => distance(a, b) / size(b);
export const range = (count) => Array.from({ length: count }, (_, index) => index);
export const spaced = (start, stop, count) =>
  range(count).map((index) => start + ((stop - start) * index) / (count - 1));
export const worst = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const at = ({ points }, frequency) => points.find((point) => Math.abs(point.frequency / frequency - 1) < 1e-9);

export function expectNear(actual, expected, tolerance) {
  expect(typeof expected === "number" ? Math.abs(actual - expected) : distance(actual, expected)).toBeLessThanOrEqual(
    tolerance,
  );
}

/** Numbers in [0, 1) and normal ones, from a generator that the product does not use (mulberry32). */
export function randomNumbers(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

export const QUARTZ_LINE = { length: "7.115 mm", zo: 85, ereff: 2.39, loss: "0.3 dB/cm", lossAt: "10 GHz" };
export const normalDeviations = (sigma, more = {}) => ({ a: { all: { distribution: "normal", sigma }, ...more } });

/** K(k′)/K(k), by the arithmetic-geometric mean. */
export function ellipticRatio(k) {
  const agm = (a, b) => (Math.abs(a - b) < 1e-15 ? a : agm((a + b) / 2, Math.sqrt(a * b)));
  return agm(1, Math.sqrt(1 - k * k)) / agm(1, k);
}

const leavesOf = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(leavesOf) : [value]);

/** For a result from a browser. Two builds of V8 may differ in the last bit of a sine or a logarithm. */
export function expectSame(found, expected) {
  const [ours, theirs] = [found, expected].map(leavesOf);
  expect(ours).toHaveLength(theirs.length);
  for (const [at, value] of theirs.entries()) {
    if (typeof value === "number") expectNear(ours[at], value, 1e-6 * Math.abs(value) + 1e-12);
    else expect(ours[at]).toBe(value);
  }
}
