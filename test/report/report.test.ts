import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { compile } from "vega-lite";
import { describe, expect, onTestFinished, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { writeCsv } from "../../src/formats/csv-writer.js";
import { extract, loadKit, loadScenario, readResult, run, writeReport } from "../../src/index.js";
import { writeFolder } from "../../src/node/report/folder.js";
import { Rasterizer } from "../../src/node/report/rasterizer.js";
import { defaultFolder, requireReportFolder } from "../../src/node/report/write.js";
import { briefOf } from "../../src/report/brief.js";
import { framed } from "../../src/report/charts/frame.js";
import { lineFigure } from "../../src/report/charts/line-chart.js";
import { withoutSpikes } from "../../src/report/plot.js";
import { legendEntries } from "../../src/ui/braille.js";
import { contentsOf, folderWith } from "../support/files.js";
import { range, worst, z } from "../support/numbers.js";
import { hasPublicData, publicDataInput } from "../support/public-data.js";
import { exportsOf, isDrawn, isThorough, QUICK_STUDIES, said, WITHOUT_IMAGES } from "../support/results.js";

test.each(Object.entries(QUICK_STUDIES))(
  "the report of a %s is whole, and renders the same from its saved result",
  async (kind, study) => {
    const [result, first, second] = [await study(), folderWith(), folderWith()];
    await writeReport(result, first, isDrawn(kind) ? {} : WITHOUT_IMAGES);
    await writeReport(readResult(join(first, "result.json")), second, WITHOUT_IMAGES);
    const withoutImages = (folder) =>
      Object.entries(contentsOf(folder)).filter(([name]) => !/\.(svg|png)$|^\.zolab/.test(name));
    expect(withoutImages(second)).toEqual(withoutImages(first));

    const read = (name) => readFileSync(join(first, name), "utf8");
    const presenter = presenterOf(result);
    expect(JSON.stringify([briefOf(result, presenter), presenter.tables(result)])).not.toMatch(
      /NaN|Infinity|\[object|null|median|zeroth|worked from/,
    );
    expect(parse(read("result.csv")).length).toBeGreaterThan(1);
    expect(read("result.csv")).not.toMatch(/NaN|Infinity|undefined/);
    const ids = readdirSync(join(first, "figures"))
      .filter((name) => name.endsWith(".vl.json"))
      .map((name) => name.slice(0, -8));
    expect(ids.length).toBeGreaterThan(1);
    for (const id of ids) {
      const complaints = [];
      const logger = {
        level: () => logger,
        info: () => logger,
        debug: () => logger,
        warn: (text) => complaints.push(text),
        error: (text) => complaints.push(text),
      };
      compile(JSON.parse(read(`figures/${id}.vl.json`)), { logger });
      expect([id, complaints]).toEqual([id, []]);
      if (!isDrawn(kind)) continue;
      expect(read(`figures/${id}.svg`)).toMatch(/<text/);
      expect(read(`figures/${id}.svg`)).not.toMatch(/NaN/);
      expect(read(`figures/${id}.png`).slice(1, 4)).toBe("PNG");
    }
  },
);

test("the images do not depend on the number of threads", async () => {
  const [result, one, two] = [await QUICK_STUDIES["sweep of one path"](), folderWith(), folderWith()];
  await Promise.all([writeReport(result, one, { workers: 1 }), writeReport(result, two, { workers: 2 })]);
  const images = (folder) => Object.entries(contentsOf(folder)).filter(([name]) => name.endsWith(".png"));
  expect(images(one).length).toBeGreaterThan(1);
  expect(images(one)).toEqual(images(two));
});

test.skipIf(!hasPublicData || !isThorough)("a real field solver's table runs to a full report", async () => {
  const folder = folderWith();
  await writeReport(await run(loadScenario(publicDataInput("microstrip.yaml"))), folder);
  expect(readResult(folder).points).toHaveLength(197);
  expect(readdirSync(join(folder, "figures"))).toHaveLength(15);
});

test("the findings follow the result", async () => {
  const result = await run(loadScenario("fig1", { set: ["frequency={ start: 5GHz, stop: 20GHz, points: 151 }"] }));
  const findings = said(result);
  expect(findings).toMatch(/comparison method's error is 1 % across the band/);
  expect(findings).toMatch(/to 7[01] % at 13.8 GHz/);
  expect(findings).toMatch(/fails, with an error above 5 %, at 11.9 to 15.6 GHz.*half a wavelength at 13.63 GHz/);
  expect(findings).toMatch(/safe.* at 5 to 11.8 GHz and 15.7 to 20 GHz/);
  expect(findings).toMatch(/exactly known/);
  expect(findings).not.toMatch(/printed/);
});

test("one spike does not flatten the rest", () => {
  const y = range(100).map((at) => (at === 50 ? 1e4 : 50 + Math.sin(at)));
  const [low, high] = withoutSpikes({
    x: { title: "" },
    y: { title: "" },
    series: [{ name: "", color: "", x: range(100), y }],
  }).y.domain;
  expect([low > 47 && low < 49, high > 51 && high < 53]).toEqual([true, true]);
});

test("a chart names each curve that its scale cuts off, and no other", () => {
  const curve = (name, y) => ({ name, color: "#000000", x: [1, 2, 3], y });
  const plot = {
    x: { title: "x" },
    y: { title: "y", domain: [0, 5] },
    series: [curve("Low", [1, 2, 3]), curve("High", [7, 8, 9]), curve("Steep", [1, 4, 9])],
  };
  const drawn = JSON.stringify(framed(lineFigure("id", "Title", "", plot), []));
  const printed = JSON.stringify(legendEntries(plot, false));
  for (const text of [drawn, printed])
    expect([...new Set(text.match(/\w+(?= \(runs off the scale\))/g))].sort()).toEqual(["High", "Steep"]);
});

test("text that a spreadsheet would run stays text, and numbers stay numbers", () => {
  expect(writeCsv([{ a: "=1+1", b: '@x,"y"', c: -1.5, d: null, e: "\t+2" }])).toBe(
    `a,b,c,d,e\n'=1+1,"'@x,""y""",-1.5,,'+2\n`,
  );
});

test.each(["../../x.yaml", "..yaml", "a\\..\\..\\b.yaml", "$(x);`y`.yaml"])(
  "the name %s stays inside reports/",
  (name) => {
    expect(defaultFolder(name, "run")).toMatch(/^reports.[\w][\w. -]*-run$/);
  },
);

describe("a report folder", () => {
  const earlier = async () => {
    const folder = folderWith({ "notes.txt": "mine", "figures/mine.png": "mine" });
    await writeFolder(folder, { "index.html": "old", "figures/old.svg": "old" });
    return folder;
  };
  const visible = (folder) =>
    Object.fromEntries(Object.entries(contentsOf(folder)).filter(([name, text]) => text && !name.startsWith(".zolab")));

  test("loses zolab's old figures and none of the user's files", async () => {
    const folder = await earlier();
    await writeFolder(folder, { "index.html": "new" }, (name) => name.startsWith("figures"));
    expect(visible(folder)).toEqual({ "index.html": "new", "notes.txt": "mine", "figures/mine.png": "mine" });
  });

  test("loses an extraction's old exports when a new one has none", async () => {
    const folder = folderWith();
    await writeReport(await QUICK_STUDIES.extract(), folder, WITHOUT_IMAGES);
    expect(existsSync(join(folder, "rlgc.csv"))).toBe(true);
    await writeReport(await QUICK_STUDIES["extract of raw data"](), folder, WITHOUT_IMAGES);
    expect(readdirSync(folder).filter((name) => /error-box|rlgc|scenario/.test(name))).toEqual([]);
  });

  test("keeps a file that the user has edited", async () => {
    const folder = await earlier();
    for (const name of ["index.html", "figures/old.svg"]) writeFileSync(join(folder, name), "edited");
    await writeFolder(folder, { "index.html": "new" }, (name) => name.startsWith("figures"));
    expect(visible(folder)).toMatchObject({
      "index.html": "new",
      "index.html.edited-1": "edited",
      "figures/old.svg": "edited",
    });
  });

  test("is refused if a file of the user's is in the way", async () => {
    const folder = folderWith({ "index.html": "mine" });
    await expect(writeFolder(folder, { "index.html": "new" })).rejects.toThrow(/was not written by zolab/);
    expect(contentsOf(folder)).toEqual({ "index.html": "mine" });
  });

  test("knows its own files again, whatever their names", async () => {
    const folder = folderWith();
    for (const text of ["first", "second"]) await writeFolder(folder, { "L=1.8 mm, 石英.s2p": text });
    expect(readFileSync(join(folder, "L=1.8 mm, 石英.s2p"), "utf8")).toBe("second");
  });

  test.skipIf(process.platform !== "linux")("that cannot be written is refused before the work", () =>
    expect(() => requireReportFolder("/proc/report")).toThrow(/Cannot write to \/proc\/report/),
  );

  test("is left as it was by a stop while a long file is written", async () => {
    const [folder, controller] = [await earlier(), new AbortController()];
    const before = contentsOf(folder);
    function* endless() {
      setTimeout(() => controller.abort(new Error("enough")));
      for (;;) yield "";
    }
    await expect(writeFolder(folder, { "index.html": endless() }, undefined, controller.signal)).rejects.toThrow(
      "enough",
    );
    expect(contentsOf(folder)).toEqual(before);
  });

  test("is not held up by the lock of a process that was killed long ago", async () => {
    const folder = await earlier();
    mkdirSync(join(folder, ".zolab-lock"));
    utimesSync(join(folder, ".zolab-lock"), 1000, 1000);
    await writeFolder(folder, { "index.html": "new" });
    expect([visible(folder)["index.html"], existsSync(join(folder, ".zolab-lock"))]).toEqual(["new", false]);
  });

  test("cannot be led outside by its list of files", async () => {
    const outer = folderWith({
      "mine.txt": "",
      "report/.zolab-files.json": JSON.stringify({
        "figures/../../mine.txt": "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855",
      }),
    });
    await writeFolder(join(outer, "report"), { "index.html": "new" }, (name) => name.startsWith("figures"));
    expect(existsSync(join(outer, "mine.txt"))).toBe(true);
  });
});

test.each([
  ['{"format":"zolab-result","version":2}', /version 2 result.*Upgrade zolab/],
  ['{"format":"zolab-result","version":1,"command":"run"}', /incomplete or was edited/],
  ['{"format":"zolab-result",\n"version"', /r.json:2:10 .*cut off/],
  ["[]", /not a zolab result/],
])("the saved result %s is refused", (text, message) =>
  expect(() => readResult(join(folderWith({ "r.json": text }), "r.json"))).toThrow(message),
);

describe("drawing", () => {
  const wild = (result) => {
    for (const [at, point] of result.points.entries()) {
      if (at % 13 !== 0) continue;
      point.estimators.conventional.zo = z(1e12, -1e12);
      point.estimators.conventional.zoInterval = { re: [-1e15, 1e15], im: [-1e15, 1e15] };
    }
    result.clouds[0].conventional[0] = z(1e15, -1e15);
    return result;
  };
  const small = async () => wild(await run(loadScenario("quartz", { set: ["trials=200", "frequency.points=60"] })));

  test("data far outside a plot stay near it in the image", async () => {
    const folder = folderWith();
    expect((await writeReport(await small(), folder)).warnings).toEqual([]);
    for (const name of ["zo-real", "zo-imaginary", "error-cloud"]) {
      const svg = readFileSync(join(folder, `figures/${name}.svg`), "utf8");
      const places = [...svg.matchAll(/ (?:d|transform)="([^"]*)"/g)].flatMap(
        ([, text]) => text.match(/[\d.]+(e\+\d+)?/g) ?? [],
      );
      expect(worst(places.map(Number))).toBeLessThanOrEqual(8000);
    }
  });

  test("a crash of the rasterizer costs one image, and the next is drawn", async () => {
    const rasterizer = new Rasterizer();
    onTestFinished(() => rasterizer.close());
    const good = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
    await rasterizer.png(good);
    rasterizer.child.kill("SIGABRT");
    await expect(rasterizer.png(good)).rejects.toThrow(/stopped/);
    await expect(rasterizer.png("no image")).rejects.toThrow(/stopped/);
    expect(Buffer.from(await rasterizer.png(good)).toString("latin1", 1, 4)).toBe("PNG");
  });

  test("a figure that fails is named, and the rest is written", async () => {
    const [result, folder] = [await small(), folderWith()];
    const executor = {
      workers: 1,
      run: async (task, [{ specs, size }]) => [
        await task.run({ specs: specs.with(1, [specs[1][0], { mark: "none" }]), size }, () => {}),
      ],
    };
    const { warnings } = await writeReport(result, folder, { executor });
    expect(warnings.join()).toMatch(/zo-real.png could not be drawn.*zo-real.svg could not be drawn/);
    expect(readResult(folder)).toEqual(JSON.parse(JSON.stringify(result)));
    expect(existsSync(join(folder, "figures/zo-imaginary.png"))).toBe(true);
    expect(readFileSync(join(folder, "index.html"), "utf8").match(/href="figures\/zo-/g)).toHaveLength(4);
  });

  test("if no report can be drawn, the result is still saved", async () => {
    const [result, folder] = [await small(), folderWith()];
    await writeReport(result, folder, WITHOUT_IMAGES);
    const executor = { workers: 1, run: () => Promise.reject(new Error("out of memory")) };
    await expect(writeReport({ ...result, trials: 7 }, folder, { executor })).rejects.toThrow(
      /out of memory. The result is saved/,
    );
    expect(readResult(folder).trials).toBe(7);
    expect(existsSync(join(folder, "index.html"))).toBe(false);
  });

  test.skipIf(!hasPublicData || !isThorough)(
    "the scenario that extract writes for a measured kit runs to a whole report",
    async () => {
      const folder = folderWith(exportsOf(await extract(loadKit(publicDataInput("cascade-kit.yaml")))));
      const result = await run(loadScenario(join(folder, "scenario.yaml"), { set: ["trials=200"] }));
      expect((await writeReport(result, join(folder, "run"))).warnings).toEqual([]);
    },
  );
});
