import { join } from "node:path";
import { median, rootMeanSquare } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { design, extract, loadKit, loadScenario, rehearse, run, synth } from "../../src/index.js";
import { briefOf } from "../../src/report/brief.js";
import { coverageOf } from "../../src/studies/rehearse/statistics.js";
import { folderWith } from "../support/files.js";
import { halfWidth } from "../support/lab.js";
import { expectNear, range, relative, size, worst } from "../support/numbers.js";
import { hasPublicData, publicDataInput } from "../support/public-data.js";
import { exportsOf, said } from "../support/results.js";

const station = (...set) => loadScenario("probe-station", { set });
const SMALL = ["frequency.points=20", "kit.lengths=[200um, 700um, 2mm]", "line.length=2mm"];

describe("six lines with contacts of 0.3 fF and 1 pH, and probes within 2 µm", async () => {
  const KITS = 40;
  const result = await rehearse(station(`rehearse.kits=${KITS}`, "frequency.points=37"));
  const worstOf = (method) => worst(result.points.map((point) => point[method].zo.rms));

  test("give a Zo with under half the error of the paper's method, inside its intervals", () => {
    expect(worstOf("fitted")).toBeLessThan(worstOf("plain") / 2);
    for (const quantity of ["zo", "gamma"]) expect(result.coverage[quantity].held).toBeGreaterThan(0.85);
    expect(median(result.points.map(({ fitted }) => fitted.gamma.halfWidth / fitted.gamma.p95))).toBeLessThan(2);
    // Zo's interval allows for any pad, which this plain one does not use up. So its size is checked, and not its ratio.
    expect(said(result)).toMatch(/^Expect extract to quote Zo to about ±0\.0\d+ %/);
    expect(said(result)).not.toMatch(/do not hold|do not trust|fail too often|only loosely|times the real/);
  });

  test("give the paper's method the error that run finds for it", async () => {
    const { points } = await run(loadScenario(result.scenario));
    const ratios = points.map(
      ({ estimators }, at) => result.points[at].plain.zo.rms / estimators.comparison.monteCarlo.rms,
    );
    expectNear(median(ratios), 1, 3 / Math.sqrt(2 * KITS));
  });

  test("warn only if some kits get a far wider interval, and keep each answer among the findings shown", () => {
    expect(said(result)).not.toMatch(/One kit in ten/);
    const uneven = structuredClone(result);
    for (const { fitted } of uneven.points) fitted.zo.halfWidthP90 = 0.005;
    const { findings } = briefOf(uneven, presenterOf(uneven));
    expect(findings.join(" ")).toMatch(/One kit in ten gets ±0\.5 % or wider.*hold the truth.*can come out worse/);
  });

  test("name what the simulation leaves out, and only that", () => {
    expect(said(result)).toMatch(/leaves out the first calibration's errors, drift.*could add lines that differ/);
    expect(said(result)).not.toMatch(/kit\.contact|kit\.noise|kit\.placement/);
  });
});

test("each kit is the one that synth writes for its seed, extracted with no size declared", {
  tags: "thorough",
}, async () => {
  const result = await rehearse(station(...SMALL, "rehearse.kits=3"));
  const truth = (await run(station(...SMALL, "trials=1"))).points[12];
  const points = async (more) =>
    Promise.all(
      result.seeds.map(async (seed) => {
        const { lines, reflect } = loadKit(
          join(folderWith((await synth(station(...SMALL, `seed=${seed}`))).files), "kit.yaml"),
        );
        return (await extract(loadKit({ lines, reflect, ...more }))).points[12];
      }),
    );
  const [quoted, plain, { fitted, plain: rehearsedPlain }] = [
    await points({}),
    await points({ fitContacts: false }),
    result.points[12],
  ];
  expectNear(fitted.zo.rms, rootMeanSquare(quoted.map(({ zo }) => relative(zo, truth.zo))), 1e-9);
  expectNear(fitted.gamma.rms, rootMeanSquare(quoted.map(({ gamma }) => relative(gamma, truth.gamma))), 1e-9);
  const widths = quoted.map(({ zoInterval: { re, im } }) => Math.max(halfWidth(re), halfWidth(im)) / size(truth.zo));
  expectNear(fitted.zo.halfWidth, median(widths), 1e-9);
  expectNear(
    rehearsedPlain.zo.rms,
    rootMeanSquare(plain.map(({ estimators }) => relative(estimators.comparison.zo, truth.zo))),
    1e-9,
  );
  expect(said(result)).toMatch(/3 kits test that only loosely/);
});

test("the result is the same on any number of workers, and another seed shares no kit", {
  tags: "thorough",
}, async () => {
  const scenario = station(...SMALL, "rehearse.kits=4");
  const [one, two] = [await rehearse(scenario, { workers: 1 }), await rehearse(scenario, { workers: 2 })];
  expect(JSON.stringify(one)).toBe(JSON.stringify(two));
  const other = await rehearse(station(...SMALL, "rehearse.kits=4", "seed=2"));
  expect(new Set([...one.seeds, ...other.seeds]).size).toBe(8);
});

test("it reports its progress, and stops on a signal", async () => {
  const [controller, seen] = [new AbortController(), []];
  const onProgress = ({ fraction }) => {
    if (seen.push(fraction) > 2) controller.abort();
  };
  await expect(rehearse(station("rehearse.kits=2000"), { signal: controller.signal, onProgress })).rejects.toThrow(
    /abort/i,
  );
  expect(seen.at(-1)).toBeLessThan(0.1);
});

test("intervals that cannot hold an asymmetry which both transitions share are said not to", async () => {
  const result = await rehearse(station(...SMALL, "rehearse.kits=10", "discontinuities.a.e11=0.02"));
  expect([result.coverage.zo.holds, result.coverage.gamma.holds]).toEqual([false, true]);
  expect(said(result)).toMatch(/intervals of Zo do not hold: they have the truth only \d+ % of the time/);
  expect(said(result)).not.toMatch(/of the time for Zo/);
});

test.each([
  [10, 8, true],
  [10, 7, false],
  [100, 89, true],
  [100, 88, false],
])("of %i kits, %i that hold are within three standard errors of 95 %%: %s", (kits, holding, holds) => {
  const outcomes = range(kits).map((kit) =>
    range(5).map(() => ({ interval: { holds: { re: true, im: kit < holding } } })),
  );
  expect(coverageOf(outcomes)).toMatchObject({ held: holding / kits, holds });
});

test("it says where a weak kit will not be trusted, and why", async () => {
  const set = ["frequency={ start: 0.02 GHz, stop: 20 GHz, points: 20, spacing: log }", "kit.lengths=[200um, 3mm]"];
  const result = await rehearse(station(...set, "kit.noise=2e-3", "rehearse.kits=4"));
  expect([result.points[0].fitted.gamma.trusted, result.points.at(-1).fitted.gamma.trusted]).toEqual([0, 1]);
  expect(said(result)).toMatch(
    /Up to 100 % of the kits do not trust γ and Zo at 20 .* mostly because its interval is wider/,
  );
});

test("the paper's method is not scored where it distrusts itself", async () => {
  const result = await rehearse(station("frequency.points=28", "kit.lengths=[200um, 1200um]", "rehearse.kits=4"));
  const errorsWhere = (isTrusted) =>
    result.points.filter(({ plain }) => plain.zo.trusted >= 0.9 === isTrusted).map(({ plain }) => plain.zo.rms);
  const shown = Number.parseFloat(presenterOf(result).keyFigures(result)[3].value) / 100;
  expectNear(shown / worst(errorsWhere(true)), 1, 0.05);
  expect(worst(errorsWhere(false))).toBeGreaterThan(1.2 * shown);
});

describe("the scenario that extract writes", () => {
  const scenarioOf = (result, ...set) => loadScenario(join(folderWith(exportsOf(result)), "scenario.yaml"), { set });
  const widthRatios = (rehearsal, measured, quantity) =>
    rehearsal.points.map(({ frequency, fitted }) => {
      const point = measured.points.find((one) => one.frequency === frequency);
      const { re, im } = point[`${quantity}Interval`];
      return fitted[quantity].halfWidth / (Math.max(halfWidth(re), halfWidth(im)) / size(point[quantity]));
    });

  test("has the sizes of the bench that was measured, though its kit file gave none", async () => {
    const { lines, reflect } = loadKit(
      join(folderWith((await synth(station("kit.contact.resistance=0.1"))).files), "kit.yaml"),
    );
    const { kit } = scenarioOf(await extract(loadKit({ lines, reflect })));
    // A sigma from ten contacts has a standard error of 22 % in its logarithm, and one from five lines has 32 %.
    for (const [found, truth, error] of [
      [kit.contact.capacitance, 0.3e-15, 0.22],
      [kit.contact.inductance, 1e-12, 0.22],
      [kit.contact.resistance, 0.1, 0.22],
      [kit.placement, 2e-6, 0.32],
      [kit.noise, 3e-4, 0.02],
    ])
      expectNear(Math.log(found / truth), 0, 2.5 * error);
    expect(kit.mismatch.cScale).toBeLessThan(0.002);
  });

  test("says which sizes were declared, and which the data only bound", async () => {
    const kit = loadKit(join(folderWith((await synth(station())).files), "kit.yaml"));
    const head = exportsOf(await extract(kit))["scenario.yaml"];
    expect(head).toMatch(/declared them, and were not fitted: .*placement/);
    expect(head).toMatch(/upper limit of these.*permittivity/);
  });

  test.skipIf(!hasPublicData)(
    "gives the Cascade kit's own intervals, within a factor of two, when it is rehearsed",
    { tags: "thorough" },
    async () => {
      const measured = await extract(loadKit(publicDataInput("cascade-kit.yaml")));
      const rehearsal = await rehearse(scenarioOf(measured, "rehearse.kits=3"));
      for (const quantity of ["zo", "gamma"])
        expectNear(Math.log2(median(widthRatios(rehearsal, measured, quantity))), 0, 1);
      expect(said(rehearsal)).toMatch(
        /first calibration's errors \(beyond any that the transitions' files hold\), drift/,
      );
    },
  );
});

