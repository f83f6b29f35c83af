/** Each part of a corrected device's interval, against a closed form or the truth. */
import { mean } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { correct, extract, loadKit } from "../../src/index.js";
import { add } from "../../src/math/complex.js";
import { caseKit, casePath } from "../support/cases.js";
import { between, correctKit, seen } from "../support/devices.js";
import { readTouchstone } from "../support/files.js";
import {
  CAUSAL_LINE,
  chain,
  halfWidth,
  kitOfArrays,
  lineAbcd,
  measureKit,
  randomContacts,
  series,
  shunt,
  symmetricPad,
} from "../support/lab.js";
import { distance, expectNear, range, size, spaced, worst, z } from "../support/numbers.js";

const jw = (f, value) => z(0, 2 * Math.PI * f * value);
const KEYS = ["s11", "s21", "s22"];
const FREQUENCIES = spaced(3e9, 48e9, 31);
const LENGTHS = [0.3e-3, 0.8e-3, 1.9e-3, 4.2e-3];
const PAD = symmetricPad(12e-15, 5e-12);
const stepped = (f) => chain(series(z(8)), lineAbcd(z(27), add(z(0.02), jw(f, 4e-12))));
const matched = () => lineAbcd(z(50), z(0.7, 0.4));
const rowsOf = (device, padA = PAD, padB = padA) =>
  FREQUENCIES.map((f) => ({ f, s: seen(between(padA(f), device(f), padB(f)), z(50)) }));
const labOf = (more) =>
  measureKit({ frequencies: FREQUENCIES, lengths: LENGTHS, ...CAUSAL_LINE, padA: PAD, noise: 1e-4, ...more });
const trustedIn = ({ devices }) => devices[0].points.filter(({ trusted }) => trusted);

/** Each part of each wave must hold at 95 % of the points, less three standard errors. */
function expectHeld(points, truthAt) {
  for (const key of KEYS)
    for (const part of ["re", "im"]) {
      const held = points.map((point) => {
        const [[low, high], truth] = [point[`${key}Interval`][part], truthAt(point)[key][part]];
        return Number(low <= truth && truth <= high);
      });
      expect(mean(held), `${key} ${part}`).toBeGreaterThan(0.95 - 3 * Math.sqrt((0.95 * 0.05) / points.length));
    }
}
const truthOfDevice =
  (device, reference = () => z(50)) =>
  ({ frequency }) =>
    seen(device(frequency), reference(frequency));

test("a shift adds γ's uncertainty in proportion to thru − 2·shift, which is least at the thru's centre", async () => {
  // Far from 0, the thru's length alone decides how an error of γ reaches the planes.
  const lab = labOf({ lengths: LENGTHS.map((length) => length + 30e-3) });
  const [centre, kit] = [15e-3 + mean(LENGTHS) / 2, { lengthSigma: 5e-6 }];
  const { gammaInterval } = (await extract(loadKit(kitOfArrays(lab, kit)))).points[20];
  const phaseAt = async (shift) =>
    halfWidth(
      (await correctKit(lab, rowsOf(matched), { reference: "line", shift }, kit)).devices[0].points[20].s21Interval
        .phase,
    );
  const least = await phaseAt(centre);
  for (const shift of [-15e-3, 0, 45e-3]) {
    const expected = Math.hypot(least, halfWidth(gammaInterval.im) * 2 * (shift - centre));
    // The interval is the arcsine of that, and the lines' mean length is the centre only nearly.
    expectNear((await phaseAt(shift)) / Math.asin(expected), 1, 0.03);
  }
});

test("a device's probes land as well as a declared lengthSigma says that the lines' did", async () => {
  // With the planes at the lines' mean length, the kit adds 1/√3 of one such error to the device's own.
  const lengths = [0.3e-3, 1.2e-3, 3e-3];
  const kit = { lengthSigma: 1e-6, contact: { capacitance: 0, inductance: 0 } };
  const block = { reference: "line", shift: mean(lengths) / 2 };
  const point = trustedIn(await correctKit(labOf({ lengths, noise: 1e-5 }), rowsOf(matched), block, kit)).at(-1);
  const own = 1.96 * CAUSAL_LINE.gamma(point.frequency).im * 1e-6;
  expect(halfWidth(point.s21Interval.phase) / own).toBeGreaterThan(Math.sqrt(4 / 3));
  // The lines may also differ in permittivity, by 0.2 % of a length of 1.5 mm, which is another 1.5 such errors.
  expect(halfWidth(point.s21Interval.phase) / own).toBeLessThan(3);
});

