/** The Monte Carlo check of a design, and of the lengths that the scenario already has, for comparison. */

import { sum } from "simple-statistics";
import { indices, largest, minBy, thinned } from "../../base/lists.js";
import type { Summary } from "../../engine/summary.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { StudyOptions, Task } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { costPerPoint } from "../../experiment/experiment.js";
import { overFrequencies } from "../../experiment/partition.js";
import type { Named } from "../../experiment/simulate.js";
import { simulate } from "../../experiment/simulate.js";
import { runTrial } from "../../experiment/trial.js";
import { ONE } from "../../math/complex.js";
import { compileWithLengths, rehearseKits } from "../rehearse/rehearse.js";
import type { RehearsedQuantity } from "../rehearse/result.js";
import { chooseTrials } from "../trials.js";
import { type DesignConstraints, type DesignMethod, finiteValue } from "./constraints.js";
import { MAX_AUTO_LINES } from "./multiline.js";
import type { Confirmation } from "./result.js";

/** `experiments` are alternatives, and `pick` says which one each frequency uses. */
interface Plan extends Pick<Confirmation, "name" | "lengths" | "estimator"> {
  experiments: Experiment[];
  pick(point: number): number;
}

/** What one trial of the designed lengths and one of the scenario's existing lengths cost together, as far as is known beforehand. */
export function confirmationCost({ scenario: { kit }, spec, line }: DesignConstraints): number {
  const designed = typeof spec.lines === "number" ? spec.lines : MAX_AUTO_LINES;
  const scenarioLineCount = kit?.lengths?.length;
  const lines =
    spec.for === "multiline"
      ? [designed, scenarioLineCount ?? spec.audit?.length]
      : [scenarioLineCount, scenarioLineCount];
  return line.points.length * sum(lines.map(costPerPoint));
}

export const confirmTask: Task<
  { experiment: Experiment; id: EstimatorId; trials: number },
  Named<"zo" | "ereff", Summary>[]
> = {
  name: "confirm",
  run: ({ experiment, id, trials }, tick) =>
    simulate(
      experiment,
      (context) => {
        const { math, point } = context;
        const { errors, gamma } = runTrial(context);
        const ratio = math.div(gamma, point.gamma);
        return { zo: errors[id], ereff: math.sub(math.mul(ratio, ratio), ONE) };
      },
      trials,
      tick,
    ),
};

async function runPlans(constraints: DesignConstraints, plans: Plan[], options: StudyOptions): Promise<Confirmation[]> {
  if (plans.length === 0) return [];
  const { trials, warnings } = await chooseTrials(
    constraints.scenario,
    plans[0].experiments.slice(0, 1),
    1,
    during(options, "", 0, 0),
  );
  constraints.warnings.push(...warnings);
  const confirmations: Confirmation[] = [];
  for (const [step, { experiments, pick, ...set }] of plans.entries()) {
    const [summaries, ofEreff]: Summary[][] = [[], []];
    const picks = constraints.line.points.map((_, at) => pick(at));
    for (const [choice, whole] of experiments.entries()) {
      const experiment = { ...whole, points: whole.points.filter(({ index }) => picks[index] === choice) };
      const [from, to] = [choice, choice + 1].map((done) => (step + done / experiments.length) / plans.length);
      const found = await overFrequencies(
        confirmTask,
        { experiment, id: set.estimator, trials },
        during(options, "Confirming by Monte Carlo", from, to),
      );
      for (const [at, { index }] of experiment.points.entries())
        [summaries[index], ofEreff[index]] = [found[at].zo, found[at].ereff] as Summary[];
    }
    const worst = (key: "rms" | "p95", of = summaries): number | null =>
      finiteValue(largest(of.map((summary) => summary[key] ?? Infinity)));
    if (summaries.some(({ failed }) => failed > 0))
      constraints.warnings.push(
        `Some trials of the ${set.name} lengths gave no finite value, and are left out of their Monte Carlo.`,
      );
    confirmations.push({
      ...set,
      trials,
      worstRms: worst("rms"),
      worstP95: worst("p95"),
      ...(set.estimator === "comparison"
        ? { worstEreffP95: worst("p95", ofEreff), worstEreffRms: worst("rms", ofEreff) }
        : {}),
      rms: summaries.map(({ rms }) => rms),
    });
  }
  return confirmations;
}

export function confirmConventional(
  constraints: DesignConstraints,
  method: DesignMethod,
  experiment: Experiment,
  designed: number[],
  options: StudyOptions,
): Promise<Confirmation[]> {
  const plan = (name: Plan["name"], lengths: number[]): Plan => ({
    name,
    lengths,
    estimator: "conventional",
    experiments: lengths.map((length) => ({ ...experiment, length })),
    pick(at) {
      const meritOf = method.meritAt(constraints.line.points[at]);
      return minBy(indices(lengths.length), (line) => meritOf([lengths[line]]));
    },
  });
  const scenarioLength = constraints.scenario.line.length;
  return runPlans(
    constraints,
    [plan("designed", designed), ...(scenarioLength ? [plan("own", [scenarioLength])] : [])],
    options,
  );
}

/** Each kit is a whole extraction, so this is a brief rehearsal. `rehearse` does it in full. */
const BRIEF_REHEARSAL = { kits: 20, points: 60 };

async function withContactsFitted(experiment: Experiment, options: StudyOptions): Promise<Confirmation["fitted"]> {
  const { kits, points } = BRIEF_REHEARSAL;
  const brief = { ...experiment, points: thinned(experiment.points, points) };
  const { statisticsOf } = await rehearseKits(brief, kits, false, options);
  const worstOf = (quantity: RehearsedQuantity): number | null =>
    finiteValue(largest(statisticsOf("fitted", quantity).map(({ rms }) => rms ?? Infinity)));
  const ofGamma = worstOf("gamma");
  // ε_eff goes as γ².
  return { kits, worstRms: worstOf("zo"), worstEreffRms: ofGamma && 2 * ofGamma };
}

/** Only a scenario with a `kit` says how noisy the calibration is. */
export async function confirmMultiline(
  constraints: DesignConstraints,
  designed: number[],
  options: StudyOptions,
): Promise<Confirmation[]> {
  const { scenario, spec, origin } = constraints;
  const plan = (name: Plan["name"], lengths: number[]): Plan => ({
    name,
    lengths,
    estimator: "comparison",
    experiments: [compileWithLengths(scenario, lengths).experiment],
    pick: () => 0,
  });
  const thruFirst = designed.includes(origin) ? [origin, ...designed.toSpliced(designed.indexOf(origin), 1)] : designed;
  const scenarioLengths = scenario.kit?.lengths ?? spec.audit;
  const differs = scenarioLengths && scenarioLengths.toSorted((a, b) => a - b).join() !== designed.join();
  const plans = scenario.kit ? [plan("designed", thruFirst), ...(differs ? [plan("own", scenarioLengths)] : [])] : [];
  if (!Object.values(scenario.kit?.contact ?? {}).some(Boolean)) return runPlans(constraints, plans, options);

  const confirmations = await runPlans(constraints, plans, during(options, "", 0, 0.2));
  for (const [at, { experiments }] of plans.entries()) {
    const [from, to] = [at, at + 1].map((done) => 0.2 + (0.8 * done) / plans.length);
    confirmations[at].fitted = await withContactsFitted(
      experiments[0],
      during(options, "Confirming with the contacts fitted", from, to),
    );
  }
  return confirmations;
}