test("a design with contacts is confirmed with and without their fit, and any design says what its merit leaves out", {
  tags: "thorough",
}, async () => {
  const set = [
    "frequency.points=19",
    "design={ lines: 4, thru: 200um, maxLength: 3mm, grid: 200um }",
    "kit.lengths=null",
  ];
  const [result, plain] = [await design(station(...set)), await design(station(...set, "kit.contact=null"))];
  const [{ lengths, worstRms, fitted }] = result.confirmation;
  const rehearsal = await rehearse(station(...set, `kit.lengths=[${lengths}]`, "rehearse.kits=20"));
  expectNear(fitted.worstRms, worst(rehearsal.points.map((point) => point.fitted.zo.rms)), 1e-12);
  expect(fitted.worstRms).toBeLessThan(worstRms);
  expect(said(result)).toMatch(/and a plain TRL, expect.*With the contacts fitted.*It leaves out contacts/s);
  expect(presenterOf(result).tables(result)[1].title).toMatch(/without and with the contacts fitted/);
  expect([plain.confirmation[0].fitted, said(plain)]).toEqual([
    undefined,
    expect.not.stringMatching(/fitted|plain TRL/),
  ]);
  expect(said(plain)).toMatch(/It leaves out contacts.*Add kit.contact/);
});

test.each([
  [["kit=null"], /kit is missing, and a rehearsal measures one\. Add .*kit: \{ lengths: .*contact: /],
  [["kit.lengths=null"], /kit.lengths is missing.*zolab design/],
  [["kit={ lengths: [0, 1mm] }", "discontinuities={}"], /has no random error/],
  [["rehearse.kits=10000", "frequency.points=300"], /over the limit of 2,000,000/],
])("%j is refused, with what to do", (set, message) => expect(rehearse(station(...set))).rejects.toThrow(message));
