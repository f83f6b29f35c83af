import { expect, test } from "vitest";
import { poolFor } from "../../src/engine/pool.js";
import { loadScenario, run } from "../../src/index.js";

const long = () => loadScenario("quartz", { set: ["trials=50000000"] });
const short = () => loadScenario("quartz", { set: ["trials=200", "frequency.points=5"] });

test("a stopped study rejects with the signal's reason, and frees the workers", async () => {
  const controller = new AbortController();
  const stopped = run(long(), { signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) });
  await expect(stopped).rejects.toThrow("enough");
  expect((await run(short())).points).toHaveLength(5);
});

test("a killed worker fails its study with a clear message, and the next study gets a new one", async () => {
  const kill = () => [...poolFor({ workers: 1 }).jobs.keys()][0]?.terminate();
  await expect(run(long(), { workers: 1, onProgress: kill })).rejects.toThrow(
    /A worker thread stopped before its work was done/,
  );
  expect((await run(short(), { workers: 1 })).points).toHaveLength(5);
});

test("progress rises to 1", async () => {
  const fractions = [];
  await run(loadScenario("quartz", { set: ["trials=100000"] }), {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});
