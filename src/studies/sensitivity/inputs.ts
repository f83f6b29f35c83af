/** The inputs of an experiment as an engineer names and sizes them. */

import { keysOf, largest, recordOf } from "../../base/lists.js";
import type { Estimator } from "../../estimators/estimator.js";
import type { EstimatorId } from "../../estimators/index.js";
import { ESTIMATORS } from "../../estimators/index.js";
import type { Experiment } from "../../experiment/experiment.js";
import { kitSourcesOf, wavesPerUnit } from "../../experiment/experiment.js";
import type { RandomSource, RandomSourceName } from "../../experiment/random-sources.js";
import { kitSourceName, SIGMA_PER_SIZE } from "../../experiment/random-sources.js";
import { angular } from "../../lines/line.js";
import type { LadderKind } from "../../network/ladder.js";
import { LADDER_ELEMENTS } from "../../network/ladder.js";
import type { Element } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import type { Dimension } from "../../schema/units.js";
import { noise } from "../../sources/noise.js";
import { sigmaOf } from "../deviation-size.js";

export interface SensitivityInput {
  /** Tied inputs are one group, named after its first member. */
  name: string;
  members: string[];
  label: string;
  /** Its name in words. */
  words: string;
  dimension: Dimension;
  /** In the input's SI unit. */
  size: number;
  /** What the size measures. A limit is the half-width of a uniform spread, or a radius. */
  measure: "sigma" | "limit" | "fixed";
}

export const ELEMENT_WORDS: Record<Element, string> = {
  e11: "outer reflection ε11",
  e12: "reverse transmission ε12",
  e21: "forward transmission ε21",
  e22: "inner reflection ε22",
};

type Naming = Pick<SensitivityInput, "words" | "dimension"> & {
  /** The size at which it changes an S-parameter by about 1. */
  unitSize: number;
  kind?: LadderKind;
};

function namingOf(experiment: Experiment, name: RandomSourceName, members: string[]): Naming {
  const { sides, load, priors, points } = experiment;
  const source = experiment.sources[name];
  const onSides = new Set(members.map((member) => member[0])).size > 1 ? "both sides" : `side ${name[0].toUpperCase()}`;
  const ofKit = kitSourcesOf(experiment).find((one) => one.name === name)?.declared;
  if (ofKit) {
    const waves = largest(points.map((point) => wavesPerUnit(experiment, ofKit, point)));
    return { words: ofKit.label, dimension: ofKit.dimension, unitSize: 1 / waves };
  }
  const ladder = SIDES.map((side) => sides[side].ladder).find((elements) =>
    elements.some((one) => one.source === name),
  );
  if (ladder) {
    const place = ladder.findIndex((one) => one.source === name);
    const { kind } = ladder[place];
    const number = ladder.filter((one) => one.kind === kind).length > 1 ? ` (element ${place + 1})` : "";
    const dimension = LADDER_ELEMENTS[kind];
    const unitSize = (source.size * SIGMA_PER_SIZE[source.shape]) / sigmaOf(experiment, source);
    return { words: `pad ${dimension}${number} on ${onSides}`, dimension, unitSize, kind };
  }
  if (source.ofTransition)
    return { words: `${ELEMENT_WORDS[name.slice(2) as Element]} on ${onSides}`, dimension: "fraction", unitSize: 1 };
  if (name === load?.resistance.source)
    return { words: "the load's resistance", dimension: "resistance", unitSize: load.resistance.value };
  if (name === load?.inductance.source) {
    const unitSize = load.resistance.value / angular(points[points.length - 1].frequency);
    return { words: "the load's inductance", dimension: "inductance", unitSize };
  }
  const { id, label, prior } = ESTIMATORS.find((one) => priors[one.id]?.source === name) as Estimator<EstimatorId>;
  return {
    words: `the assumed ${label.toLowerCase()}`,
    dimension: prior?.dimension ?? "number",
    unitSize: priors[id]?.value ?? 1,
  };
}

/** Past this change of an S-parameter, an input is no longer a small disturbance. */
export const LARGEST_DEVIATION = 0.3;

/** The random inputs and then the fixed ones, each with the most that a search multiplies it by. */
export function inputsOf(experiment: Experiment): { input: SensitivityInput; mostFactor: number }[] {
  const names = [...keysOf(experiment.sources), ...keysOf(experiment.kit?.fixed ?? {})] as RandomSourceName[];
  return names.map((name) => {
    const source: RandomSource | undefined = experiment.sources[name];
    const members = source?.members ?? [name];
    const { words, dimension, unitSize, kind } = namingOf(experiment, name, members);
    const size = source?.size ?? experiment.kit?.fixed?.[name] ?? 0;
    const measure = source ? (source.shape === "normal" || source.shape === "realNormal" ? "sigma" : "limit") : "fixed";
    const factor = (LARGEST_DEVIATION * unitSize) / size;
    return {
      input: { name, members, label: members.join(" = ") + (kind ? ` ${kind}` : ""), words, dimension, size, measure },
      mostFactor: Number.isFinite(factor) ? Math.max(1, factor) : 1,
    };
  });
}

/** The experiment with the named inputs at a multiple of their size. Their draws stay the same. */
export function resized(experiment: Experiment, names: string[], factor: number): Experiment {
  const times = (name: string): number => (names.includes(name) ? factor : 1);
  const { sources, kit, points } = experiment;
  const fixed: Record<RandomSourceName, number> = kit?.fixed ?? {};
  return {
    ...experiment,
    sources: recordOf(keysOf(sources), (name) => ({ ...sources[name], size: times(name) * sources[name].size })),
    kit: kit && { ...kit, fixed: recordOf(keysOf(fixed), (name) => times(name) * fixed[name]) },
    points: points.map((point) =>
      point.noise === undefined ? point : { ...point, noise: times(kitSourceName(noise)) * point.noise },
    ),
  };
}
