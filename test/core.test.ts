import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test, vi } from "vitest";
import * as core from "../src/core.js";
import { BROWSER, folderWith, ROOT, zolab } from "./support/files.js";
import { arraysOf, kitOfArrays, measureKit, touchstone } from "./support/lab.js";
import { expectSame, spaced } from "./support/numbers.js";

const SCENARIO = {
  frequency: { start: "2 GHz", stop: "20 GHz", points: 10 },
  line: { length: "5 mm", zo: 85, ereff: 2.39 },
  discontinuities: { a: { all: { distribution: "normal", sigma: 0.01 } } },
  kit: { lengths: [0, "1 mm", "5 mm"], noise: 0.001 },
  design: { for: "multiline", lines: 3, maxLength: "8 mm", grid: "1 mm" },
  trials: 500,
};

test.skipIf(!BROWSER)(
  "zolab/core bundles for a browser as it stands, and there agrees with the command",
  { tags: "thorough" },
  async () => {
    const lab = measureKit({ frequencies: spaced(2e9, 40e9, 20), lengths: [2e-4, 9e-4, 25e-4, 4e-3], noise: 1e-3 });
    const folder = folderWith({
      ...Object.fromEntries(lab.lines.map((rows, at) => [`${at}.s2p`, touchstone(rows)])),
      "short.s2p": touchstone(lab.reflect),
      "scenario.json": JSON.stringify(SCENARIO),
      "kit.json": JSON.stringify({
        lines: lab.lengths.map((length, at) => ({ file: `${at}.s2p`, length })),
        reflect: { file: "short.s2p" },
        correct: { files: ["1.s2p"] },
      }),
    });
    const { outputFiles } = buildSync({
      stdin: { contents: 'import * as core from "zolab/core"; globalThis.core = core;', resolveDir: ROOT },
      bundle: true,
      platform: "browser",
      write: false,
    });
    const session = await chromium.launch({ executablePath: BROWSER, args: ["--disable-background-networking"] });
    onTestFinished(() => session.close());
    const page = await session.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });

    const kit = kitOfArrays(lab, { correct: { data: arraysOf(lab.lines[1]) } });
    const PARTS = {
      run: ({ points }) => points,
      design: ({ lengths, worst }) => [lengths, worst],
      extract: ({ points }) => points,
      correct: ({ devices }) => devices[0].points,
    };
    for (const [study, partOf] of Object.entries(PARTS)) {
      const [load, input, file] = ["run", "design"].includes(study)
        ? ["loadScenario", SCENARIO, "scenario.json"]
        : ["loadKit", kit, "kit.json"];
      const inBrowser = await page.evaluate(
        `core.${study}(core.${load}(${JSON.stringify(input)})).then(JSON.stringify)`,
      );
      expectSame(partOf(JSON.parse(inBrowser)), partOf(JSON.parse(zolab(folder, [study, file, "--json"]).stdout)));
    }
  },
);

test("zolab/core says that it reads no files", async () => {
  expect(() => core.loadScenario("quartz")).toThrow(/reads no files.*Give an object/);
  const kit = core.loadKit({ lines: [{ file: join(ROOT, "test/fixtures/v1/kinds/line2.s2p"), length: "11 mm" }] });
  await expect(core.extract(kit)).rejects.toThrow(/cannot open .*line2.s2p.*under data/);
});

test("zolab/core reports progress, and stops at a signal", async () => {
  const fractions = [];
  await core.run(core.loadScenario(SCENARIO), { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions.length).toBeGreaterThan(1);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));

  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: vi.fn(() => controller.abort(new Error("enough"))) };
  await expect(core.run(core.loadScenario(SCENARIO), options)).rejects.toThrow("enough");
  // It stops within the task, and does not run that to its end.
  expect(options.onProgress).toHaveBeenCalledTimes(1);
});

test("an InputError of zolab/core is one of zolab too", () => {
  const program = `import { InputError } from "zolab"; import { loadKit } from "zolab/core";
    try { loadKit({}); } catch (error) { console.log(error instanceof InputError, new Error() instanceof InputError); }`;
  const options = { cwd: ROOT, encoding: "utf8", env: { ...process.env, FORCE_COLOR: "0" } };
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", program], options)).toBe("true false\n");
});