test("a declared reflectAsymmetry adds half of its sigma to the relative error of S11 and S22", async () => {
  // TRL takes the reflect as equal at both ports. If a short's two reflections differ by δ, a device's S11 and S22
  // change by factors of 1 ± δ/2, and its S21 does not change.
  const sigma = 0.02;
  // The contacts are declared to be perfect, since the size that is fitted to them would depend on the reflect too.
  const perfect = { contact: { capacitance: 0, inductance: 0, resistance: 0 }, placement: 1e-12 };
  const pointsWith = async (reflectAsymmetry) =>
    trustedIn(await correctKit(labOf(), rowsOf(stepped), { reference: "line" }, { ...perfect, reflectAsymmetry }));
  const points = await pointsWith(sigma);
  const without = await pointsWith(0);
  expect([points.length, without.length]).toEqual([FREQUENCIES.length, FREQUENCIES.length]);
  for (const [at, point] of points.entries()) {
    const truth = truthOfDevice(stepped, CAUSAL_LINE.zo)(point);
    for (const part of ["re", "im"]) {
      const widthsOf = (key) => [point, without[at]].map((one) => halfWidth(one[`${key}Interval`][part]));
      for (const key of ["s11", "s22"]) {
        const [whole, rest] = widthsOf(key);
        const expected = (1.96 * size(truth[key]) * sigma) / 2;
        // The interval scales with the measured reflection, which the noise moves by a few parts in a thousand.
        expectNear(Math.sqrt(whole ** 2 - rest ** 2) / expected, 1, 0.01);
      }
      const [whole, rest] = widthsOf("s21");
      expectNear(whole / rest, 1, 0.01);
    }
  }
});

test("the loss of the error boxes magnifies a device's noise", async () => {
  // Behind pads of 10 dB, the noise of a reading is 10 times as large. A device that passes and reflects nothing gets
  // that alone in S21, since no error of the calibration acts on a zero.
  const pad = () => lineAbcd(z(50), z(Math.log(10) / 2));
  const lab = labOf({ zo: () => z(50), padA: pad });
  const [point] = trustedIn(
    await correctKit(
      lab,
      lab.load(() => z(50)),
      { reference: "line" },
      { noise: 3e-4 },
    ),
  );
  expectNear(halfWidth(point.s21Interval.re), 1.96 * 3e-4 * 10, 1e-4);
});

describe("without a reflect", () => {
  const noReflect = { reflect: undefined };
  const longer = (delay) => (f) => chain(lineAbcd(z(50), jw(f, delay)), PAD(f));

  test.each([
    [PAD, longer(1.3e-12), /port 2 is 1.3 ps longer/],
    [longer(9e-12), longer(2e-12), /port 1 is 7 ps longer/],
  ])("transitions of unequal length are found and removed", async (padA, padB, warning) => {
    const result = await correctKit(
      labOf({ padA, padB }),
      rowsOf(stepped, padA, padB),
      { reference: "line" },
      noReflect,
    );
    const [points, truthAt] = [trustedIn(result), truthOfDevice(stepped, CAUSAL_LINE.zo)];
    expect(points.length).toBeGreaterThan(28);
    expectHeld(points, truthAt);
    // Taken as equally long, they would turn S11 by ω·τ, which is 0.39 rad at the top for the lesser of these.
    expect(worst(points.map(({ s11Interval }) => halfWidth(s11Interval.phase)))).toBeLessThan(0.39 / 4);
    expect(result.warnings.join()).toMatch(warning);
  });

  test("unlike pads widen S11's interval, and where they differ too much the point is not trusted", async () => {
    const padB = symmetricPad(45e-15, 5e-12);
    const result = await correctKit(labOf({ padB }), rowsOf(stepped, PAD, padB), { reference: "line" }, noReflect);
    expect(trustedIn(result).length).toBeGreaterThan(5);
    expectHeld(trustedIn(result), truthOfDevice(stepped, CAUSAL_LINE.zo));
    expect(result.devices[0].points.at(-1).reason).toBe("unlike-sides");
  });
});

