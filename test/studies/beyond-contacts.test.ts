/** Errors that no contact explains. Each must be inside the interval and named, and never named on a kit without it. */
import { mean } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { extract } from "../../src/index.js";
import { add, mul } from "../../src/math/complex.js";
import { caseKit, truthOf } from "../support/cases.js";
import {
  CAUSAL_LINE,
  chain,
  extractKit,
  halfWidth,
  holds,
  lineAbcd,
  measureKit,
  randomContacts,
  series,
  shunt,
  symmetricPad,
} from "../support/lab.js";
import { expectNear, range, size, spaced, z } from "../support/numbers.js";
import { said } from "../support/results.js";

const jw = (f, value) => z(0, 2 * Math.PI * f * value);
const SMALL_CONTACTS = { capacitance: 0.05e-15, inductance: 0.1e-12, placement: 0.3e-6 };
const TWO_LINES = [0.15e-3, 1.1e-3];
const FOUR_LINES = [0.15e-3, 0.55e-3, 1.5e-3, 3.7e-3];

const labOf = (lengths, more = {}, seed = 1) =>
  measureKit({
    frequencies: spaced(2e9, 56e9, 46),
    lengths,
    ...CAUSAL_LINE,
    padA: symmetricPad(16e-15, 5e-12),
    noise: 1e-4,
    seed,
    contact: randomContacts(seed, SMALL_CONTACTS).contact,
    ...more,
  });
const extracted = (lab, kit = {}) =>
  extractKit(lab, { trials: 1, ...(lab.lengths.length < 3 ? { lengthSigma: 1e-6 } : {}), ...kit });

const READINGS = {
  gamma: (point) => [point.gammaTrusted, point.gammaInterval, "gamma"],
  comparison: ({ estimators: { comparison } }) => [comparison.trusted, comparison.interval, "zo"],
  zo: (point) => [point.zoTrusted, point.zoInterval, "zo"],
};

/** Both parts must hold at once, which two independent 95 % intervals do at 90 % of the points. */
function expectHeld({ points }, truthAt = (point, key) => CAUSAL_LINE[key](point.frequency)) {
  for (const [name, read] of Object.entries(READINGS)) {
    const held = points.flatMap((point, at) => {
      const [isTrusted, interval, key] = read(point);
      return isTrusted ? [Number(holds(interval, truthAt(point, key, at)))] : [];
    });
    expect(held.length, name).toBeGreaterThan(points.length / 2);
    expect(mean(held), name).toBeGreaterThanOrEqual(0.9 - 2 * Math.sqrt(0.09 / held.length));
  }
}

const NAMED = /crosstalk|drifted|inductance than|longer than the other/;

test.each(range(4))("an ordinary kit is told of none of them (seed %i)", async (seed) => {
  const { contact } = randomContacts(seed, { capacitance: 0.4e-15, inductance: 0.3e-12, placement: 2e-6 });
  const result = await extracted(labOf(seed % 2 ? TWO_LINES : FOUR_LINES, { contact }, seed), {
    ...(seed > 1 ? { reflect: undefined } : {}),
  });
  expect(result.warnings.join()).not.toMatch(NAMED);
  expect(Object.keys(result.bench.sizes).join()).not.toMatch(/crosstalk|drift/i);
});

describe("crosstalk", () => {
  /** −36 dB at the top. `shares` are those of each line and then of the reflect. */
  const leaking = (shares) => (name, f, s) => {
    const leak = mul(shares[name === "reflect" ? shares.length - 1 : Number(name.slice(4))], z(0, (0.016 * f) / 56e9));
    return { ...s, s12: add(s.s12, leak), s21: add(s.s21, leak) };
  };

  test.each([
    ["the same on every standard", [z(1), z(1), z(1)]],
    ["falling with the length", [z(1), z(0.14), z(1)]],
    ["in another phase on the lines", [z(0, -0.6), z(0.3, 0.3), z(1)]],
  ])("on two lines, %s, is inside the intervals and named", async (_, shares) => {
    const result = await extracted(labOf(TWO_LINES, { alter: leaking(shares) }));
    expectHeld(result);
    expect(result.warnings.join()).toMatch(/crosstalk between the probes, of up to −36 dB/);
    // Two whole leaks in opposite phase would move α by 2·0.016/Δl, and no 95 % interval needs more than half as much again.
    expect(halfWidth(result.points.at(-1).gammaInterval.re)).toBeLessThan((3 * 0.016) / 0.95e-3);
  });

  test("is measured and removed by four lines", async () => {
    const [result, clean] = [
      await extracted(labOf(FOUR_LINES, { alter: leaking(range(5).map(() => z(1))) })),
      await extracted(labOf(FOUR_LINES)),
    ];
    expectHeld(result);
    const widthOf = ({ points }) => halfWidth(points.at(-1).gammaInterval.re);
    expect(widthOf(result)).toBeLessThan(2 * widthOf(clean));
  });

  test("makes ε_eff seem to rise, which the smooth Zo must not take for dispersion", async () => {
    const frequencies = spaced(1e9, 67e9, 45);
    const [leaky, clean] = await Promise.all(
      [z(1), z(0)].map((share) =>
        extracted(labOf([0.2e-3, 0.9e-3], { frequencies, alter: leaking([share, share, z(1)]) })),
      ),
    );
    const [after, before] = [leaky.points.at(-1), clean.points.at(-1)];
    const rise = after.ereff.re / before.ereff.re - 1;
    expect(rise).toBeGreaterThan(0.01);
    // Given to L, three quarters of that rise would go into R + jωL, and γ's own half would take only part of it out.
    expect(Math.abs(after.zo.re / before.zo.re - 1)).toBeLessThan(0.25 * rise);
  });
});

