/** The files that hand a device's uncertainty on, read back as another program would. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "simple-statistics";
import { expect, test } from "vitest";
import { correct, loadKit, readResult, writeReport } from "../../src/index.js";
import { between, seen } from "../support/devices.js";
import { folderWith, readTouchstone, zolab } from "../support/files.js";
import {
  arraysOf,
  CAUSAL_LINE,
  chain,
  halfWidth,
  kitOfArrays,
  measureKit,
  randomContacts,
  series,
  shunt,
  symmetricPad,
  touchstone,
} from "../support/lab.js";
import { expectNear, range, spaced, z } from "../support/numbers.js";
import { said, WITHOUT_IMAGES } from "../support/results.js";

const [FREQUENCIES, PAD] = [spaced(5e9, 50e9, 16), symmetricPad(8e-15, 6e-12)];
const ORDER = ["s11", "s21", "s12", "s22"];
const labOf = (seed) =>
  measureKit({
    frequencies: FREQUENCIES,
    lengths: [2e-4, 9e-4, 2.6e-3],
    ...CAUSAL_LINE,
    noise: 3e-4,
    seed,
    contact: randomContacts(seed, { capacitance: 3e-16, placement: 2e-6 }).contact,
  });
/** Neither symmetric nor reciprocal, so that no two of its S-parameters can be exchanged unseen. */
const deviceRows = (resistance) =>
  FREQUENCIES.map((f) => ({
    f,
    s: seen(between(PAD(f), chain(series(z(resistance, f / 2e9)), shunt(z(0.004))), PAD(f)), z(50), z(3), z(1 / 3)),
  }));

async function written(devices, seed = 1, more = {}) {
  const source = folderWith(
    Object.fromEntries(Object.entries(devices).map(([name, rows]) => [name, touchstone(rows)])),
  );
  const files = Object.keys(devices).map((name) => join(source, name));
  const block = { files, covariance: ["sdatcv", "meas"], ...more };
  const result = await correct(loadKit(kitOfArrays(labOf(seed), { correct: block, referenceSigma: 0.1 })));
  const folder = folderWith();
  await writeReport(result, folder, WITHOUT_IMAGES);
  return { result, folder };
}

function readSdatcv(path) {
  const rows = readFileSync(path, "ascii")
    .trimEnd()
    .split("\n")
    .filter((row) => !row.startsWith("%"))
    .map((row) => row.split("\t"));
  const points = rows.slice(6).map((row) => Object.fromEntries(rows[5].map((name, at) => [name, Number(row[at])])));
  return { head: rows.slice(0, 6), points };
}

/** The nominal points, and each mechanism's change of the eight real numbers at each point. */
function readMeas(folder, name) {
  const xml = readFileSync(join(folder, name), "utf8");
  const itemsOf = (tag) =>
    [...(new RegExp(`<${tag} .*</${tag}>`, "s").exec(xml)?.[0] ?? "").matchAll(/<Item .*?<\/Item>/gs)].map(([item]) =>
      [...item.matchAll(/<SubItem Index="\d" Text="(.*?)"/g)].map(([, text]) =>
        text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
      ),
    );
  const numbersIn = (path) =>
    readTouchstone(join(folder, path)).points.map(({ s }) => ORDER.flatMap((key) => [s[key].re, s[key].im]));
  const nominal = numbersIn(itemsOf("MeasSParams")[0][1]);
  const changes = itemsOf("PerturbedSParams").map(([, path, mechanism]) => [
    mechanism,
    numbersIn(path).map((numbers, at) => numbers.map((number, part) => number - nominal[at][part])),
  ]);
  expect(xml).toContain(`_PerturbedSParams" Count="${changes.length}"`);
  return { xml, nominal, changes: new Map(changes) };
}

const trustedIn = (result, device = 0) => result.devices[device].points.filter(({ trusted }) => trusted);
const sigmasOf = (point, keys = ORDER) =>
  keys.flatMap((key) => ["re", "im"].map((part) => halfWidth(point[`${key}Interval`][part]) / 1.959964));

test("both files have the result's values and variances, and the same covariances", async () => {
  const { result, folder } = await written({ "dut.s2p": deviceRows(30) });
  const [{ head, points }, meas] = [readSdatcv(join(folder, "dut.sdatcv")), readMeas(folder, "dut.meas")];
  expect(head.slice(0, 5)).toEqual([
    ["SDATCV"],
    ["Ports"],
    ["1", "2"],
    ["Zr[1]re", "Zr[1]im", "Zr[2]re", "Zr[2]im"],
    ["50", "0", "50", "0"],
  ]);
  expect([head[5].length, ...head[5].slice(2, 6), ...head[5].slice(9, 11), head[5][17]]).toEqual([
    ...[73, "S[1,1]im", "S[2,1]re", "S[2,1]im", "S[1,2]re"],
    ...["CV[1,1]", "CV[2,1]", "CV[1,2]"],
  ]);
  expect(points.length).toBeGreaterThan(10);
  for (const [at, point] of trustedIn(result).entries()) {
    const [row, sigmas] = [points[at], sigmasOf(point)];
    expect([row.Freq, row["S[2,1]re"], row["S[1,2]im"]]).toEqual([point.frequency, point.s21.re, point.s12.im]);
    expect(meas.nominal[at].slice(2, 4)).toEqual([point.s21.re, point.s21.im]);
    for (const a of range(8)) {
      expectNear(Math.sqrt(row[`CV[${a + 1},${a + 1}]`]) / sigmas[a], 1, 1e-6);
      for (const b of range(8)) {
        const ofMeas = sum([...meas.changes.values()].map((changes) => changes[at][a] * changes[at][b]));
        expectNear(ofMeas, row[`CV[${a + 1},${b + 1}]`], 1e-4 * sigmas[a] * sigmas[b]);
      }
    }
    expectNear(row["CV[2,1]"] / (sigmas[0] * sigmas[1]), point.correlations[0], 1e-4);
  }
  expect(said(result)).toMatch(/have not been opened in VNA Tools/);
});

