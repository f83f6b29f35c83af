/** The whole 95 % band of each quantity, from its parts. docs/extract.md gives the reasons for each. */

import { mean } from "simple-statistics";
import { indices, isPresent, keysOf, largest, recordOf, remembered } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import type { EstimatorId } from "../../estimators/index.js";
import { ESTIMATORS } from "../../estimators/index.js";
import type { Named } from "../../experiment/simulate.js";
import { angular } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs, absSquared, complex, div, mul, PARTS, scale, square, sub, ZERO } from "../../math/complex.js";
import { NORMAL_95, student95 } from "../../math/coverage.js";
import { excessOver, neighbourRms } from "../../math/smoothing.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Calibrated } from "./evidence.js";
import { FEWEST_FOR_JACKKNIFE } from "./jackknife.js";
import type { Quantity } from "./quantities.js";
import { quantitiesAt } from "./quantities.js";
import type { BudgetPart, ComplexInterval, Estimate, ExtractPoint } from "./result.js";
import { BUDGET_PARTS } from "./result.js";
import type { Simulated } from "./scatter.js";
import { WIDEST_BAND } from "./trust.js";

/** Neighbours over which a part that the data show only roughly is taken as an RMS. */
const SMOOTHED = 11;
/** A jackknife dips where the errors of the lines happen to align, and is held up by this many neighbours. */
const NEAREST = 5;
/** Noise alone leaves such an RMS within this many times its own size, nineteen times in twenty. */
const CLEAR_OF_NOISE = 1.25;
/** Two standard errors of a pooled sigma. */
const POOLING_DOUBT = 1.1;
/** To leading order the two one-sided models bracket any pad of positive L and C. A tenth more allows for the next order. */
const TRANSITION_MARGIN = 1.1;
/** Three lines cannot hide contact errors of more than this many times their residual. Past that, the transitions differ by design. */
const MOST_HIDDEN = 3;

/**
 * A contact's slip is reactive, and each line has two. All of that goes into the line's phase, where noise of the same
 * sigma puts an eighth of the variance.
 */
const SLIP_IN_PHASE = Math.sqrt(8);

/**
 * A line that seems too long may instead have more C than the others, which moves Zo by the same fraction. Where the
 * data cannot tell the two causes apart, each gets half of the variance.
 */
export const EITHER_CAUSE = Math.SQRT1_2;

const STUDENT_95: number[] = [];

function coverageFactor(freedom: number): number {
  STUDENT_95[freedom] ??= student95(freedom);
  return STUDENT_95[freedom];
}

type Sizes = Named<Quantity, Complex>;

const halfWidth = (scatter: ComplexInterval | undefined, part: "re" | "im"): number =>
  scatter ? (scatter[part][1] - scatter[part][0]) / 2 : 0;

/** What a change of the comparison estimate does to each quantity, to first order. */
function following(change: Complex, { gamma, comparison }: Sizes, rlgcFrom: EstimatorId | null): Sizes {
  const ofZo = recordOf(
    ESTIMATORS.filter(({ needs }) => needs.includes("boxes")).map(({ id }) => id),
    () => change,
  );
  if (!gamma || !comparison || rlgcFrom !== "comparison") return ofZo;
  return { ...ofZo, series: mul(gamma, change), shunt: div(mul(gamma, change), square(comparison)) };
}

/** Each quantity's parts as an RMS over the neighbours at which it is known, allowing for how much the kit magnifies each. */
function smoothed(
  sizesAt: (at: number) => Sizes | undefined,
  magnifications: number[],
  count: number,
): (at: number) => Sizes {
  // A long sweep has room for columns of numbers, but not for an object for each value.
  const columns = new Map<Quantity, Float64Array[]>();
  for (const [at, magnification] of magnifications.entries()) {
    for (const [key, size] of Object.entries(sizesAt(at) ?? {}) as [Quantity, Complex | undefined][]) {
      const [re, im, known] = remembered(columns, key, () =>
        indices(3).map(() => new Float64Array(magnifications.length)),
      );
      if (size) [re[at], im[at], known[at]] = [size.re / magnification, size.im / magnification, 1];
    }
  }
  for (const [re, im, known] of columns.values()) {
    for (const part of [re, im]) {
      const values = Array.from(part, (value, at) => (known[at] ? value : undefined));
      part.set(neighbourRms(values, count).map((value) => value ?? 0));
    }
  }
  return (at) =>
    Object.fromEntries(
      [...columns].map(([key, [re, im]]) => [key, scale(complex(re[at], im[at]), magnifications[at])]),
    );
}

