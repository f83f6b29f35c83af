import { describe, expect, test } from "vitest";
import { correct } from "../../src/index.js";
import { add, scale } from "../../src/math/complex.js";
import { S_KEYS } from "../../src/network/two-port.js";
import { caseKit, casePath } from "../support/cases.js";
import { between, correctKit, seen } from "../support/devices.js";
import { readTouchstone } from "../support/files.js";
import { chain, halfWidth, holds, lineAbcd, measureKit, series, shunt, symmetricPad } from "../support/lab.js";
import { expectNear, randomNumbers, size, spaced, z } from "../support/numbers.js";

const DEVICE = chain(series(z(20, 15)), shunt(z(0.004, 0.003)));
/** Their product is 1, so they can be applied outside the pads. */
const [GAIN, ISOLATION] = [z(2, 1), z(0.4, -0.2)];
const TRUTH = seen(DEVICE, z(50), GAIN, ISOLATION);
const launch = (delay) => (f) => chain(lineAbcd(z(50), z(0, 2 * Math.PI * f * delay)), symmetricPad(2e-14, 1e-11)(f));

/** A kit in steps of 1 GHz, and the device at 0.3 of each step. The line is of 50 Ω, so that is the reference. */
async function offset(pad, { noise = 0, seed = 0, shift = 0.3e9, block = { reference: "line" } } = {}) {
  const lab = measureKit({ frequencies: spaced(5e9, 35e9, 31), zo: () => z(50), padA: pad, noise, seed });
  const { normal } = randomNumbers(seed + 1000);
  const rows = spaced(5e9 + shift, 34e9 + shift, 30).map((f) => {
    const s = seen(between(pad(f), DEVICE, pad(f)), z(50), GAIN, ISOLATION);
    return { f, s: Object.fromEntries(S_KEYS.map((key) => [key, add(s[key], scale(z(normal(), normal()), noise))])) };
  });
  const { devices, warnings } = await correctKit(lab, rows, block, { corrected: !block.reference });
  return { points: devices[0].points, warnings, rows };
}

describe("a device between the kit's frequencies", () => {
  test.each([0, 300e-12])("is exact behind a launch of %f s, which turns by up to 216° in a step", async (delay) => {
    const { points, warnings, rows } = await offset(launch(delay));
    expect(points.map(({ frequency, trusted }) => [frequency, trusted])).toEqual(rows.map(({ f }) => [f, true]));
    for (const point of points) for (const key of S_KEYS) expectNear(point[key], TRUTH[key], 1e-5);
    expect(warnings.join()).toMatch(/30 frequencies between the kit's.*under 750 ps/);
  });

  test("is referred to 50 Ω with the interpolated Zo", async () => {
    const { points } = await offset(symmetricPad(8e-15, 6e-12), { block: {} });
    for (const point of points) expectNear(point.s11, TRUTH.s11, 1e-5);
  });

  test("has intervals that hold the error of a box which rings, and are not far wider", async () => {
    const ringing = (f) => chain(shunt(z(0, 2 * Math.PI * f * 1e-14)), launch(60e-12)(f));
    const { points } = await offset(ringing);
    const errors = points.map(({ s11 }) => Math.hypot(s11.re - TRUTH.s11.re, s11.im - TRUTH.s11.im));
    expect(Math.max(...errors)).toBeGreaterThan(1e-5);
    expect(points.filter(({ trusted, s11Interval }) => trusted && holds(s11Interval, TRUTH.s11))).toHaveLength(30);
    expect(Math.max(...points.map(({ s11Interval }) => halfWidth(s11Interval.re)))).toBeLessThan(
      30 * Math.max(...errors),
    );
  });

  test("has a sigma of twice the error that the cubic makes in a smooth directivity", async () => {
    // The directivity of port 1 adds to each reading of S11. Here it is k·x⁴, where x is the distance from the device's
    // frequency in steps of the kit. The cubic through x = ±1/2 and ±3/2 gives −9/16·k at x = 0, where the truth is 0.
    const frequency = 20e9;
    const k = z(6e-4, 8e-4);
    const bare = symmetricPad(0, 0);
    const lab = measureKit({ frequencies: spaced(17.5e9, 22.5e9, 6), zo: () => z(50), padA: bare });
    const pointWith = async (factor) => {
      const withDirectivity = (rows) =>
        rows.map(({ f, s }) => ({ f, s: { ...s, s11: add(s.s11, scale(factor, ((f - frequency) / 1e9) ** 4)) } }));
      const raw = { ...lab, lines: lab.lines.map(withDirectivity), reflect: withDirectivity(lab.reflect) };
      const { devices } = await correctKit(
        raw,
        [{ f: frequency, s: TRUTH }],
        { reference: "line" },
        { corrected: false },
      );
      return devices[0].points[0];
    };
    const point = await pointWith(k);
    const without = await pointWith(z(0));
    const error = scale(k, 9 / 16);
    expectNear(point.s11, add(TRUTH.s11, error), 1e-8);
    for (const part of ["re", "im"]) {
      const [whole, rest] = [point, without].map(({ s11Interval }) => halfWidth(s11Interval[part]));
      expectNear(Math.sqrt(whole ** 2 - rest ** 2) / 1.96 / size(error), 2, 0.01);
    }
  });

  test("has about the intervals of one on the kit's own frequencies, where noise decides them", async () => {
    const [on, off] = await Promise.all([0, 0.5e9].map((shift) => offset(launch(0), { noise: 1e-3, seed: 3, shift })));
    const widthOf = ({ points }) =>
      points.slice(10).reduce((total, point) => total + halfWidth(point.s11Interval.re), 0);
    expect(widthOf(off) / widthOf(on)).toBeGreaterThan(1);
    expect(widthOf(off) / widthOf(on)).toBeLessThan(1.5);
  });

  test("is not trusted where the boxes ring faster than the grid can follow", async () => {
    const step = shunt(z(0, 0.01));
    const { points } = await offset((f) => chain(step, launch(230e-12)(f), step));
    expect(new Set(points.map(({ reason }) => reason))).toEqual(new Set(["coarse-grid"]));
  });
});

test("every point of the other-grid case is corrected", async () => {
  const names = ["offset.s2p", "finer.s2p"];
  const path = (name) => casePath("other-grid", name);
  const { devices } = await correct({ ...caseKit("other-grid"), correct: { files: names.map(path) } });
  for (const [at, name] of names.entries()) {
    const truth = readTouchstone(path(`truth-${name}`)).points;
    expect(devices[at].points.filter(({ trusted }) => trusted)).toHaveLength(truth.length);
    for (const [index, { s }] of truth.entries())
      for (const key of S_KEYS) expectNear(devices[at].points[index][key], s[key], 1e-3);
  }
});
