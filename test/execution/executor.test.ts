import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  createExecutor,
  design,
  extract,
  loadKit,
  loadScenario,
  run,
  sensitivity,
  sweep,
  synth,
  validate,
} from "../../src/index.js";
import { folderWith } from "../support/files.js";
import { normalDeviations } from "../support/numbers.js";

const long = () => loadScenario("quartz", { set: ["trials=50000000"] });
const short = () => loadScenario("quartz", { set: ["trials=200", "frequency.points=5"] });

test("a stopped study rejects with the signal's reason, and frees the workers", async () => {
  const controller = new AbortController();
  const stopped = run(long(), { signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) });
  await expect(stopped).rejects.toThrow("enough");
  expect((await run(short())).points).toHaveLength(5);
});

test("a killed worker fails its study with a clear message, and the next study gets a new one", async () => {
  const executor = createExecutor({ workers: 1 });
  onTestFinished(() => executor.close());
  const kill = () => [...executor.threads.jobs.keys()][0]?.terminate();
  await expect(run(long(), { executor, onProgress: kill })).rejects.toThrow(
    /A worker thread stopped before its work was done/,
  );
  expect((await run(short(), { executor })).points).toHaveLength(5);
});

test("closing an executor ends its work and its threads, and it takes no more", async () => {
  const executor = createExecutor({ workers: 2 });
  const exits = [...executor.threads.jobs.keys()].map((thread) => once(thread, "exit"));
  await expect(run(long(), { executor, onProgress: () => executor.close() })).rejects.toThrow(/has been closed/);
  expect(await Promise.all(exits)).toHaveLength(2);
  await expect(run(short(), { executor })).rejects.toThrow(/has been closed/);
});

describe("a caller's own executor, on which the input's files are gone, gives the same bytes", () => {
  const inline = (before) => ({
    workers: 3,
    async run(task, inputs) {
      before();
      const outputs = [];
      for (const input of inputs) outputs.push(structuredClone(await task.run(structuredClone(input), () => {})));
      return outputs;
    },
    close: async () => {},
  });
  const expectSame = async (study, input, folder) => {
    const remove = vi.fn(() => rmSync(folder, { recursive: true, force: true }));
    const usual = JSON.stringify(await study(input));
    expect(JSON.stringify(await study(input, { executor: inline(remove) }))).toBe(usual);
    expect(remove).toHaveBeenCalled();
  };

  test("for extract", { tags: "thorough" }, async () => {
    const folder = folderWith((await synth(loadScenario("noisy-kit", { set: ["frequency.points=30"] }))).files);
    await expectSame(extract, loadKit(join(folder, "kit.yaml")), folder);
  });

  test.each([run, validate, sensitivity, sweep, design])("for study %#", async (study) => {
    const folder = folderWith({ "line.csv": "frequency,alpha,beta,zo\n1e9,1,40,60\n2e10,5,800,60\n" });
    const scenario = loadScenario({
      frequency: [2e9, 9e9],
      line: { model: "table", file: join(folder, "line.csv"), length: 2e-3 },
      discontinuities: normalDeviations(0.01),
      trials: 200,
      sweep: { "line.length": [1e-3, 2e-3] },
      sensitivity: { samples: 200 },
      design: { for: "conventional", lines: 1, maxLength: 5e-3 },
    });
    await expectSame(study, scenario, folder);
  });
});

test("progress rises to 1", async () => {
  const fractions = [];
  await run(loadScenario("quartz", { set: ["trials=100000"] }), {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});
