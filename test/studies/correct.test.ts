import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mean } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { largest, recordOf, smallest } from "../../src/base/lists.js";
import { presenterOf } from "../../src/catalogue/index.js";
import { parseNetwork } from "../../src/formats/networks.js";
import { correct, loadKit, readResult, writeReport } from "../../src/index.js";
import { add, arg, div, exp, scale } from "../../src/math/complex.js";
import { between, correctKit, seen } from "../support/devices.js";
import { folderWith } from "../support/files.js";
import { chain, extractKit, gammaOf, lineAbcd, measureKit, series, shunt, symmetricPad } from "../support/lab.js";
import { expectNear, randomNumbers, range, size, spaced, z } from "../support/numbers.js";
import { hasPublicData, publicDataInput } from "../support/public-data.js";
import { said } from "../support/results.js";

const KEYS = ["s11", "s12", "s21", "s22"];
const jw = (f, value) => z(0, 2 * Math.PI * f * value);

function randomDevice({ uniform }) {
  const [r, l, g, c] = [60 * uniform(), 2e-10 * uniform(), 0.02 * uniform(), 1e-13 * uniform()];
  return (f) => chain(series(add(z(r), jw(f, l))), shunt(add(z(g), jw(f, c))));
}

test.each(range(8))("a random device behind random pads comes back in both references (seed %i)", async (seed) => {
  const random = randomNumbers(seed);
  const { uniform } = random;
  const [padA, padB] = [0, 1].map(() => symmetricPad(2e-14 * uniform(), 1e-11 * uniform()));
  const [impedance, gamma] = [z(30 + 50 * uniform(), -3 * uniform()), gammaOf(3 + 6 * uniform(), 10 + 40 * uniform())];
  const frequencies = spaced(4e9, 50e9, 24);
  const lab = measureKit({ frequencies, padA, padB, zo: () => impedance, gamma });
  const [device, shift, forward] = [randomDevice(random), seed % 2 ? 1.5e-4 : 0, z(2 * uniform(), uniform())];
  const leads = (f) => lineAbcd(impedance, scale(gamma(f), shift));
  // A gain forwards with the same loss backwards commutes with the pads.
  const gains = [forward, div(z(1), forward)];
  const rows = frequencies.map((f) => ({
    f,
    s: seen(between(chain(padA(f), leads(f)), device(f), chain(padB(f), leads(f))), z(50), ...gains),
  }));
  for (const [reference, ohms] of [
    [50, z(50)],
    ["line", impedance],
    [75, z(75)],
  ]) {
    const [{ points }] = (await correctKit(lab, rows, { reference, shift })).devices;
    for (const point of points) {
      expect(point.trusted).toBe(true);
      for (const key of KEYS) expectNear(point[key], seen(device(point.frequency), ohms, ...gains)[key], 1e-8);
    }
  }
});

test("a device that passes nothing is no special case", async () => {
  const lab = measureKit({ frequencies: spaced(4e9, 50e9, 24) });
  const [{ points }] = (
    await correctKit(
      lab,
      lab.load(() => z(100)),
    )
  ).devices;
  for (const { s11, s21, s22 } of points)
    for (const [found, expected] of [
      [s11, 1 / 3],
      [s21, 0],
      [s22, 1 / 3],
    ])
      expectNear(found, z(expected), 1e-9);
});

