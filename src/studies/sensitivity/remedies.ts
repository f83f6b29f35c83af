/** What would help an estimate that misses its target, other than tighter inputs. Each is tried by Monte Carlo. */

import { LIMITS } from "../../base/limits.js";
import { indices, isPresent, largest, minBy, thinned } from "../../base/lists.js";
import { normalizedDeviation } from "../../calibration/normalized-deviation.js";
import type { TransitionModel } from "../../estimators/transition-models.js";
import { TRANSITION_MODELS } from "../../estimators/transition-models.js";
import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { rmsErrorAt } from "../design/conventional-merit.js";
import type { ErrorQuery } from "./band-error.js";
import { highErrors, worstBias } from "./band-error.js";

export type Alteration =
  | { kind: "transition"; model: TransitionModel }
  | { kind: "smaller-pads"; factor: number }
  | { kind: "line-length"; length: number }
  | { kind: "added-line"; length: number };

/** With the worst 95 % error in the band that it leaves, every input staying as it is. */
export type Remedy = Alteration & { p95: number };

export interface RemedyQuery extends ErrorQuery {
  target: number;
  /** The worst 95 % error before any change. */
  p95: number;
}

function changed(experiment: Experiment, change: Alteration): Experiment {
  const { kit } = experiment;
  if (change.kind === "transition") return { ...experiment, transition: change.model };
  if (change.kind === "smaller-pads") return { ...experiment, transitionScale: change.factor };
  if (change.kind === "line-length") return { ...experiment, length: change.length };
  return { ...experiment, kit: kit && { ...kit, lengths: [...kit.lengths, change.length] } };
}

const PAD_FACTORS = [0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01];
/** Candidates are screened at this many frequencies. */
const SCREENING_POINTS = 200;

/** Round lengths from a fiftieth of `longest` to three times it. */
const lengthsAround = (longest: number): number[] => [
  ...new Set(indices(150).map((step) => Number((((step + 1) * longest) / 50).toPrecision(2)))),
];

function candidates({ experiment, id, target }: RemedyQuery): Alteration[] {
  const { kit, length, transition } = experiment;
  const points = thinned(experiment.points, SCREENING_POINTS);
  const biasWith = (change: Alteration): number => worstBias(changed({ ...experiment, points }, change), id).bias;
  const pads = PAD_FACTORS.map((factor): Alteration => ({ kind: "smaller-pads", factor }));
  const isBiased = worstBias({ ...experiment, points }, id).bias > target / 2;
  // Half of the target is left for the scatter.
  const smallerPads = isBiased ? pads.find((change) => biasWith(change) <= target / 2) : undefined;
  const found: (Alteration | undefined)[] = [smallerPads];
  if (id === "comparison")
    found.push(
      ...TRANSITION_MODELS.filter((model) => model !== transition).map(
        (model): Alteration => ({ kind: "transition", model }),
      ),
    );
  if (id === "conventional") {
    const merits = points.map((point) => rmsErrorAt(experiment, point, { length: 0, ereff: 0 }));
    const best = minBy(lengthsAround(length), (other) => largest(merits.map((errorOf) => errorOf(other))));
    found.push({ kind: "line-length", length: best });
  } else if (kit && kit.lengths.length < LIMITS.lines) {
    const worstWith = (other: number): number =>
      largest(points.map(({ gamma }) => normalizedDeviation(gamma, [...kit.lengths, other])));
    const longer = lengthsAround(largest(kit.lengths)).filter((other) => other > kit.lengths[0]);
    found.push({ kind: "added-line", length: minBy(longer, worstWith) });
  }
  return found.filter(isPresent);
}

/**
 * A change that still misses the target is reported if it leaves at most `part` of the error, and at most `targets`
 * times the target.
 */
const WORTHWHILE = { part: 0.7, targets: 5 };

/** The best first. */
export const remediesTask: Task<RemedyQuery, Remedy[]> = {
  name: "remedies",
  run: (query, tick) =>
    candidates(query)
      .map((change) => ({
        ...change,
        p95: highErrors({ ...query, experiment: changed(query.experiment, change) }, () => tick(0))[0].p95,
      }))
      .filter(
        ({ p95 }) =>
          p95 <= query.target || p95 <= Math.min(WORTHWHILE.part * query.p95, WORTHWHILE.targets * query.target),
      )
      .sort((a, b) => a.p95 - b.p95),
};
