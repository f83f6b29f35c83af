import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { writeReport } from "../../src/index.js";
import { CLI, contentsOf, folderWith, zolab } from "../support/files.js";
import { QUICK_STUDIES } from "../support/results.js";

const QUICK = ["--trials", "200", "--set", "frequency.points=80"];
const posix = process.platform !== "win32";

test("init writes a scenario that runs to a report, in plain text when piped", () => {
  const folder = folderWith();
  expect(zolab(folder, ["init", "my line.yaml"]).status).toBe(0);
  const { status, stdout, stderr } = zolab(folder, ["run", "my line.yaml", ...QUICK]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/comparison method's 95 % error.*Report: reports.my line-run.index.html\n$/s);
  expect(stdout).not.toContain("\x1b");
  expect(Object.keys(contentsOf(join(folder, "reports/my line-run")))).toEqual(
    expect.arrayContaining(["index.html", "result.json", "result.csv", join("figures", "zo-real.png")]),
  );
  expect(zolab(folder, ["init", "my line.yaml"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/already exists/),
  });
});

test("--json prints the result and nothing else, and writes files only with --out", { tags: "thorough" }, () => {
  const folder = folderWith();
  const { stdout } = zolab(folder, ["sweep", "sweep-length", "--json", "--seed", "0", ...QUICK]);
  expect(JSON.parse(stdout)).toMatchObject({
    format: "zolab-result",
    version: 1,
    command: "sweep",
    scenario: { seed: 0, trials: 200 },
  });
  expect(contentsOf(folder)).toEqual({});
  expect(
    zolab(folder, ["sweep", "sweep-length", "--json", "--seed", "0", "--workers", "1", "--out", "o", ...QUICK]).stdout,
  ).toBe(stdout);
  expect(readFileSync(join(folder, "o/result.json"), "utf8")).toBe(stdout);
  expect(zolab(folder, ["report", "o/result.json"]).stdout).toMatch(/Report: o.index.html/);
});

test("synth, then extract of its kit and of one of its lines", { tags: "thorough" }, () => {
  const folder = folderWith();
  expect(zolab(folder, ["synth", "noisy-kit", "--out", "demo"]).status).toBe(0);
  for (const [args, id] of [
    [["demo/kit.yaml"], "comparison"],
    [["demo/line5-5250um.s2p", "--length", "5.25mm"], "conventional"],
  ]) {
    const { points } = JSON.parse(zolab(folder, ["extract", ...args, "--json"]).stdout);
    expect(points[10].estimators[id].zo.re).toBeCloseTo(70, 0);
  }
});

test("list names the bundled scenarios, and no arguments off a terminal give the help", () => {
  expect(zolab(folderWith(), ["list"]).stdout).toMatch(/^quartz +run, sweep +Quartz line/m);
  expect(zolab(folderWith(), [])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: zolab/) });
});

test.each([
  [["run", "bad.yaml"], /^bad.yaml:3:3 {2}line.lenght is not a known key. Did you mean line.length\?\n$/],
  [["run", "qartz"], /Did you mean quartz\?/],
  [["run", "no/such.yaml"], /no such file/],
  [["run", "quartz", "--trials", "many"], /^--trials many {2}trials is "many"/],
  [["run", "quartz", "--workers", "0"], /from 1 to 64/],
  [["run", "quartz", "--out", "bad.yaml/x"], /is a file/],
  [["run", "design-kit"], /line.length is missing/],
  [["run", "quartz", "--nope"], /unknown option/],
  [["rnu"], /unknown command/],
  [["extract", "line.s2p"], /--length 5mm/],
  [["extract", "line.s2p", "--length", "1mm"], /no such file/],
  [["extract", "bad.yaml"], /is a scenario, not a kit file/],
  [["design", "quartz"], /design is missing/],
  [["report", "bad.yaml"], /not valid JSON/],
  [["ui"], /needs a terminal/],
])("%j exits with 2, a message, no stack trace and no file touched", (args, message) => {
  const folder = folderWith({ "bad.yaml": "frequency: [1 GHz]\nline:\n  lenght: 1 mm\n  zo: 50\n  ereff: 1\n" });
  const before = contentsOf(folder);
  const { status, stdout, stderr } = zolab(folder, args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(contentsOf(folder)).toEqual(before);
});

test("a title cannot send escape codes to the terminal", { tags: "thorough" }, () => {
  const { stdout } = zolab(folderWith(), ["run", "quartz", ...QUICK, "--set", "title=a\x1b[2Jb\x07"]);
  expect(stdout.split("\n")[0]).toBe("a\ufffd[2Jb\ufffd");
});

describe.skipIf(!posix)("on a POSIX system", () => {
  async function withEarlierReport() {
    const folder = folderWith();
    await writeReport(await QUICK_STUDIES.run(), join(folder, "reports/quartz-run"));
    return [folder, contentsOf(folder)];
  }
  const inShell = (cwd, script) =>
    spawnSync("bash", ["-c", script, "-", process.execPath, CLI], { cwd, encoding: "utf8" });

  test("Ctrl-C exits with 130 and leaves the earlier report whole", { tags: "thorough" }, async () => {
    const [folder, before] = await withEarlierReport();
    // The program says when it has handed work to a thread, by which time it listens for signals.
    const tell = `import { Worker } from "node:worker_threads";
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (message) { console.log("working"); postMessage.call(this, message); };`;
    const args = [
      "--import",
      `data:text/javascript,${encodeURIComponent(tell)}`,
      CLI,
      "run",
      "quartz",
      "--trials",
      "100000000",
    ];
    const child = spawn(process.execPath, args, { cwd: folder });
    const message = once(child.stderr, "data");
    await once(child.stdout, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect(String(await message)).toMatch(/Interrupted/);
    expect(contentsOf(folder)).toEqual(before);
  });

  test("a write that fails part-way exits with 1 and leaves the earlier report whole", {
    tags: "thorough",
  }, async () => {
    const [folder, before] = await withEarlierReport();
    const { status, stderr } = inShell(folder, 'trap "" XFSZ; ulimit -f 500; "$1" "$2" run quartz --seed 2');
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^Cannot write to reports\/quartz-run: .* What was there is unchanged.\n$/),
    ]);
    expect(contentsOf(folder)).toEqual(before);
  });

  test("a closed pipe ends with a message", () => {
    expect(inShell(folderWith(), '"$1" "$2" run quartz --json | head -c 10').stderr).toBe(
      "The output is incomplete: the program reading it closed the pipe.\n",
    );
  });

  test.skipIf(!existsSync("/dev/full"))("a full disk under standard output ends with a message", () => {
    expect(inShell(folderWith(), '"$1" "$2" run quartz --json > /dev/full')).toMatchObject({
      status: 1,
      stderr: "The output is incomplete: the disk is full.\n",
    });
  });

  test("--open hands the browser one URL, which no shell reads", { tags: "thorough" }, () => {
    const folder = folderWith({ browser: '#!/bin/sh\nprintf "%s\\n" "$@" > opened\n' });
    chmodSync(join(folder, "browser"), 0o755);
    const out = "a b; touch hit $(touch hit)";
    zolab(folder, ["run", "quartz", ...QUICK, "--open", "--out", out], { BROWSER: join(folder, "browser") });
    expect(readFileSync(join(folder, "opened"), "utf8")).toBe(`${pathToFileURL(join(folder, out, "index.html"))}\n`);
    expect(existsSync(join(folder, "hit"))).toBe(false);
  });
});