/** The shares of the intervals that hold the truth, in each part. */
async function coverage(flaws, reference) {
  const held = { re: [], im: [], magnitude: [], phase: [] };
  for (const seed of range(flaws.kits)) {
    const random = randomNumbers(100 + seed);
    const [impedance, gamma, pad] = [z(62, -1.5), gammaOf(5.2, 12), symmetricPad(8e-15, flaws.inductance ?? 0)];
    const slips = range(20).map(() => [
      random.normal() * (flaws.capacitance ?? 0),
      random.normal() * (flaws.placement ?? 0),
    ]);
    const contact = (standard, side) => (f) => {
      const [capacitance, placement] = slips[2 * standard + side];
      return chain(pad(f), shunt(jw(f, capacitance)), lineAbcd(impedance, scale(gamma(f), placement)));
    };
    const frequencies = spaced(4e9, 60e9, 40);
    const lab = measureKit({
      frequencies,
      seed,
      noise: flaws.noise,
      contact,
      ...(flaws.lengths ? { lengths: flaws.lengths } : {}),
    });
    const device = randomDevice(random);
    const noisy = (s) =>
      recordOf(KEYS, (key) => add(s[key], z(flaws.noise * random.normal(), flaws.noise * random.normal())));
    const rows = frequencies.map((f) => ({
      f,
      s: noisy(seen(between(contact(9, 0)(f), device(f), contact(9, 1)(f)), z(50))),
    }));
    const [{ points }] = (await correctKit(lab, rows, { reference }, flaws.declared)).devices;
    for (const point of points.filter(({ trusted }) => trusted)) {
      for (const key of KEYS) {
        const [truth, interval] = [
          seen(device(point.frequency), reference === "line" ? impedance : z(reference))[key],
          point[`${key}Interval`],
        ];
        const values = { ...truth, magnitude: size(truth), phase: arg(point[key]) + arg(div(truth, point[key])) };
        for (const part of Object.keys(held))
          held[part].push(Number(interval[part][0] <= values[part] && values[part] <= interval[part][1]));
      }
    }
  }
  return Object.values(held).map((own) => mean(own));
}

describe.each([50, "line"])("the intervals, referred to %s,", (reference) => {
  test("hold the truth under noise, without being idle", async () => {
    const shares = await coverage({ kits: 4, noise: 1e-3 }, reference);
    expect(smallest(shares)).toBeGreaterThan(0.9);
    expect(largest(shares)).toBeLessThan(0.999);
  });

  test.each([
    ["contacts that differ", { capacitance: 4e-16 }],
    ["misplaced probes", { placement: 2e-6, inductance: 6e-12 }],
    [
      "both, with three lines",
      { capacitance: 4e-16, placement: 2e-6, lengths: [2e-4, 9e-4, 3.5e-3], declared: { placement: 2e-6 } },
    ],
  ])("hold the truth with %s", { tags: "thorough" }, async (_, flaws) => {
    // A kit's contacts hold across its band, so it takes this many kits to know a share to about 2 %.
    const shares = await coverage({ kits: 32, noise: 2e-4, ...flaws }, reference);
    expect(smallest(shares)).toBeGreaterThan(0.9);
  });
});

test("the interval of a matched line in 50 Ω holds that of Zo", async () => {
  // A quarter wave of Zo = 50·(1 + x) reflects x, and referenceSigma gives x a half-width of 1.96·0.5/50.
  const [gamma, frequencies] = [gammaOf(4), spaced(10e9, 40e9, 16)];
  const lab = measureKit({ frequencies, zo: () => z(50), gamma, padA: symmetricPad(0, 0) });
  const rows = frequencies.map((f) => ({ f, s: seen(lineAbcd(z(50), z(0, Math.PI / 2)), z(50)) }));
  const halfOf = async (reference) =>
    (await correctKit(lab, rows, { reference }, { referenceSigma: 0.5 })).devices[0].points[5].s11Interval.re[1];
  // The first calibration adds its least, 3e-4 in Zo, in quadrature.
  expectNear(await halfOf(50), 0.0196, 1e-4);
  // In the line's own Zo, only what six lines cannot rule out of the contacts remains.
  expect(await halfOf("line")).toBeLessThan(0.0196 / 100);
});

test("an error of Zo alone moves S11 along one line, so its two parts are fully correlated", async () => {
  // An eighth wave of Zo = 50·(1 + x) reflects x·(1 + j)/2, and three eighths reflect x·(1 − j)/2.
  const frequencies = spaced(10e9, 40e9, 16);
  const lab = measureKit({ frequencies, zo: () => z(50), gamma: gammaOf(4), padA: symmetricPad(0, 0) });
  for (const [eighths, expected] of [
    [1, 1],
    [3, -1],
  ]) {
    const rows = frequencies.map((f) => ({ f, s: seen(lineAbcd(z(50), z(0, (eighths * Math.PI) / 4)), z(50)) }));
    const [{ points }] = (await correctKit(lab, rows, {}, { referenceSigma: 0.5 })).devices;
    expectNear(points[5].correlations[0], expected, 0.01);
  }
});

