/** Against a real Slurm. `npm run test:slurm` starts one. No other is used, so that no test loads a shared cluster. */

import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { contentsOf, folderWith, keptUnits, ROOT, started, until, zolab } from "../support/files.js";

const { SLURM_CONF } = process.env;
const hasOwnSlurm = Boolean(SLURM_CONF) && /^ClusterName=local$/m.test(readFileSync(SLURM_CONF, "utf8"));
if (process.env.npm_lifecycle_event === "test:slurm" && !hasOwnSlurm) throw new Error("Slurm did not start.");

const SWEEP = ["sweep", "quartz", "--json", "--trials", "100000"];
const SMALL = ["sweep", "quartz", "--json", "--trials", "200"];
const slurm = (command, ...args) => execFileSync(command, args, { encoding: "utf8" }).trim();
const queued = (states = "pending,running") =>
  slurm("squeue", "--noheader", "--array", `--states=${states}`, "--format=%i").split("\n").filter(Boolean);

describe.skipIf(!hasOwnSlurm)("sweep --slurm (npm run test:slurm starts a cluster for these)", () => {
  let local: string;
  beforeAll(() => {
    local = zolab(ROOT, SWEEP).stdout;
    expect(JSON.parse(local).cases).toHaveLength(27);
  });

  test.each(["a b %j $(touch hit) `touch hit`;'", "back\\slash %A"])(
    "gives a local run's bytes in the folder %s, and leaves nothing",
    (name) => {
      const outer = folderWith();
      mkdirSync(join(outer, name));
      const { status, stdout, stderr } = zolab(join(outer, name), [
        ...SMALL,
        '--slurm=--comment="$(touch hit); x" -t 5',
      ]);
      expect([status, stderr]).toEqual([
        0,
        expect.stringMatching(/^Slurm job \d+ has 54 units in 4 tasks.\n0 % {2}Slurm: /),
      ]);
      expect(stdout).toBe(zolab(outer, SMALL).stdout);
      expect(contentsOf(outer)).toEqual({ [name]: null });
    },
  );

  test("chooses the trial count there too", () => {
    const args = [
      "sweep",
      "sweep-length",
      "--json",
      "--trials",
      "auto",
      "--set",
      "frequency.points=3",
      "--set",
      "sweep.line.length.points=3",
    ];
    expect(zolab(folderWith(), [...args, "--slurm"]).stdout).toBe(zolab(folderWith(), args).stdout);
  });

  test("a killed task is tried again", async () => {
    const { ended } = started(folderWith(), [...SWEEP, "--slurm"]);
    await until(() => queued("running").length > 0);
    slurm("scancel", "--signal=KILL", "--full", queued("running")[0]);
    const { status, stdout, stderr } = await ended;
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/Some tasks failed. Slurm job \d+ tries once more, with 1?\d units/),
    ]);
    expect(stdout).toBe(local);
  });

  test("a task that fails twice is reported with its log", () => {
    const { status, stdout, stderr } = zolab(folderWith(), [
      ...SMALL,
      "--slurm=--export=ALL,NODE_OPTIONS=--no-such-flag",
    ]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr.match(/Slurm job/g)).toHaveLength(2);
    expect(stderr).toMatch(
      /failed on the second attempt, as FAILED, and so did 3 others.\nIts log.*\n.*--no-such-flag is not allowed/,
    );
  });

  test("Ctrl-C cancels the job, and threads can go on from there", async () => {
    const folder = folderWith();
    const { child, ended } = started(folder, [...SWEEP, "--slurm"], { SCANCEL_PARTITION: "other" });
    await until(() => keptUnits(folder).length > 0);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ status: 130, stderr: expect.stringMatching(/Cancelled the Slurm job/) });
    expect(queued()).toEqual([]);
    expect(zolab(folder, SWEEP)).toMatchObject({
      stdout: local,
      stderr: expect.stringMatching(/^Going on from an earlier run/),
    });
  });

  test("after a lost login the job goes on, and the same command waits for it", async () => {
    const folder = folderWith();
    const args = [...SWEEP, "--slurm=--array=0-3%1"];
    const { child, ended } = started(folder, args);
    await until(() => queued("running").length > 0);
    expect(queued("running")).toHaveLength(1);
    child.kill("SIGHUP");
    await ended;
    const { stdout, stderr } = zolab(folder, args, { SQUEUE_PARTITION: "other" });
    expect(stderr).toMatch(/is still at work on this sweep/);
    expect(stderr).not.toMatch(/ has \d+ units/);
    expect(stdout).toBe(local);
  });

  test("a rejected submission gives Slurm's reason", () => {
    const folder = folderWith();
    expect(zolab(folder, [...SMALL, "--slurm=-p nowhere"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/invalid partition specified: nowhere/),
    });
    expect(existsSync(join(folder, "reports"))).toBe(false);
  });

  test("the cluster's limit bounds the array and the work", () => {
    const usual = readFileSync(SLURM_CONF);
    onTestFinished(() => {
      writeFileSync(SLURM_CONF, usual);
      slurm("scontrol", "reconfigure");
    });
    appendFileSync(SLURM_CONF, "SchedulerParameters=batch_sched_delay=0,sched_interval=1,max_array_tasks=3\n");
    slurm("scontrol", "reconfigure");
    expect(zolab(folderWith(), [...SMALL, "--slurm"])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/54 units in 3 tasks/),
    });
    const vast = ["sweep", "quartz", "--trials", "100000000", "--set", "frequency.points=2000", "--slurm"];
    expect(zolab(folderWith(), vast).stderr).toMatch(/5.4e\+?12 evaluations in all, over the limit of 3e\+?12/);
  });
});
