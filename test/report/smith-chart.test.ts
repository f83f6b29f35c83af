import { expect, test } from "vitest";
import { smithChart } from "../../src/report/charts/smith-chart.js";
import { imageView } from "../../src/report/charts/view.js";
import { expectNear, z } from "../support/numbers.js";

const chartOf = (value, spread) =>
  smithChart([{ name: "S11", color: "#000000", values: [value], marks: [{ value, label: "1 GHz", spread }] }]);
const pathsOf = ({ chart }) => chart(imageView("screen")).layer.flatMap(({ data }) => data.values);

test("an ellipse lies where 95 % of two correlated normal errors are inside it, enlarged as it says", () => {
  const drawn = chartOf(z(0.3, -0.4), { sigmas: z(0.002, 0.001), correlation: -0.8 });
  const factor = Number(/drawn (\d+) times its size/.exec(drawn.note)[1]);
  const rim = pathsOf(drawn).filter(({ series, re, order }) => series && order && re !== 0.3);
  expect(rim.length).toBeGreaterThan(30);
  for (const { re, im } of rim) {
    const [x, y] = [(re - 0.3) / factor / 0.002, (im + 0.4) / factor / 0.001];
    // The 95 % point of χ² with two degrees of freedom.
    expectNear((x * x + 1.6 * x * y + y * y) / (1 - 0.64), 5.991, 0.02);
  }
});

test("the chart says so if it shows only its middle, and mentions no ellipse that it lacks", () => {
  expect(chartOf(z(0.05)).note).toBe("This is the middle of the chart, out to a reflection of 0.1.");
  expect(chartOf(z(0, 1.4)).note).toBe("");
});