describe("a thru corrected by its own kit", () => {
  const lab = measureKit({ frequencies: spaced(0.5e9, 50e9, 34) });

  test("needs --reference line if the data are raw, and a reflect too", async () => {
    await expect(correctKit(lab, lab.lines[0], {}, { corrected: false })).rejects.toThrow(
      /Only --reference line is possible/,
    );
    await expect(
      correctKit(lab, lab.lines[0], { reference: "line" }, { corrected: false, reflect: undefined }),
    ).rejects.toThrow(/raw data need one/);
    const result = await correctKit(lab, lab.lines[0], { reference: "line" }, { corrected: false });
    const { s21, frequency } = result.devices[0].points[9];
    expectNear(s21, exp(scale(lab.gamma(frequency), -2e-4)), 1e-9);
    expect(parseNetwork(presenterOf(result).exports(result)["dut.s2p"], "dut.s2p").statesReference).toBe(false);
  });

  test("states its assumption without a reflect, and only then", async () => {
    expect(said(await correctKit(lab, lab.lines[0], {}, { reflect: undefined }))).toMatch(
      /no reflect, so the two error boxes are taken as equally long/,
    );
    expect(said(await correctKit(lab, lab.lines[0]))).not.toMatch(/no reflect/);
  });

  test("is written as plain 50 Ω Touchstone, never over its own source", async () => {
    const result = await correctKit(lab, lab.lines[0]);
    const folder = folderWith();
    await writeReport(result, folder);
    const text = readFileSync(join(folder, "dut.s2p"), "utf8");
    expect(text).toMatch(/^# Hz S RI R 50$/m);
    expect(text).not.toMatch(/Port Impedance/);
    expect(parseNetwork(text, "dut.s2p").points.map(({ s }) => s.s21)).toEqual(
      readResult(folder)
        .devices[0].points.filter(({ trusted }) => trusted)
        .map(({ s21 }) => s21),
    );
    const again = await correct({ ...result.scenario, correct: { files: [join(folder, "dut.s2p")], shift: 0 } });
    await expect(writeReport(again, folder)).rejects.toThrow(/would replace .*dut.s2p, which it was made from/);
    expect(readFileSync(join(folder, "dut.s2p"), "utf8")).toBe(text);
  });

  test("is not trusted if the reflect's type is wrong, which would turn every reflection around", async () => {
    const kit = { reflect: { file: "reflect.s2p", type: "open" } };
    const { devices, warnings } = await correctKit(lab, lab.lines[0], { reference: "line" }, kit);
    expect(devices[0].points.filter(({ trusted }) => trusted)).toEqual([]);
    expect(warnings.join()).toMatch(/no corrected file is written/);
  });

  test("is refused with a shift that lacks its unit", () =>
    expect(correctKit(lab, lab.lines[0], { shift: 100 })).rejects.toThrow(/shift is 100 m, over 1000 times/));

  test("is refused outside the kit's band", () =>
    expect(
      correctKit(
        lab,
        lab.lines[0].map(({ f, s }) => ({ f: f + 1e11, s })),
      ),
    ).rejects.toThrow(/no frequency within the kit's band/));
});

test("extract also writes the error boxes in the reference on both ports", async () => {
  const pad = symmetricPad(8e-15, 6e-12);
  const result = await extractKit(measureKit({ padA: pad }));
  const text = [...presenterOf(result).exports(result)["error-box-b-renormalized.s2p"]].join("");
  expect(text).not.toMatch(/Port Impedance/);
  for (const { frequency, s } of parseNetwork(text, "b.s2p").points)
    for (const key of KEYS) expectNear(s[key], seen(pad(frequency), z(50))[key], 1e-9);
});

test.skipIf(!hasPublicData)(
  "the Cascade kit's 1800 µm line, left out of it, is matched to the line",
  { tags: "thorough" },
  async () => {
    const kit = loadKit(publicDataInput("cascade-kit.yaml"));
    const { devices } = await correct({
      ...kit,
      lines: kit.lines.toSpliced(3, 1),
      correct: { files: [kit.lines[3].file], reference: "line" },
    });
    expect(
      largest(devices[0].points.filter(({ frequency }) => frequency <= 60e9).map(({ s11 }) => size(s11))),
    ).toBeLessThan(0.03);
  },
);
