import { expect, test } from "vitest";
import { pointsToDraw, thinnedPlot } from "../../src/report/charts/thinning.js";
import { trimScene } from "../../src/report/scene.js";
import { range } from "../support/numbers.js";

const x = range(100_001).map((at) => at + 1);
const y = x.map((at) => Math.sin(at));
const AXES = { x: {}, y: {} };

test("a long curve keeps its peaks, the peaks of its interval and its gaps, in few points", () => {
  const series = {
    x,
    y: y.with(5000, 9).with(20_000, -9).with(70_000, null),
    low: y.with(30_000, -5),
    high: y.with(40_000, 5),
  };
  const drawn = pointsToDraw(series, AXES, [1, 100_001]);
  expect(drawn).toEqual(expect.arrayContaining([0, 5000, 20_000, 30_000, 40_000, 70_000, 100_000]));
  expect(drawn.length).toBeLessThan(1100);
});

test("a narrowed range, and the low end of a log axis, keep their detail", () => {
  const within = (drawn, from, to) => drawn.filter((at) => at >= from && at < to).length;
  expect(within(pointsToDraw({ x, y }, AXES, [50_001, 50_201]), 50_000, 50_200)).toBe(200);
  expect(within(pointsToDraw({ x, y }, { ...AXES, x: { log: true } }, [1, 100_001]), 0, 20)).toBe(20);
});

test("a figure keeps only a part of a very long curve, with its peak", () => {
  const [kept] = thinnedPlot({ ...AXES, series: [{ x, y: y.with(5000, 9) }] }).series;
  expect([kept.x.length < 5000, kept.x[kept.y.indexOf(9)]]).toEqual([true, 5001]);
});

test("only a curve that leaves the plot stays clipped", () => {
  const line = (top) => ({
    marktype: "line",
    clip: true,
    items: [
      { x: 0, y: 50 },
      { x: 200, y: top },
    ],
  });
  const marks = [line(0), line(-2)];
  trimScene({ marktype: "group", items: [{ width: 200, height: 100, items: marks }] });
  expect(marks.map(({ clip }) => clip)).toEqual([false, true]);
});
