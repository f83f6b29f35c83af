/** The scatter of an extraction, by repeating its whole calibration in simulation around the extracted line. */

import { sum } from "simple-statistics";
import { isPresent, keysOf, largest, recordOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import type { EstimatorId } from "../../estimators/index.js";
import { estimatorOf } from "../../estimators/index.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import type { Experiment, ExperimentPoint } from "../../experiment/experiment.js";
import { costOf } from "../../experiment/experiment.js";
import { overExperiments } from "../../experiment/partition.js";
import type { SourceName } from "../../experiment/random-sources.js";
import { inputName, NO_SOURCE, RandomSources } from "../../experiment/random-sources.js";
import type { Named } from "../../experiment/simulate.js";
import { simulate } from "../../experiment/simulate.js";
import type { TrialContext } from "../../experiment/simulated-vna.js";
import { nominalContext } from "../../experiment/simulated-vna.js";
import { runTrial } from "../../experiment/trial.js";
import type { Complex } from "../../math/complex.js";
import { abs, ONE, PARTS, sub, ZERO } from "../../math/complex.js";
import { bracket } from "../../math/grid.js";
import { spanOf } from "../../measurement/solve.js";
import type { Side } from "../../network/two-port.js";
import { ELEMENTS, SIDES } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { requireAffordable } from "../trials.js";
import type { Calibrated, Evidence } from "./evidence.js";
import type { Quantity } from "./quantities.js";
import { quantitiesOf } from "./quantities.js";
import type { ComplexInterval, ExtractPoint } from "./result.js";

/** The 95 % interval of each quantity's departure from its noiseless value. Absent if too many of its trials failed. */
export type Scatter = Named<Quantity, ComplexInterval>;

/** With more failed trials than this, the ends of a 95 % interval would be those of another. */
const MOST_FAILED = 0.01;

function extractedIn<T>(context: TrialContext<T>, leading: EstimatorId | null): Named<Quantity, T> {
  const { math, point } = context;
  const { errors, gamma } = runTrial(context);
  const banded = keysOf(errors).filter((id) => !estimatorOf(id).needs.includes("line"));
  const estimates = recordOf(banded, (id) => math.mul(point.zo, math.add(ONE, errors[id] as T)));
  return quantitiesOf(math, point.frequency, gamma, estimates, leading);
}

export const scatterTask: Task<{ experiment: Experiment; trials: number; leading: EstimatorId | null }, Scatter[]> = {
  name: "scatter",
  run: ({ experiment, trials, leading }, tick) =>
    simulate(experiment, (context) => extractedIn(context, leading), trials, tick).map((summaries, at) => {
      const nominal = extractedIn(nominalContext(experiment, experiment.points[at]), leading);
      const known = keysOf(summaries).filter((key) => (summaries[key]?.failed ?? trials) <= MOST_FAILED * trials);
      return recordOf(known, (key) => {
        const [interval, centre] = [summaries[key]?.interval as ComplexInterval, nominal[key] as Complex];
        return recordOf(
          PARTS,
          (part): Interval => [interval[part][0] - centre[part], interval[part][1] - centre[part]],
        );
      });
    }),
};

/** Small enough that the scatter is proportional to it, and far above rounding. */
const PROBE_NOISE = 1e-7;

/** With noise alone, or with all else that the kit file declares. */
function experimentOf(kit: Kit, used: number[], points: ExperimentPoint[], of: "noise" | "declared"): Experiment {
  const sources = new RandomSources();
  const declared = of === "declared";
  const exact = new RandomSources();
  const own = declared ? sources : exact;
  sources.addKit(
    declared ? { ...kit, noise: 0, ...(kit.reflect ? {} : { reflectAsymmetry: 0 }) } : { noise: PROBE_NOISE },
  );
  const asymmetry = (side: Side): SourceName =>
    own.add({ name: inputName(side, "e11"), shape: "normal", size: kit.asymmetry, step: 0, ofTransition: true });
  const lengths = used.map((line) => kit.lines[line].length);
  return {
    points,
    length: largest(lengths),
    sides: recordOf(SIDES, (side) => ({
      deviations: recordOf(ELEMENTS, (key) => ({ mean: ZERO, source: key === "e11" ? asymmetry(side) : NO_SOURCE })),
      ladder: [],
    })),
    transition: kit.transition,
    kit: { lengths, reflect: kit.reflect?.type ?? "short" },
    load: kit.resistor && { ...own.addLoad(kit.resistor), side: SIDES[kit.resistor.port - 1] },
    priors: own.addPriors(kit),
    sources: sources.byName,
    seed: kit.seed,
    spread: 1,
    transitionScale: 1,
  };
}

/** On a dense sweep neighbours scatter alike. A point is simulated only once one of these has moved so far. */
const MOVED = { radians: Math.PI / 4, frequency: 0.25, deviation: 0.15, zo: 0.15 };

function pointsToSimulate(models: ExperimentPoint[], points: ExtractPoint[], span: number): ExperimentPoint[] {
  const differs = (a: number, b: number, most: number): boolean => !(Math.abs(a - b) <= most * a);
  const deviationOf = ({ index }: ExperimentPoint): number => points[index].normalizedDeviation ?? Infinity;
  const areFarApart = (a: ExperimentPoint, b: ExperimentPoint): boolean =>
    Math.abs(b.gamma.im - a.gamma.im) * span > MOVED.radians ||
    differs(a.frequency, b.frequency, MOVED.frequency) ||
    differs(deviationOf(a), deviationOf(b), MOVED.deviation) ||
    abs(sub(a.zo, b.zo)) > MOVED.zo * abs(a.zo);
  const chosen: ExperimentPoint[] = [];
  for (const [at, model] of models.entries()) {
    if (at === 0 || at === models.length - 1 || areFarApart(chosen[chosen.length - 1], models[at + 1]))
      chosen.push(model);
  }
  return chosen;
}

/** Between two simulated points, times a factor, for the quantities that both have. */
function between(low: Scatter, high: Scatter, part: number, factor: number): Scatter {
  const [below, above] = [part < 1 ? low : high, part > 0 ? high : low];
  return recordOf(
    keysOf(below).filter((key) => above[key]),
    (key) => {
      const [from, to] = [below[key], above[key]] as ComplexInterval[];
      const end = (which: "re" | "im", side: number): number =>
        factor * ((1 - part) * from[which][side] + part * to[which][side]);
      return { re: [end("re", 0), end("re", 1)], im: [end("im", 0), end("im", 1)] };
    },
  );
}

/** For a unit of noise, and for all that the kit file declares. */
export interface Simulated {
  perNoise: Scatter;
  declared?: Scatter;
}

/** The scatter at any point, which is interpolated only when it is asked for. */
export async function simulateScatter(
  kit: Kit,
  { points, evidence, rlgcFrom: leading }: Calibrated,
  trials: number,
  options: StudyOptions,
): Promise<(at: number) => Simulated | undefined> {
  const groups = new Map<string, Evidence[]>();
  for (const own of evidence.filter(isPresent))
    groups.get(own.used.join())?.push(own) ?? groups.set(own.used.join(), [own]);
  const plans = [...groups.values()].map((members) => {
    const { used } = members[0];
    const knots = pointsToSimulate(
      members.map(({ model }) => model),
      points,
      spanOf(used.map((line) => kit.lines[line].length)),
    );
    // Each band is of one frequency, so all may take the same noise draws. That is quicker, and keeps the bands smooth.
    const alike = knots.map((model) => ({ ...model, index: 0 }));
    const experiments = (["noise", "declared"] as const)
      .map((of) => experimentOf(kit, used, alike, of))
      .filter(({ sources }) => Object.keys(sources).length > 0);
    return { used: used.join(), frequencies: knots.map(({ frequency }) => frequency), experiments };
  });
  const experiments = plans.flatMap((plan) => plan.experiments);
  requireAffordable(kit, trials * sum(experiments.map(costOf)));
  const scatters = await overExperiments(scatterTask, experiments, { trials, leading }, options);

  return (at) => {
    const own = evidence[at];
    const plan = own && plans.find(({ used }) => used === own.used.join());
    if (!own || !plan) return undefined;
    const [ofNoise, ofDeclared] = plan.experiments.map((experiment) => scatters[experiments.indexOf(experiment)]);
    const { low, high, part } = bracket(plan.frequencies, own.model.frequency);
    return {
      perNoise: between(ofNoise[low], ofNoise[high], part, 1 / PROBE_NOISE),
      declared: ofDeclared && between(ofDeclared[low], ofDeclared[high], part, 1),
    };
  };
}
