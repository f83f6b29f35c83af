/** 95 % bands on an extraction, by repeating the whole calibration in simulation around the extracted line. */

import { keysOf, largest, recordOf, smallest } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import { estimatorOf } from "../../estimators/index.js";
import type { StudyOptions } from "../../execution/task.js";
import type { Experiment, ExperimentPoint } from "../../experiment/experiment.js";
import { costOf } from "../../experiment/experiment.js";
import { overFrequencies } from "../../experiment/partition.js";
import type { SourceName } from "../../experiment/random-sources.js";
import { inputName, NO_SOURCE, RandomSources } from "../../experiment/random-sources.js";
import { angular } from "../../lines/line.js";
import { type Complex, complex, ZERO } from "../../math/complex.js";
import { bracket } from "../../math/grid.js";
import type { Side } from "../../network/two-port.js";
import { ELEMENTS, SIDES } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { requireAffordable } from "../trials.js";
import { leadingEstimator } from "./estimates.js";
import type { ComplexInterval, ExtractPoint } from "./result.js";
import { type Extracted, type Scatter, scatterTask } from "./scatter.js";

function experimentOf(kit: Kit, points: ExperimentPoint[]): Experiment {
  const sources = new RandomSources();
  // Each point carries its own noise, which replaces this size.
  sources.addKit({ ...kit, noise: kit.noise ?? 1 });
  const asymmetry = (side: Side): SourceName =>
    sources.add({ name: inputName(side, "e11"), shape: "normal", size: kit.asymmetry, step: 0, ofTransition: true });
  const lengths = kit.lines.map(({ length }) => length);
  return {
    points,
    length: largest(lengths),
    sides: recordOf(SIDES, (side) => ({
      deviations: recordOf(ELEMENTS, (key) => ({ mean: ZERO, source: key === "e11" ? asymmetry(side) : NO_SOURCE })),
      ladder: [],
    })),
    transition: kit.transition,
    kit: { lengths, reflect: kit.reflect?.type ?? "short" },
    load: kit.resistor && { ...sources.addLoad(kit.resistor), side: SIDES[kit.resistor.port - 1] },
    priors: sources.addPriors(kit),
    sources: sources.byName,
    seed: kit.seed,
    spread: 1,
    transitionScale: 1,
  };
}

/**
 * On a dense sweep neighbours scatter alike, so a point is simulated only if its phase, frequency or conditioning has
 * moved. Scatter from noise alone is proportional to it. With other sources, a change of noise counts as a move.
 */
function pointsToSimulate(
  models: ExperimentPoint[],
  points: ExtractPoint[],
  span: number,
  noiseAlone: boolean,
): ExperimentPoint[] {
  const differs = (a: number, b: number, most: number): boolean => !(Math.abs(a - b) <= most * a);
  const areFarApart = (a: ExperimentPoint, b: ExperimentPoint): boolean =>
    (b.gamma.im - a.gamma.im) * span > Math.PI / 4 ||
    differs(a.frequency, b.frequency, 0.25) ||
    differs(a.noise ?? 0, b.noise ?? 0, noiseAlone ? 0.9 : 0.2) ||
    differs(points[a.index].normalizedDeviation ?? Infinity, points[b.index].normalizedDeviation ?? Infinity, 0.15);
  const chosen: ExperimentPoint[] = [];
  models.forEach((model, at) => {
    if (at === 0 || at === models.length - 1 || areFarApart(chosen[chosen.length - 1], models[at + 1]))
      chosen.push(model);
  });
  return chosen;
}

/** The weighted sum of scatters, for the quantities that all of them have. */
function blend(terms: { scatter: Scatter; weight: number }[]): Scatter {
  const end = (key: Extracted, part: "re" | "im", which: number): number =>
    terms.reduce((sum, { scatter, weight }) => sum + weight * (scatter[key] as ComplexInterval)[part][which], 0);
  const shared = keysOf(terms[0].scatter).filter((key) => terms.every(({ scatter }) => scatter[key]));
  return recordOf(
    shared,
    (key): ComplexInterval => ({
      re: [end(key, "re", 0), end(key, "re", 1)],
      im: [end(key, "im", 0), end(key, "im", 1)],
    }),
  );
}

/** The estimate departs from the truth as a trial does from the estimate, so the band is the scatter mirrored. */
function bandAround(value: Complex | null | undefined, scatter: ComplexInterval | undefined): ComplexInterval | null {
  return value && scatter
    ? recordOf(["re", "im"], (part): Interval => [value[part] - scatter[part][1], value[part] - scatter[part][0]])
    : null;
}

function withBands(point: ExtractPoint, scatter: Scatter, fromComparison: boolean): ExtractPoint {
  const { estimators, rlgc } = point;
  const omega = angular(point.frequency);
  const immittance = (key: Extracted, real: number | null, reactive: number | null): ComplexInterval | null =>
    fromComparison && real !== null && reactive !== null
      ? bandAround(complex(real, omega * reactive), scatter[key])
      : null;
  const [series, shunt] = [immittance("series", rlgc.r, rlgc.l), immittance("shunt", rlgc.g, rlgc.c)];
  const perOmega = ([low, high]: Interval): Interval => [low / omega, high / omega];
  // One line's estimate is mostly off by its transitions, which a band of scatter would not hold.
  const banded = keysOf(estimators).filter((id) => !estimatorOf(id).needs.includes("line"));
  return {
    ...point,
    estimators: {
      ...estimators,
      ...recordOf(banded, (id) => ({
        zo: estimators[id]?.zo ?? null,
        interval: bandAround(estimators[id]?.zo, scatter[id]),
      })),
    },
    gammaInterval: bandAround(point.gamma, scatter.gamma),
    ereffInterval: bandAround(point.ereff, scatter.ereff),
    rlgcInterval: series && shunt && { r: series.re, l: perOmega(series.im), g: shunt.re, c: perOmega(shunt.im) },
  };
}

export async function addBands(
  kit: Kit,
  points: ExtractPoint[],
  models: ExperimentPoint[],
  options: StudyOptions,
): Promise<ExtractPoint[]> {
  const lengths = kit.lines.map(({ length }) => length);
  const whole = experimentOf(kit, models);
  const noiseAlone = Object.keys(whole.sources).join() === "kit.noise";
  const simulated = pointsToSimulate(models, points, largest(lengths) - smallest(lengths), noiseAlone);
  // Each band is of one frequency, so all may take the same noise draws. That is quicker, and keeps the bands smooth.
  const experiment = { ...whole, points: simulated.map((model) => ({ ...model, index: 0 })) };
  requireAffordable(kit, kit.trials * costOf(experiment));
  const scatters = await overFrequencies(scatterTask, { experiment, trials: kit.trials }, options);
  const knots = simulated.map(({ frequency }) => frequency);
  const modelled = new Set(models.map(({ index }) => index));
  return points.map((point, index) => {
    if (!modelled.has(index)) return point;
    const { low, high, part } = bracket(knots, point.frequency);
    const term = (at: number, share: number): Parameters<typeof blend>[0] => {
      const { noise } = simulated[at];
      return share > 0
        ? [{ scatter: scatters[at], weight: share * (noiseAlone && noise ? (point.noise ?? noise) / noise : 1) }]
        : [];
    };
    return withBands(
      point,
      blend([...term(low, 1 - part), ...term(high, part)]),
      leadingEstimator(kit) === "comparison",
    );
  });
}
