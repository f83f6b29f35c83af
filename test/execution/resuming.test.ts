import { readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ResumingExecutor } from "../../src/node/execution/resuming-executor.js";
import { arraySizeIn } from "../../src/node/execution/slurm/commands.js";
import { sbatchOptionsOf } from "../../src/node/execution/slurm/options.js";
import { contentsOf, folderWith, keptUnits, started, until, zolab } from "../support/files.js";

describe("finished units", () => {
  const task = { name: "double", cost: () => 1e9, run: (x) => ({ twice: 2 * x }) };

  /** Runs the task until it has done `most` units. */
  async function attempt(folder, inputs, most = Infinity, own = task) {
    const [ran, told] = [[], []];
    const local = {
      workers: 1,
      run: async (_, some, { onOutput }) =>
        some.map((input, at) => {
          if (ran.length === most) throw new Error("cut off");
          ran.push(input);
          onOutput?.(at, own.run(input));
          return own.run(input);
        }),
    };
    const executor = new ResumingExecutor(local, folder, (text) => told.push(text));
    const outputs = await executor.run(own, inputs, {}).catch(() => undefined);
    return { ran, told, executor, values: outputs?.map(({ twice }) => twice) };
  }

  test("are not done again, and go once the result is safe", async () => {
    const folder = folderWith();
    await attempt(`${folder}/a/b`, [1, 2, 3, 4, 5], 2);
    await attempt(`${folder}/a/b`, [1, 2, 3, 4, 5], 1);
    const { executor, ...last } = await attempt(`${folder}/a/b`, [1, 2, 3, 4, 5]);
    expect(last).toEqual({
      ran: [4, 5],
      values: [2, 4, 6, 8, 10],
      told: ["Going on from an earlier run, which finished 3 of 5 units."],
    });
    await executor.close();
    expect(keptUnits(folder)).toEqual([]);
  });

  test("of other inputs or another task are never taken", async () => {
    const folder = folderWith();
    await attempt(folder, [1, 2, 3], 2);
    expect((await attempt(folder, [7, 2, 3])).values).toEqual([14, 4, 6]);
    expect((await attempt(folder, [1, 2, 3], Infinity, { ...task, name: "other" })).ran).toEqual([1, 2, 3]);
  });

  test("of another version are never taken", async () => {
    const [folder, { version }] = [folderWith(), process];
    Object.defineProperty(process, "version", { value: "v0" });
    await attempt(folder, [1, 2, 3], 2);
    Object.defineProperty(process, "version", { value: version });
    expect((await attempt(folder, [1, 2, 3])).ran).toEqual([1, 2, 3]);
  });

  test.each([
    ["cut off", (file) => truncateSync(file, statSync(file).size - 3)],
    [
      "damaged",
      (file) =>
        writeFileSync(
          file,
          readFileSync(file).map((byte, at, all) => (at === all.length - 6 ? byte ^ 2 : byte)),
        ),
    ],
  ])("that were %s are done again", async (_, harm) => {
    const folder = folderWith();
    await attempt(folder, [1, 2, 3], 2);
    harm(keptUnits(folder)[0]);
    expect(await attempt(folder, [1, 2, 3])).toMatchObject({ ran: [2, 3], values: [2, 4, 6] });
  });

  test("that cannot be kept cost a warning, and not the work", async () => {
    const { values, told } = await attempt(`${folderWith({ file: "" })}/file`, [1]);
    expect([values, told]).toEqual([[2], [expect.stringMatching(/cannot be kept.*would lose them/)]]);
  });
});

test.skipIf(process.platform === "win32")(
  "a sweep goes on after Ctrl-C, on other threads, to the same bytes",
  { tags: "thorough" },
  async () => {
    const [folder, args] = [folderWith(), ["sweep", "quartz", "--json", "--trials", "8000"]];
    const { child, ended } = started(folder, [...args, "--workers", "1"]);
    await until(() => keptUnits(folder).length > 0);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({
      status: 130,
      stdout: "",
      stderr: expect.stringMatching(/finished units are kept/),
    });
    const { stdout, stderr } = zolab(folder, args);
    expect(stderr).toMatch(/^Going on from an earlier run, which finished \d+ of 54 units/);
    const fresh = folderWith();
    expect(stdout).toBe(zolab(fresh, args).stdout);
    expect([keptUnits(folder), contentsOf(fresh)]).toEqual([[], {}]);
  },
);

describe("Slurm", () => {
  test("options are split as a shell would, but nothing is expanded", () =>
    expect(sbatchOptionsOf(`-p main  --comment="a 'b' $(c)" --mail-user='x y' -a 0-49%5`)).toEqual({
      words: ["-p", "main", "--comment=a 'b' $(c)", "--mail-user=x y"],
      tasks: 50,
      atOnce: 5,
    }));

  test.each([
    ["main", /no option of sbatch/],
    ["--time=5 other.sh", /no option of sbatch/],
    ["--wrap=ls", /cannot follow/],
    ["-J mine", /cannot follow/],
    ['--comment="a', /not closed/],
    ["--array=1,5", /as 0-99/],
  ])("the options %s are refused", (text, message) => expect(() => sbatchOptionsOf(text)).toThrow(message));

  // From slurm.conf's manual: indices stay under MaxArraySize, and max_array_tasks may set a lower count.
  test.each([
    ["", 1001],
    ["MaxArraySize            = 50\nSchedulerParameters     = (null)", 50],
    ["MaxArraySize = 100001\nSchedulerParameters = bf_window=5,max_array_tasks=700", 700],
  ])("the configuration %j allows %i tasks", (config, size) => expect(arraySizeIn(config)).toBe(size));

  test("without sbatch, zolab says so", () =>
    expect(zolab(folderWith(), ["sweep", "--slurm", "quartz"], { PATH: "" })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^--slurm .*sbatch is not on the PATH/),
    }));
});

test("an abbreviated option of sbatch counts as the one that it stands for", () => {
  for (const text of ["--out=x", "--job x", "--err=x", "--chd=/", "--open=truncate", "--wr=x", "--test", "-vW", "-Hox"])
    expect(() => sbatchOptionsOf(text)).toThrow(/cannot follow a job/);
  expect(sbatchOptionsOf("--arr=0-4 --wait-all-nodes=1 --time=5 --overcommit --exclusive")).toMatchObject({
    words: ["--wait-all-nodes=1", "--time=5", "--overcommit", "--exclusive"],
    tasks: 5,
  });
});