describe("drift", () => {
  const drifting = (delays) => {
    const { contact } = randomContacts(1, SMALL_CONTACTS);
    return (standard, side, pad) => (f) =>
      chain(lineAbcd(z(50), jw(f, delays[standard]?.[side] ?? 0)), contact(standard, side, pad)(f));
  };

  test.each([
    [TWO_LINES, { 1: [0, 0.15e-12] }, "line1.s2p", 150],
    [TWO_LINES, { 1: [-0.25e-12, 0] }, "line1.s2p", 250],
    [FOUR_LINES, { 2: [0.12e-12, 0] }, "line2.s2p", 120],
  ])("on lines of %j, by %j, is inside the intervals and named", async (lengths, delays, name, femtoseconds) => {
    const result = await extracted(labOf(lengths, { contact: drifting(delays) }));
    expectHeld(result);
    const [, file, stated] = /S22 of (\S+) differ .* drifted by (\d+) fs/.exec(result.warnings.join());
    expect(file).toBe(name);
    expectNear(Number(stated), femtoseconds, 0.15 * femtoseconds);
    // The whole drift, unseen, would move β by ω·τ/Δl.
    const unseen = (2 * Math.PI * 56e9 * femtoseconds * 1e-15) / (lengths.at(-1) - lengths[0]);
    expect(halfWidth(result.points.at(-1).gammaInterval.im)).toBeLessThan(3 * unseen);
  });

  test("on a short thru looks just like a contact, and the result says that it cannot tell", async () => {
    const { warnings } = await extracted(labOf(TWO_LINES, { contact: drifting({ 0: [-0.2e-12, 0] }) }));
    expect(warnings.join()).toMatch(/line0.s2p differ, which .* A drift of (19|20|21)0 fs .* cannot tell which/);
  });

  test("is not what a large contact capacitance is called", async () => {
    const { contact, draws } = randomContacts(1, SMALL_CONTACTS);
    draws[1][0].c = 2e-15;
    expect((await extracted(labOf(TWO_LINES, { contact }))).warnings.join()).not.toMatch(/drift/);
  });
});

describe("a pad", () => {
  const withPad = (outer, inductance, inner) =>
    extracted(
      labOf(FOUR_LINES, { padA: (f) => chain(shunt(jw(f, outer)), series(jw(f, inductance)), shunt(jw(f, inner))) }),
    );

  test.each([
    [-14e-15, 12e-12, 8e-15],
    [-10e-15, 15e-12, 10e-15],
    [9e-15, 14e-12, -15e-15],
  ])("of %d F, %d H and %d F is inside the intervals", async (outer, inductance, inner) => {
    const result = await withPad(outer, inductance, inner);
    expectHeld(result);
    // To second order the comparison is off by ω²·L·(outer − inner).
    const error = (2 * Math.PI * 56e9) ** 2 * inductance * (outer - inner);
    const top = result.points.at(-1);
    expect(halfWidth(top.zoInterval.re) / size(top.zo)).toBeLessThan(Math.abs(error) / 3);
  });
});

describe("an inductance of the first calibration's load", () => {
  /** The data are referred to 50 Ω + jωL, and their files say 50 Ω. */
  function withLoad(inductance) {
    const byPoint = spaced(2e9, 56e9, 46).map((f, seed) =>
      labOf(FOUR_LINES, { frequencies: [f], reference: add(z(50), jw(f, inductance)), seed }),
    );
    return {
      lengths: FOUR_LINES,
      lines: FOUR_LINES.map((_, line) => byPoint.flatMap(({ lines }) => lines[line])),
      reflect: byPoint.flatMap(({ reflect }) => reflect),
    };
  }

  test("is a source of the size that the kit file gives", async () => {
    const result = await extracted(withLoad(-5e-12), { referenceInductanceSigma: "4 pH" });
    expectHeld(result);
    const { budget, estimators } = result.points.at(-1);
    const expected = (1.96 * 2 * Math.PI * 56e9 * 4e-12 * size(estimators.comparison.zo)) / 50;
    expectNear(size(budget.reference), expected, 1e-3 * expected);
    expect([result.warnings.join(), said(result)].join()).not.toMatch(/referenceInductanceSigma/);
  });

  test.each([
    [5e-12, "more"],
    [-5e-12, "less"],
  ])("of %d H is found and named if it is not given", async (inductance, direction) => {
    const result = await extracted(withLoad(inductance));
    expectHeld(result);
    const [, stated] = new RegExp(`load had ([\\d.]+) pH ${direction} inductance`).exec(result.warnings.join());
    expectNear(Number(stated), 5, 0.5);
  });

  test("is said to be outside the intervals otherwise", async () =>
    expect(said(await extracted(labOf(FOUR_LINES)))).toMatch(/Outside the intervals.*referenceInductanceSigma/));
});

test.each([
  ["drift-two-lines", [], /drifted by 100 fs/],
  ["crosstalk-two-lines", [], /crosstalk between the probes, of up to −40 dB/],
  ["negative-pad-c", [], /^$/],
  ["load-inductance", ["referenceInductanceSigma=3 pH"], /^(?!.*inductance than)/],
])("the case %s is inside its intervals", async (name, set, warning) => {
  const [result, truth] = [await extract(caseKit(name, set)), truthOf(name)];
  expectHeld(result, (_, key, at) => truth[at][key]);
  expect(result.warnings.join()).toMatch(warning);
  expect(result.rlgcFrom).toBe("broadband");
});