test("a plain TRL of a fixture with unlike halves is trusted wherever its line is long enough", async () => {
  const padA = (f) => chain(lineAbcd(z(46), jw(f, 31e-12)), shunt(jw(f, 20e-15)));
  const padB = (f) => chain(series(jw(f, 60e-12)), lineAbcd(z(55), jw(f, 12e-12)));
  const lab = labOf({ padA, padB, lengths: [0, 1.1e-3] });
  const { points } = (await correctKit(lab, rowsOf(stepped, padA, padB), { reference: "line" })).devices[0];
  for (const point of points) {
    const degrees = (CAUSAL_LINE.gamma(point.frequency).im * 1.1e-3 * 180) / Math.PI;
    expect(point.trusted, `${degrees}°`).toBe(degrees > 20 && degrees < 160);
    const truth = truthOfDevice(stepped, CAUSAL_LINE.zo)(point);
    if (point.trusted) for (const key of KEYS) expectNear(point[key], truth[key], 3e-3);
  }
});

test("crosstalk that the lines share is taken out of a device too", async () => {
  const leaking = (f, s) => ({ ...s, s12: add(s.s12, z(0, f / 3e12)), s21: add(s.s21, z(0, f / 3e12)) });
  const attenuator = () => lineAbcd(z(50), z(4.6, 1));
  const lab = labOf({ alter: (_, f, s) => leaking(f, s) });
  const rows = rowsOf(attenuator).map(({ f, s }) => ({ f, s: leaking(f, s) }));
  const points = trustedIn(await correctKit(lab, rows));
  expectHeld(points, truthOfDevice(attenuator));
  // At the top the leak is 0.016, and the device's own S21 is 0.01.
  expect(halfWidth(points.at(-1).s21Interval.re)).toBeLessThan(0.016 / 4);
});

test("over many kits, the errors of a device are of the size that its intervals say", {
  tags: "thorough",
}, async () => {
  const ratios = [];
  for (const seed of range(24)) {
    const { contact } = randomContacts(seed, { capacitance: 3e-16, inductance: 1e-12, placement: 2e-6 });
    const rows = rowsOf(stepped, contact(9, 0, PAD), contact(9, 1, PAD));
    const point = trustedIn(await correctKit(labOf({ contact, seed }), rows)).at(-5);
    for (const key of KEYS) {
      const { re, im } = point[`${key}Interval`];
      const sigma = Math.hypot(halfWidth(re), halfWidth(im)) / 1.96;
      ratios.push(distance(point[key], truthOfDevice(stepped)(point)[key]) / sigma);
    }
  }
  // The three waves of a kit share their errors, so an RMS over 24 kits has a standard error of about 1/√48.
  expectNear(Math.sqrt(mean(ratios.map((ratio) => ratio ** 2))), 1, 2.5 / Math.sqrt(48));
});

test("behind large pads a device is referred by the Zo that extract quotes, so its S11 has no step", async () => {
  const padA = (f) => chain(shunt(jw(f, 38e-15)), series(jw(f, 45e-12)));
  const lab = labOf({ padA });
  const [line, { devices }] = [await extract(loadKit(kitOfArrays(lab))), await correctKit(lab, rowsOf(matched, padA))];
  expect(line.points.at(-1).estimators.comparison.trusted).toBe(false);
  expect(devices[0].points.map(({ zo }) => zo)).toEqual(line.points.map(({ zo }) => zo));
  expect(worst(trustedIn({ devices }).map(({ s11 }) => size(s11)))).toBeLessThan(0.005);
});

test.each([
  ["shift-sign", "device", { shift: -15e-3 }, 46],
  ["lopsided-zo", "device", {}, 61],
  ["no-reflect-unlike-sides", "device", {}, 41],
  ["padded-kit", "device", {}, 54],
  ["microstrip-dispersion", "device", {}, 60],
  ["trl-unlike-halves", "dut", { reference: "line" }, 47],
])("the case %s has its device inside the intervals", async (name, file, block, count) => {
  const result = await correct({
    ...caseKit(name),
    correct: { files: [casePath(name, `${file}.s2p`)], ...block },
  });
  const truth = readTouchstone(casePath(name, `truth-${file}.s2p`)).points;
  expect(trustedIn(result).length).toBe(count);
  expectHeld(trustedIn(result), (point) => truth[result.devices[0].points.indexOf(point)].s);
});