test("asking for the files changes no interval, and without them the result holds neither", async () => {
  const devices = { "dut.s2p": deviceRows(30) };
  const [full, plain] = [await written(devices), await written(devices, 1, { covariance: undefined })];
  for (const [at, point] of trustedIn(plain.result).entries())
    for (const [part, sigma] of sigmasOf(point).entries())
      expectNear(sigmasOf(trustedIn(full.result)[at])[part] / sigma, 1, 1e-6);
  expect(JSON.stringify(plain.result.devices) + said(plain.result)).not.toMatch(/covariance|changes|mechanisms/);
  expect(existsSync(join(plain.folder, "dut.meas"))).toBe(false);
});

test("devices of one kit share the kit's mechanisms, in any run, and share none with another kit's", async () => {
  const [first, second, other] = [
    await written({ "a.s2p": deviceRows(30), "b.s2p": deviceRows(31) }),
    await written({ "a.s2p": deviceRows(32) }, 1, { shift: 1e-5 }),
    await written({ "a.s2p": deviceRows(30) }, 2),
  ];
  const [a, b, later, foreign] = [
    readMeas(first.folder, "a.meas"),
    readMeas(first.folder, "b.meas"),
    readMeas(second.folder, "a.meas"),
    readMeas(other.folder, "a.meas"),
  ].map(({ changes }) => changes);
  const common = (one) => [...a.keys()].filter((mechanism) => one.has(mechanism));
  const ofKit = [...a.keys()].filter((mechanism) => mechanism.startsWith("kit_"));
  expect([common(b), common(later), common(foreign)]).toEqual([ofKit, ofKit, []]);
  expect([...a.keys()].filter((name) => !ofKit.includes(name)).join()).toMatch(/port2_capacitance.*noise/);
  // Nearly equal devices move nearly alike with what they share, so it cancels in their difference.
  const energy = (change) => sum(ofKit.flatMap((mechanism) => range(8).map((part) => change(mechanism, part) ** 2)));
  expect(energy((name, part) => a.get(name)[8][part] - b.get(name)[8][part])).toBeLessThan(
    0.01 * energy((name, part) => a.get(name)[8][part]),
  );
});

test("a one-port gets files of its own, and an awkward name stays text", async () => {
  const rows = deviceRows(30);
  const { result, folder } = await written({
    "R&D <1>.s2p": rows,
    "R&D <1>.s1p": rows.map(({ f, s }) => ({ f, s: { s11: s.s11 } })),
  });
  const { head, points } = readSdatcv(join(folder, "R&D <1>.s1p.sdatcv"));
  expect([head[2], head[5].length]).toEqual([["1"], 7]);
  expectNear(Math.sqrt(points[3]["CV[2,2]"]) / sigmasOf(trustedIn(result, 1)[3], ["s11"])[1], 1, 1e-6);
  expect(readMeas(folder, "R&D <1>.s2p.meas").xml).not.toMatch(/R&D|<1>/);
});

test("the command writes them, writes them again from the result, and takes them away with it", {
  tags: "thorough",
}, () => {
  const kit = { ...kitOfArrays(labOf(1)), correct: { data: arraysOf(deviceRows(30)) } };
  const folder = folderWith({ "kit.json": JSON.stringify(kit), "dut.s2p": touchstone(deviceRows(20)) });
  const run = (...flags) => zolab(folder, ["correct", "kit.json", "dut.s2p", "--json", "--out", "out", ...flags]);
  expect(run("--covariance", "xml").stderr).toMatch(/--covariance xml.*sdatcv/);
  expect(run("--covariance", "sdatcv,meas").status).toBe(0);
  const perturbed = join(folder, "out/dut_Support/Covariance/dut_0.s2p");
  expect(readFileSync(join(folder, "out/index.html"), "utf8")).toMatch(/href="dut.meas"/);
  expect(readResult(join(folder, "out")).devices[0].mechanisms.length).toBeGreaterThan(50);
  expect(zolab(folder, ["report", "out/result.json", "--out", "again"]).status).toBe(0);
  expect(readFileSync(perturbed.replace(/out(?=.dut_S)/, "again"), "utf8")).toBe(readFileSync(perturbed, "utf8"));
  expect(run().status).toBe(0);
  expect([join(folder, "out/dut_Support"), join(folder, "out/dut.sdatcv")].filter(existsSync)).toEqual([]);
});
