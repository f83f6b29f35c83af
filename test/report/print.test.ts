import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { smallest } from "../../src/base/lists.js";
import { loadScenario, run, writeReport } from "../../src/index.js";
import { lineFigure } from "../../src/report/charts/line-chart.js";
import { imageView } from "../../src/report/charts/view.js";
import { folderWith } from "../support/files.js";
import { expectNear } from "../support/numbers.js";
import { isThorough, QUICK_STUDIES } from "../support/results.js";

async function written(result, options) {
  const folder = folderWith();
  const { warnings } = await writeReport(result, folder, options);
  return {
    warnings,
    names: readdirSync(join(folder, "figures")),
    read: (name, encoding = "utf8") => readFileSync(join(folder, "figures", name), encoding),
  };
}

test.each([
  ["page", 7.16, "sensitivity"],
  ...(isThorough
    ? [
        ["column", 3.5, "run with a kit"],
        ["column", 3.5, "design of a kit"],
      ]
    : []),
])("%s figures are %f inches wide, with 8 pt text and no title: %s", async (figures, inches, kind) => {
  const { warnings, names, read } = await written(await QUICK_STUDIES[kind](["title=A title to leave out"]), {
    figures,
  });
  expect(warnings).toEqual([]);
  for (const id of names.filter((name) => name.endsWith(".svg")).map((name) => name.slice(0, -4))) {
    const svg = read(`${id}.svg`);
    const [, width, box] = /width="([\d.]+)in".*?viewBox="0 0 ([\d.]+)/.exec(svg);
    const sizes = [...svg.matchAll(/font-size="([\d.]+)px"/g)].map(([, size]) => (size * 72 * inches) / box);
    expect([id, Number(width), smallest(sizes) > 7.999]).toEqual([id, inches, true]);
    expect(svg).not.toMatch(/A title to leave out/);
    const pdf = read(`${id}.pdf`, "latin1");
    expectNear(Number(/MediaBox \[0 0 ([\d.]+)/.exec(pdf)[1]), 72 * inches, 1e-6);
    expect([/\/FontFile2/.test(pdf), /\/Subtype \/Image/.test(pdf)]).toEqual([true, false]);
  }
});

const quartz = (...set) => run(loadScenario("quartz", { set: ["trials=200", "frequency.points=40", ...set] }));
const curvesIn = (text) => JSON.parse(text).layer.find(({ encoding }) => encoding?.strokeDash).encoding;

test("in print no two curves have the same line", async () => {
  const { read } = await written(await quartz(), { figures: "column" });
  expect(new Set(curvesIn(read("linear-formulas.vl.json")).strokeDash.scale.range.map(String)).size).toBe(4);
});

test("a figures block sets ranges and curves, and says what it could not", async () => {
  const block = {
    "error-size": { x: ["2 GHz", "10 GHz"], y: ["1 %", 0.2], curves: ["comparison", "Other"] },
    "zo-reel": { y: [1, 2] },
    "linear-formulas": { y: [0, 1] },
  };
  const { read, warnings } = await written(await quartz(`figures=${JSON.stringify(block)}`));
  const { x, y, color } = curvesIn(read("error-size.vl.json"));
  expect([x.scale.domain, y.scale.domain, color.scale.domain]).toEqual([[2, 10], [1, 20], ["Comparison"]]);
  expect(warnings.join("\n")).toMatch(
    /zo-reel is no figure .* Did you mean zo-real\?\n.*has no curve "Other".*\n.*linear-formulas.y does nothing/,
  );
});

test("a title that the images' font lacks is said to be missing, and stays in the SVG", async () => {
  const { read, warnings } = await written(await quartz("title=石英 line"));
  expect(warnings).toEqual([expect.stringMatching(/font has no "石英"/)]);
  expect(read("error-size.svg")).toContain("石英 line");
  expect((await written(await quartz("title=Линия γ, 5 µm ± 1"))).warnings).toEqual([]);
});

test("a legend has the bands, and no curve or mark that is off the chart", () => {
  const x = [1, 2, 3];
  const series = [
    { name: "Seen", color: "#000000", x, y: x, low: x, high: x },
    { name: "Above", color: "#ff0000", x, y: [50, 60, 70] },
  ];
  const text = JSON.stringify(
    lineFigure("a", "", "", {
      x: { title: "x" },
      y: { title: "y", domain: [0, 4] },
      series,
      marks: { name: "Mark", at: [9] },
    }).chart(imageView("screen")),
  );
  expect([/95 % band/, /Above/, /Mark/].map((pattern) => pattern.test(text))).toEqual([true, false, false]);
});