const atLeast = (sizes: Sizes, least: Sizes): Sizes =>
  recordOf(keysOf(sizes), (key) => {
    const [own, other] = [sizes[key] as Complex, least[key] ?? ZERO];
    return complex(Math.max(own.re, other.re), Math.max(own.im, other.im));
  });

/** How far each quantity is from its value under the farther of the one-sided transition models. */
function transitionReach({ transitions }: ExtractPoint, values: Sizes, rlgcFrom: EstimatorId | null): Sizes {
  const { comparison } = values;
  const ends = [transitions?.["shunt-series"], transitions?.["series-shunt"]].filter(isPresent);
  if (!comparison || ends.length === 0) return {};
  const changes = ends.map((end) => following(sub(end, comparison), values, rlgcFrom));
  return recordOf(keysOf(changes[0]), (key) => {
    const own = changes.map((change) => change[key] as Complex);
    // What is real to first order need not be so to the second.
    const second = largest(own.map(absSquared)) / abs(values[key] ?? comparison);
    const reach = (part: "re" | "im"): number =>
      TRANSITION_MARGIN * Math.max(second, largest(own.map((change) => Math.abs(change[part]))));
    return complex(reach("re"), reach("im"));
  });
}

interface Makings {
  simulated: Simulated;
  lines: number;
  /** The sigma of the instrument's noise, and the larger one that would explain the residuals. */
  noise: number;
  residual: number;
  /** With few lines the fit absorbs contact errors, and only the unlikeness of the two sides still shows their sigma. */
  slip: number;
  /** The share of the residuals' variance that is not the instrument's. */
  ownShare: number;
  jackknife: Sizes;
  gap: Sizes;
  transition: Sizes;
  reference: Sizes;
  /** What a declared error of the lengths would do if it were a difference between the lines. */
  unlike: Sizes;
}

/** Each part counts only what the ones before it do not explain. */
function budgetOf(key: Quantity, part: "re" | "im", makings: Makings): Record<BudgetPart, number> {
  const size = (sizes: Sizes): number => Math.abs(sizes[key]?.[part] ?? 0);
  const perNoise = halfWidth(makings.simulated.perNoise[key], part);
  const [noise, declared] = [perNoise * makings.noise, halfWidth(makings.simulated.declared?.[key], part)];
  const { lines } = makings;
  // γ rests on one number from each line, and Zo on four.
  const ofGamma = key === "gamma" || key === "ereff";
  const byLeavingOut =
    (ofGamma ? coverageFactor(lines - 1) : NORMAL_95) * size(makings.jackknife) * Math.sqrt(makings.ownShare);
  const shown = Math.max(excessOver(perNoise * makings.residual, noise), byLeavingOut);
  const inPhase = key === "gamma" ? part === "im" : key === "ereff" && part === "re";
  const slipped = (inPhase ? SLIP_IN_PHASE : 1) * perNoise * excessOver(makings.slip, CLEAR_OF_NOISE * makings.noise);
  // The gap between two independent sides has twice the standard deviation of their mean, and so is as large as its
  // band. Without a jackknife beside it, it is all that is known of only a few contacts.
  const fewContacts = lines < FEWEST_FOR_JACKKNIFE ? coverageFactor(2 * lines) / NORMAL_95 : 1;
  return {
    noise,
    scatter: Math.hypot(Math.max(excessOver(shown, declared), slipped), size(makings.unlike)),
    sides: fewContacts * excessOver(size(makings.gap), CLEAR_OF_NOISE * noise),
    transition: size(makings.transition),
    declared,
    reference: size(makings.reference),
  };
}

/** An estimate departs from the truth as a trial does from the estimate, so a skewed scatter is mirrored. */
function bandOf(key: Quantity, value: Complex | undefined, makings: Makings): ComplexInterval | null {
  const { perNoise, declared } = makings.simulated;
  if (!value || !perNoise[key] || (declared && !declared[key])) return null;
  const interval = recordOf(PARTS, (part): Interval => {
    const half = Math.hypot(...Object.values(budgetOf(key, part, makings)));
    const centre = value[part] - mean(declared?.[key]?.[part] ?? [0]);
    return [centre - half, centre + half];
  });
  return [...interval.re, ...interval.im].every(Number.isFinite) ? interval : null;
}

