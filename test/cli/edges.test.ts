/** Large inputs, tight limits, and commands that get in one another's way. */

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { readCsv } from "../../src/formats/csv.js";
import { parseNetwork } from "../../src/formats/networks.js";
import { loadScenario, readResult, sensitivity, synth } from "../../src/index.js";
import { CLI, contentsOf, folderWith, ROOT, started, until, zolab } from "../support/files.js";
import { range } from "../support/numbers.js";

const QUICK = ["run", "quartz", "--trials", "200", "--set", "frequency.points=20"];

test("a result that is too large to read at once opens, and a large file that is none is refused", () => {
  const stored = readFileSync(join(ROOT, "test/fixtures/v1/run.json"), "utf8");
  const folder = folderWith({ "r.json": `{${" ".repeat(65e6)}${stored.slice(1)}`, "other.json": "x" });
  expect(readResult(join(folder, "r.json"))).toEqual(JSON.parse(stored));
  appendFileSync(join(folder, "other.json"), "y".repeat(1000));
  truncateSync(join(folder, "other.json"), 1.9e9);
  expect(() => readResult(join(folder, "other.json"))).toThrow(/not valid JSON/);
  truncateSync(join(folder, "other.json"), 2.1e9);
  expect(() => readResult(join(folder, "other.json"))).toThrow(/2100 MB, over the limit of 2000 MB/);
});

test("too many rows are refused before a fault further down is reached", () => {
  expect(() => readCsv(`${"1,2,3\n".repeat(500_001)}"`, "t.csv")).toThrow(/t.csv:500001 .*more than 500,000 rows/);
  expect(() => parseNetwork(`# Hz S RI\n${"1 0 0\n".repeat(270_000)}fault\n`, "t.s1p")).toThrow(
    /more than 100,001 frequencies/,
  );
});

test("a budget that is too large to keep is refused before the work", () =>
  expect(sensitivity(loadScenario("quartz", { set: ["frequency.points=62501"] }), {})).rejects.toThrow(
    /2,000,032 budget entries/,
  ));

test("a kit that would be too large to extract is not simulated", () => {
  const set = ["frequency.points=100001", `kit.lengths=[${range(18).map((at) => `${at}mm`)}]`];
  return expect(synth(loadScenario("noisy-kit", { set }))).rejects.toThrow(/2,000,020 points in all files/);
});

test("two runs into one folder wait for each other, and leave one whole report", { tags: "thorough" }, async () => {
  const folder = folderWith();
  const [out, lock] = [join(folder, "out"), join(folder, "out/.zolab-lock")];
  const runs = [QUICK, ["validate", ...QUICK.slice(1)]].map((args) => started(folder, [...args, "--out", "out"]));
  // The folder appears as the first of them starts to write.
  await until(() => existsSync(out));
  expect((await Promise.all(runs.map(({ ended }) => ended))).map(({ status }) => status)).toEqual([0, 0]);
  const manifest = JSON.parse(readFileSync(join(out, ".zolab-files.json"), "utf8"));
  const files = Object.entries(contentsOf(out)).filter(([name, text]) => text !== null && name !== ".zolab-files.json");
  expect(
    Object.fromEntries(
      files.map(([name, text]) => [name.replace("\\", "/"), createHash("sha256").update(text, "latin1").digest("hex")]),
    ),
  ).toEqual(manifest);
  expect(existsSync(join(out, "figures/verdicts.png"))).toBe(readResult(out).command === "validate");

  mkdirSync(lock);
  const waiting = started(folder, ["synth", "fig1", "--out", "out"]);
  expect(await Promise.race([waiting.ended, sleep(1500, "waits")])).toBe("waits");
  expect(readdirSync(out)).not.toContain("kit.yaml");
  rmdirSync(lock);
  expect((await waiting.ended).status).toBe(0);
});

describe.skipIf(process.platform !== "linux")("on Linux", () => {
  const rows = (count, row) => Array.from({ length: count }, (_, at) => `${at + 1}e6${row}\n`).join("");

  test.each([
    ["synth", ["synth", "noisy-kit", "--set", "frequency.points=100001"], () => ({})],
    [
      "reading a large table",
      ["run", "s.yaml", "--json"],
      () => ({
        "s.yaml": "frequency: [1 Hz]\nline: { model: table, file: t.csv, length: 1 mm }\n",
        "t.csv": `frequency,alpha,beta,zo\n${rows(490_000, ",1,40,60")}`,
      }),
    ],
  ])("Ctrl-C ends %s before it is done", async (_, args, files) => {
    const folder = folderWith(files());
    const before = readdirSync(folder);
    const { child, ended } = started(folder, args);
    // The program is at work once it has grown past what it needs to start.
    await until(() => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) > 130_000);
    child.kill("SIGINT");
    expect(await ended).toEqual({ status: 130, stdout: "", stderr: expect.stringMatching(/^\nInterrupted/) });
    expect(readdirSync(folder)).toEqual(before);
  });

  const limited = (cwd, ...args) =>
    spawnSync("bash", ["-c", 'ulimit -v 8000000; exec "$@"', "-", process.execPath, ...args], {
      cwd,
      encoding: "utf8",
    });

  test("under ulimit -v of 8 GB the command gives the usual result, however many workers are asked for", {
    tags: "thorough",
  }, () => {
    const folder = folderWith();
    const { status, stdout } = limited(folder, CLI, ...QUICK, "--json", "--out", "o", "--workers", "64");
    expect([status, existsSync(join(folder, "o/figures/zo-real.png"))]).toEqual([0, true]);
    expect(stdout).toBe(zolab(folder, [...QUICK, "--json"]).stdout);
  });

  test("and the library gives advice that works", { tags: "thorough" }, () => {
    const program = [
      "--input-type=module",
      "-e",
      'import * as z from "./dist/index.js"; await z.run(z.loadScenario("starter"));',
    ];
    const [, flag] = /Start Node with (\S+),/.exec(limited(ROOT, ...program).stderr);
    expect(limited(ROOT, flag, ...program).status).toBe(0);
  });
});
