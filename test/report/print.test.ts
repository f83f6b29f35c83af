import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { smallest } from "../../src/base/lists.js";
import { presenterOf } from "../../src/catalogue/index.js";
import { loadScenario, readResult, run, writeReport } from "../../src/index.js";
import { adjustedFigures } from "../../src/report/adjust.js";
import { lineFigure } from "../../src/report/charts/line-chart.js";
import { imageView, interactiveView } from "../../src/report/charts/view.js";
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
const curvesIn = (text) => JSON.parse(text).layer.find(({ encoding }) => encoding?.color?.field === "series").encoding;

describe.each(["screen", "column"])("on a %s", (size) => {
  const x = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const curve = (name, level, more) => ({ name, color: "#336699", x, y: x.map(() => level), ...more });
  const layersOf = (series) =>
    lineFigure("a", "", "", { x: { title: "x" }, y: { title: "y", domain: [0, 10] }, series }).chart(imageView(size))
      .layer;
  const legendOf = (layers) => layers.find(({ encoding }) => encoding?.shape)?.encoding.shape.scale;

  test("only a reference is dashed, and only what is not trusted is dotted", () => {
    const series = [
      curve("One", 1),
      curve("Two", 2),
      curve("True", 3, { dash: "dash" }),
      curve("Doubted", 4, { dash: "dot" }),
    ];
    const patterns = layersOf(series).flatMap(({ mark }) => (mark.type === "line" ? [mark.strokeDash] : []));
    expect(patterns.map((pattern) => (!pattern ? "solid" : pattern[0] > pattern[1] ? "dash" : "dot"))).toEqual([
      "solid",
      "solid",
      "dash",
      "dot",
    ]);
  });

  test("few curves are labelled, each nearer to its own than to another, and need no legend", () => {
    const layers = layersOf([curve("Low", 4), curve("High", 4.6)]);
    const labels = layers.filter(({ mark }) => mark.type === "text");
    expect(labels.map(({ data, mark }) => [data.values[0].text, Math.sign(mark.dy)])).toEqual([
      ["Low", 1],
      ["High", -1],
    ]);
    expect(legendOf(layers)).toBeUndefined();
  });

  test("a curve with no room for a label, or one of many, is in the legend", () => {
    expect(legendOf(layersOf([curve("Low", 4), curve("Middle", 4.4), curve("High", 4.8)])).domain).toEqual(["Middle"]);
    const { range } = legendOf(layersOf(x.slice(2).map((level) => curve(`At ${level}`, level))));
    expect([range.length, new Set(range).size]).toEqual([7, size === "screen" ? 1 : 7]);
  });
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

test("a legend has the intervals, says which curve is off the chart, and has no mark that is", () => {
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
  expect(text).toContain("95 % interval");
  expect(text).toContain("Above (runs off the scale)");
  expect(text).not.toMatch(/Seen \(runs|Mark/);
});

async function figureOf(kind, id) {
  const result = await QUICK_STUDIES[kind]();
  return presenterOf(result)
    .figures(result)
    .find((figure) => figure.id === id);
}

test("a range applies to every panel, and a column stacks the panels", async () => {
  const [cloud] = adjustedFigures([await figureOf("run", "error-cloud")], { "error-cloud": { x: [-0.1, 0.2] } });
  const { vconcat } = cloud.chart(imageView("column"));
  expect(vconcat.map(({ encoding }) => encoding.x.scale.domain)).toEqual([
    [-10, 20],
    [-10, 20],
  ]);
  expect(cloud.chart(imageView("page")).hconcat).toHaveLength(2);
});

test("an axis of names takes no range", async () => {
  const warnings = [];
  const settings = { verdicts: { x: [2e9, 5e9], y: [1, 2] } };
  const [verdicts] = adjustedFigures([await figureOf("validate", "verdicts")], settings, warnings);
  expect(verdicts.chart(imageView("screen")).encoding.x.scale.domain).toEqual([2, 5]);
  expect(warnings).toEqual([expect.stringMatching(/verdicts.y does nothing/)]);
});

test("in print the outlines of a map's legend do not cover its colours", async () => {
  const [tiles] = (await figureOf("validate", "linearity-map")).chart(imageView("column")).layer;
  expect(tiles.encoding.color.legend.symbolStrokeWidth).toBeLessThan(1);
});

test("an image has no invisible marks for tooltips", async () => {
  const { chart } = await figureOf("run", "error-size");
  const hasTooltips = (view) => chart(view).layer.some(({ encoding }) => encoding?.tooltip);
  expect([interactiveView("screen"), imageView("screen")].map(hasTooltips)).toEqual([true, false]);
});

test("a stored result is refused if only building a chart shows its damage", async () => {
  const result = await quartz();
  const damaged = JSON.stringify({ ...result, clouds: [{ ...result.clouds[0], comparison: undefined }] });
  expect(() => readResult(folderWith({ "result.json": damaged }))).toThrow(/incomplete or was edited/);
});