function withBands(point: ExtractPoint, values: Sizes, makings: Makings): ExtractPoint {
  const band = (key: Quantity): ComplexInterval | null => bandOf(key, values[key], makings);
  const [series, shunt, omega] = [band("series"), band("shunt"), angular(point.frequency)];
  const perOmega = ([low, high]: Interval): Interval => [low / omega, high / omega];
  const [re, im] = PARTS.map((part) => budgetOf("comparison", part, makings));
  return {
    ...point,
    estimators: recordOf(keysOf(point.estimators), (id) => ({
      ...(point.estimators[id] as Estimate),
      interval: band(id),
    })),
    gammaInterval: band("gamma"),
    ereffInterval: band("ereff"),
    rlgcInterval: series && shunt && { r: series.re, l: perOmega(series.im), g: shunt.re, c: perOmega(shunt.im) },
    budget: band("comparison") && recordOf(BUDGET_PARTS, (name) => complex(re[name], im[name])),
  };
}

/** Gives each of the calibration's points its bands, in place. */
export async function addBands(
  kit: Kit,
  { points, evidence, rlgcFrom }: Calibrated,
  simulatedAt: (at: number) => Simulated | undefined,
  pause: () => Promise<void>,
): Promise<void> {
  const valuesAt = (at: number): Sizes => quantitiesAt(points[at], rlgcFrom);
  // A point that is lost already must not widen the bands of its neighbours.
  const sound = points.map((point, at) => {
    const values = valuesAt(at);
    const reach = transitionReach(point, values, rlgcFrom).comparison ?? ZERO;
    return Boolean(point.estimators.comparison?.trusted) && abs(reach) < WIDEST_BAND * abs(values.comparison ?? ZERO);
  });
  const magnifications = points.map(({ normalizedDeviation }) => normalizedDeviation ?? 1);
  const gapOf = (own: Sizes): Sizes =>
    own.comparisonA && own.comparisonB ? following(sub(own.comparisonA, own.comparisonB), own, rlgcFrom) : {};
  await pause();
  const gapAt = smoothed((at) => (sound[at] ? gapOf(valuesAt(at)) : undefined), magnifications, SMOOTHED);
  await pause();
  const jackknifeAt = smoothed((at) => (sound[at] ? evidence[at]?.jackknife : undefined), magnifications, NEAREST);
  const slips = neighbourRms(
    evidence.map((own, at) => (points[at].gammaTrusted ? own?.sideSlip : undefined)),
    SMOOTHED,
  );
  for (const [at, point] of points.entries()) {
    await pause();
    const [own, scatter, values] = [evidence[at], simulatedAt(at), valuesAt(at)];
    if (!own || !scatter) continue;
    const { comparison } = values;
    const { instrument, residual } = own.noises;
    const noise = kit.noise ?? instrument;
    const ofReference = point.reference ? (NORMAL_95 * kit.referenceSigma) / abs(point.reference) : 0;
    const ofUnlike = own.jackknife
      ? 0
      : (NORMAL_95 * EITHER_CAUSE * Math.hypot(kit.lengthSigma, Math.SQRT2 * kit.placement)) /
        largest(own.used.map((line) => Math.abs(kit.lines[line].length)));
    const fraction = (size: number): Sizes => (comparison ? following(scale(comparison, size), values, rlgcFrom) : {});
    points[at] = withBands(point, values, {
      simulated: scatter,
      noise,
      residual,
      slip: own.jackknife ? 0 : Math.min(slips[at] ?? 0, own.used.length > 2 ? MOST_HIDDEN * residual : Infinity),
      lines: own.used.length,
      ownShare: residual > 0 ? 1 - Math.min(1, (POOLING_DOUBT * noise) / residual) ** 2 : 0,
      jackknife: own.jackknife && sound[at] ? atLeast(own.jackknife, jackknifeAt(at)) : (own.jackknife ?? {}),
      gap: sound[at] ? gapAt(at) : gapOf(values),
      transition: transitionReach(point, values, rlgcFrom),
      reference: fraction(ofReference),
      unlike: fraction(ofUnlike),
    });
  }
}
