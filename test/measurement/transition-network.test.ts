/** The networks that a transition may be, against ABCD matrices and finite differences. */
import { expect, test } from "vitest";
import { whitenerOf } from "../../src/engine/matrices.js";
import { div, exp, mul, scale, sqrt, sub } from "../../src/math/complex.js";
import { cascadeOfPieces, slopesWithOuterStep } from "../../src/measurement/line/transition/cascade.js";
import { networkFrequencyAt, TransitionNetwork } from "../../src/measurement/line/transition/networks.js";
import { withTransitionEffect } from "../../src/measurement/line/transition-effect.js";
import { SourceList } from "../../src/uncertainty/sources.js";
import { intervalOf } from "../../src/uncertainty/summary.js";
import { chain, lineAbcd, scattering, series, shunt } from "../support/lab.js";
import { expectNear, randomNumbers, range, z } from "../support/numbers.js";

const ZO = z(1.3, -0.1);
const transformer = (ratio) => [div(z(1), sqrt(ratio)), z(0), z(0), sqrt(ratio)];
/** An ideal transformer makes the line's Zo look like the reference, so that S-parameters in 1 Ω are the box's. */
function boxOf(...parts) {
  const { s11, s12, s21, s22 } = scattering(chain(...parts, transformer(div(z(1), ZO))), z(1));
  return [s11, s22, mul(s12, s21)];
}
const PARTS = [series(z(0.02, 0.1)), shunt(z(0.01, 0.3)), lineAbcd(z(0.8), z(0.01, 1.1))];
const PIECES = [
  { z: z(0.02, 0.1), y: z(0) },
  { z: z(0), y: z(0.01, 0.3) },
  { z: scale(z(0.01, 1.1), 0.8), y: scale(z(0.01, 1.1), 1 / 0.8) },
];

test("pieces are a series element, a shunt element or a line", () => {
  for (const [at, value] of cascadeOfPieces(PIECES, ZO).box.entries()) expectNear(value, boxOf(...PARTS)[at], 1e-12);
});

test("a step in front of a box moves it as a transformer does", () => {
  const [above, below] = [1e-6, -1e-6].map((step) => boxOf(transformer(z(Math.exp(-step))), ...PARTS));
  for (const [at, slope] of slopesWithOuterStep(boxOf(...PARTS)).entries())
    expectNear(slope, scale(sub(above[at], below[at]), 1 / 2e-6), 1e-8);
});

test.each([0, 3])("the slopes of a network with %i launch pieces are its finite differences", (pieces) => {
  const network = new TransitionNetwork(pieces, 1.2, 0.4);
  const { mean, sigma } = network.firstPrior();
  const { normal } = randomNumbers(pieces);
  const values = Float64Array.from(mean, (value, at) => value + sigma[at] * normal());
  const point = networkFrequencyAt(0.7, z(0.03, 0.72));
  const { withValues, withZo } = network.boxAt(values, point, ZO).slopes();
  const expectSlopes = (slopes, boxAt) => {
    for (const [at, slope] of slopes.entries())
      expectNear(slope, scale(sub(boxAt(1e-6)[at], boxAt(-1e-6)[at]), 1 / 2e-6), 1e-7);
  };
  expect(withValues).toHaveLength(values.length);
  for (const [at, slopes] of withValues.entries())
    expectSlopes(slopes, (step) => network.boxAt(values.with(at, values[at] + step), point, ZO).box);
  expectSlopes(withZo, (step) => network.boxAt(values, point, mul(ZO, exp(z(step)))).box);
});

test("whitening undoes the factor that a covariance was made from", () => {
  const { normal } = randomNumbers(1);
  const size = 11;
  const factor = range(size).map((row) =>
    range(size).map((column) => (column < row ? normal() : column === row ? 2 : 0)),
  );
  const dot = (a, b) => a.reduce((total, entry, at) => total + entry * b[at], 0);
  const white = range(6).map(() => range(size).map(normal));
  const found = whitenerOf(factor.map((a) => Float64Array.from(factor, (b) => dot(a, b)))).whitened(
    white.map((vector) => Float64Array.from(factor, (row) => dot(row, vector))),
  );
  for (const [which, vector] of white.entries())
    for (const [at, entry] of vector.entries()) expectNear(found[which][at], entry, 1e-10);
});

// The 95 % quantiles of a folded normal distribution of unit sigma, from scipy.stats.foldnorm.
test.each([
  [0, 1.96],
  [1, 2.646],
  [2, 3.645],
  [10, 11.645],
])("a bias of %d sigmas gives the comparison a half-width of %d sigmas", (bias, quantile) => {
  const list = new SourceList();
  const zo = list.complex("noise").complexError(0.6 * 0.05, z(50));
  const ofComparison = { transition: list.complex("transition"), load: list.real("referenceInductance") };
  const effect = { mean: z(bias / 1000), sigma: z(0.8 / 1000, 0), ofLoad: 0 };
  const ratio = (intervalOf(withTransitionEffect(zo, effect, { ofComparison })).re[1] - 50) / 0.05 / quantile;
  expect([ratio > 0.9999, ratio < 1.03]).toEqual([true, true]);
});
