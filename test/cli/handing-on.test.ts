/** The files that a user takes on from zolab, and keeps. */

import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportLine, loadScenario } from "../../src/index.js";
import { scale } from "../../src/math/complex.js";
import { CLI, findProgram, folderWith, ROOT, zolab } from "../support/files.js";
import { chain, gammaOf, halfWidth, lineAbcd, measureKit, scattering, touchstone } from "../support/lab.js";
import { expectNear, spaced, z } from "../support/numbers.js";

const lab = measureKit({ frequencies: spaced(8e9, 26e9, 10), lengths: [2e-4, 1e-3, 3e-3], noise: 1e-4 });
const KIT = {
  ...Object.fromEntries(lab.lines.map((rows, at) => [`line${at}.s2p`, touchstone(rows)])),
  "kit.json": JSON.stringify({ lines: lab.lengths.map((length, at) => ({ file: `line${at}.s2p`, length })) }),
};
const hasPandas = spawnSync("/usr/bin/python3", ["-c", "import pandas"]).status === 0;

test("a second correction into a folder keeps the first one's devices, but not its own outdated files", {
  tags: "thorough",
}, () => {
  const folder = folderWith(KIT);
  const corrected = (...args) => {
    zolab(folder, ["correct", "kit.json", ...args, "--out", "out"]);
    return readdirSync(join(folder, "out")).filter((name) => name.startsWith("line"));
  };
  expect(corrected("line1.s2p", "line2.s2p", "--covariance", "sdatcv")).toHaveLength(4);
  expect(corrected("line2.s2p")).toEqual(["line1.s2p", "line1.sdatcv", "line2.s2p"]);
  const [header, first] = readFileSync(join(folder, "out/values.csv"), "utf8")
    .split("\n")
    .map((row) => row.split(","));
  const { devices } = JSON.parse(readFileSync(join(folder, "out/result.json"), "utf8"));
  const point = devices[0].points.find(({ trusted }) => trusted);
  expectNear(Number(first[header.indexOf("s21_im")]), point.s21.im, 1e-9);
  expectNear(Number(first[header.indexOf("s21_im_u95")]), halfWidth(point.s21Interval.im), 1e-9);
});

test.skipIf(process.platform === "win32")("init leaves no file where it cannot write one whole", () => {
  const folder = folderWith();
  const { stderr } = spawnSync("sh", ["-c", 'ulimit -f 0; exec "$0" "$1" init', process.execPath, CLI], {
    cwd: folder,
  });
  expect([String(stderr), readdirSync(folder)]).toEqual([expect.stringMatching(/Cannot write scenario.yaml/), []]);
});

test.skipIf(!hasPandas)("the manual's Python reads the table of values", { tags: "thorough" }, () => {
  const folder = folderWith(KIT);
  zolab(folder, ["extract", "kit.json", "--out", "report"]);
  const [, script] = /```python\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/use.md"), "utf8"));
  const printed = String(execFileSync("/usr/bin/python3", ["-c", script], { cwd: folder }));
  const { points } = JSON.parse(readFileSync(join(folder, "report/result.json"), "utf8"));
  const { frequency, zo, zoInterval } = points.find(({ gammaTrusted }) => gammaTrusted);
  const expected = [frequency, zo.re, halfWidth(zoInterval.re)];
  const numbers = printed.trim().split(/\s+/).map(Number);
  expect(numbers).toHaveLength(6);
  for (const [at, value] of numbers.entries()) expectNear(value / expected[at % 3], 1, 1e-8);
});

const lineOf = (zo, title) =>
  loadScenario({ title, frequency: spaced(1e9, 10e9, 10), line: { zo, ereff: 4, length: "8 mm" } });

test.each(["spice", "touchstone"])("a %s export is plain ASCII", (format) => {
  const { text } = exportLine(lineOf(30, "30 Ω, 5 µm, café 线"), { format });
  expect(text).toMatch(/^[\n -~]+$/);
  expect(text).toContain("30 ohm, 5 um, cafe ?");
  expect(/LTspice/.test(text)).toBe(format === "spice");
});

test.each(["two words", "1st", "a\n.end"])("the subcircuit name %j is refused", (name) =>
  expect(() => exportLine(lineOf(30), { format: "spice", name })).toThrow(/must be a letter/),
);

test.skipIf(!findProgram("ngspice"))("one deck holds two named lines", () => {
  const folder = folderWith({
    "deck.cir": `two\n.include low.cir\n.include high.cir\nv s 0 ac 2\nr1 s a 50\nx1 a m 0 low\nx2 m b 0 high\nr2 b 0 50\n.control\nac lin 1 7e9 7e9\nwrdata s.txt v(b)\n.endc\n.end\n`,
  });
  for (const [name, zo] of Object.entries({ low: 30, high: 80 })) {
    writeFileSync(join(folder, "line.json"), JSON.stringify(lineOf(zo)));
    zolab(folder, ["export", "line.json", "--name", name, "--to", `${name}.cir`]);
  }
  spawnSync("ngspice", ["-b", "deck.cir"], { cwd: folder });
  const [, re, im] = readFileSync(join(folder, "s.txt"), "utf8").trim().split(/\s+/).map(Number);
  const { s21 } = scattering(chain(...[30, 80].map((zo) => lineAbcd(z(zo), scale(gammaOf(4)(7e9), 8e-3)))));
  // Each model states an error of up to 0.003.
  expectNear(z(re, im), s21, 0.006);
});
