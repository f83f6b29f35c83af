/** Dk and Df of boards. */

import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { fit, loadKit, loadScenario } from "../../src/index.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { boardLine, couponKit } from "../support/boards.js";
import { caseKit } from "../support/cases.js";
import { expectNear, spaced } from "../support/numbers.js";
import { exportsOf, said } from "../support/results.js";

function expectFound({ fits, parameters }, key, truth, within) {
  const { value, interval } = parameters[key];
  expectNear(value / truth, 1, within);
  expect([fits, interval[0] < truth, truth < interval[1]]).toEqual([true, true, true]);
}

describe("the case", () => {
  test.each([
    ["rough-copper", []],
    ["solder-mask", ["fit.line.coating={ thickness: 20 um, permittivity: 3.8, lossTangent: 0.025 }"]],
  ])("%s gives its Dk within 0.5 %", async (name, set) => {
    const result = await fit(caseKit(name, set));
    expectFound(result, "substrate.permittivity", 3.5, 0.005);
    // Each case is one draw of the noise, so a second value is allowed three of its standard uncertainties.
    const { value, interval } = result.parameters["substrate.lossTangent"];
    expectNear(value, 0.004, (3 * (value - interval[0])) / 1.96);
    expect(interval[1] - interval[0]).toBeLessThan(0.001);
    expect(said(result)).toMatch(/^Dk at 10 GHz is 3\.\d+ ± [\d.]+(,| and) Df at 10 GHz is 0.00/);
    expect(said(result)).not.toMatch(/solder mask|taken as constant/);
  });

  test("solder-mask, fitted bare, says that a mask would bias Dk", async () => {
    const result = await fit(caseKit("solder-mask", ["fit.line.substrate.at=null"]));
    expect(presenterOf(result).findings(result).slice(0, 5).join()).toMatch(
      /solder mask, that would bias Dk.*Dk and Df are taken as constant across .* give substrate.at/,
    );
  });
});

const frequencies = spaced(0.5e9, 15e9, 30);

test("the block that zolab suggests runs as it is written, and follows a lossy board", async () => {
  const kit = couponKit(boardLine({ dc: 1 }), {}, { seed: 1, frequencies });
  const message = await fit(loadKit(kit)).catch((error) => error.message);
  const result = await fit(loadKit(kit, { set: [`fit=${/fit: (\{.*\})/.exec(message)[1]}`] }));
  expectFound(result, "skin", 45, 0.05);
  const [header, row] = exportsOf(result)
    ["values.csv"].split("\n")
    .map((line) => line.split(","));
  const { value, interval } = result.parameters.skin;
  expectNear(Number(row[header.indexOf("skin")]), value, 1e-9);
  expectNear(Number(row[header.indexOf("skin_u95")]), interval[1] - value, 1e-9);
});

test("an offset pair gives the Dk above it, and Huray's surface ratio", { tags: "thorough" }, async () => {
  const stackUp = (permittivity, surfaceRatio) => ({
    model: "stripline",
    width: "110 um",
    spacing: "150 um",
    thickness: "0.5 oz",
    metalResistivity: 1.72e-8,
    roughness: { model: "huray", radius: "0.5 um", surfaceRatio },
    substrate: { height: "100 um", permittivity: 3.4, lossTangent: 0.004, at: "1 GHz" },
    above: { height: "200 um", permittivity, lossTangent: 0.01, at: "1 GHz" },
  });
  const { model } = lineOf(loadScenario({ frequency: [1e9], line: stackUp(4.1, 1.5) }));
  const block = { line: stackUp(3.3, 1), vary: ["above.permittivity", "roughness.surfaceRatio"] };
  const kit = couponKit(
    { zo: (f) => model(f).zo, gamma: (f) => model(f).gamma },
    { fit: block },
    { seed: 2, frequencies },
  );
  const result = await fit(loadKit(kit));
  expectFound(result, "above.permittivity", 4.1, 0.005);
  expectFound(result, "roughness.surfaceRatio", 1.5, 0.1);
  expect(said(result)).toMatch(/^Dk above the strip at 1 GHz is 4.\d+ ± [\d.]+ and the roughness surface ratio is/);
});
