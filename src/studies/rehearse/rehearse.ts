/** The Monte Carlo of a whole measurement: many simulated kits, each through the real `extract`. */

import { LIMITS } from "../../base/limits.js";
import { indices, largest, recordOf } from "../../base/lists.js";
import { counted, grouped, sentences } from "../../base/text.js";
import { runTasks } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import type { Compiled } from "../../experiment/compile.js";
import { compile } from "../../experiment/compile.js";
import type { Experiment } from "../../experiment/experiment.js";
import { lacksZo } from "../../lines/index.js";
import { randomStream } from "../../math/random.js";
import type { Scenario } from "../../scenario/schema.js";
import { refuseAt, revised } from "../../scenario/settings.js";
import { envelope, halfWavesOf } from "../result.js";
import type { ValueOutcome } from "./one-kit.js";
import { rehearsalTask } from "./one-kit.js";
import type { Rehearsed, RehearsedMethod, RehearsedQuantity, RehearseResult } from "./result.js";
import { DEFAULT_KITS, METHODS, QUANTITIES } from "./result.js";
import { coverageOf, rehearsedOf } from "./statistics.js";

/** The scenario with a kit of these lengths. One that is meant for `design` may lack the line's length and Zo. */
export function compileWithLengths(scenario: Scenario, lengths: number[]): Compiled {
  const overrides = [
    { path: ["kit", "lengths"], value: lengths, place: "" },
    { path: ["line", "length"], value: scenario.line.length ?? largest(lengths), place: "" },
    ...(lacksZo(scenario.line) ? [{ path: ["line", "zo"], value: scenario.reference, place: "" }] : []),
  ];
  return compile(revised(scenario, overrides));
}

/** Drawn and not counted up, so that the rehearsals of neighbouring seeds share no kit. */
function seedsOf(seed: number, kits: number): number[] {
  const random = randomStream(seed, "rehearsed kits");
  return indices(kits).map(() => Math.floor(random() * 2 ** 32));
}

export interface Rehearsal {
  seeds: number[];
  /** What `extract` said of each kit that it refused. */
  refusals: string[];
  /** Of each other kit, across the band. */
  outcomesOf(method: RehearsedMethod, quantity: RehearsedQuantity): ValueOutcome[][];
  /** At each frequency. */
  statisticsOf(method: RehearsedMethod, quantity: RehearsedQuantity): Rehearsed[];
}

export async function rehearseKits(
  experiment: Experiment,
  kits: number,
  withPlain: boolean,
  options: StudyOptions,
): Promise<Rehearsal> {
  const seeds = seedsOf(experiment.seed, kits);
  const found = await runTasks(
    rehearsalTask,
    seeds.map((seed) => ({ experiment: { ...experiment, seed }, withPlain })),
    options,
  );
  const outcomesOf = (method: RehearsedMethod, quantity: RehearsedQuantity): ValueOutcome[][] =>
    found.flatMap((kit) => ("refusal" in kit || !kit[method] ? [] : [kit[method][quantity]]));
  return {
    seeds,
    refusals: found.flatMap((kit) => ("refusal" in kit ? [kit.refusal] : [])),
    outcomesOf,
    statisticsOf(method, quantity) {
      const outcomes = outcomesOf(method, quantity);
      return experiment.points.map((_, at) =>
        rehearsedOf(
          outcomes.map((kit) => kit[at]),
          kits,
        ),
      );
    },
  };
}

const ERRORS_TO_ADD = "noise: 0.001, placement: 2 um, contact: { capacitance: 0.3 fF, inductance: 1 pH }";

export async function rehearse(scenario: Scenario, options: StudyOptions): Promise<RehearseResult> {
  const { kit, rehearse: { kits } = { kits: DEFAULT_KITS } } = scenario;
  if (!kit)
    refuseAt(
      scenario,
      ["kit"],
      `is missing, and a rehearsal measures one. Add the lines and the bench's errors, as in kit: { lengths: [200 um, 650 um, 1600 um, 5 mm], ${ERRORS_TO_ADD} }.`,
    );
  if (!kit.lengths)
    refuseAt(
      scenario,
      ["kit", "lengths"],
      'is missing. List them with the thru first, as in [200 um, 650 um, 1600 um, 5 mm]. "zolab design" chooses them.',
    );
  const { experiment, line, warnings } = compileWithLengths(scenario, kit.lengths);
  if (Object.keys(experiment.sources).length === 0)
    refuseAt(
      scenario,
      ["kit"],
      `has no random error, so every kit would be the same. Add some, as in ${ERRORS_TO_ADD}.`,
    );
  const pointCount = kits * experiment.points.length;
  if (pointCount > LIMITS.rehearsedPoints)
    refuseAt(
      scenario,
      ["frequency"],
      `makes ${grouped(pointCount)} points in ${counted(kits, "kit")}, over the limit of ${grouped(LIMITS.rehearsedPoints)}. Use fewer frequencies or kits.`,
    );

  const { seeds, refusals, outcomesOf, statisticsOf } = await rehearseKits(
    experiment,
    kits,
    true,
    during(options, "Extracting simulated kits", 0, 1),
  );
  if (refusals.length === kits) refuseAt(scenario, ["kit"], `gives data that extract refuses: ${refusals[0]}`);
  const statistics = recordOf(METHODS, (method) => recordOf(QUANTITIES, (quantity) => statisticsOf(method, quantity)));
  const ownWarnings = sentences(
    refusals.length > 0 &&
      `extract refused ${grouped(refusals.length)} of the ${grouped(kits)} kits, which count as not trusted: ${refusals[0]}`,
    lacksZo(scenario.line) && "The scenario gives no line.zo, so the line is taken as matched to the reference.",
  );
  return {
    ...envelope("rehearse", scenario, [...warnings, ...ownWarnings], halfWavesOf(line, experiment.length)),
    kits,
    seeds,
    sources: Object.keys(experiment.sources),
    coverage: recordOf(QUANTITIES, (quantity) => coverageOf(outcomesOf("fitted", quantity))),
    points: experiment.points.map(({ frequency }, at) => ({
      frequency,
      ...recordOf(METHODS, (method) => recordOf(QUANTITIES, (quantity) => statistics[method][quantity][at])),
    })),
  };
}
