/** The Monte Carlo check of a design, beside the scenario's own lengths. */
import { indices, largest, minBy } from "../../base/lists.js";
import { compile } from "../../engine/compile.js";
import type { Experiment } from "../../engine/experiment.js";
import { errorsTask } from "../../engine/simulate.js";
import type { Summary } from "../../engine/summary.js";
import { during, type StudyOptions } from "../../engine/task.js";
import { overFrequencies } from "../../engine/units.js";
import { checkScenario } from "../../scenario/load.js";
import { chooseTrials } from "../trials.js";
import { type Brief, finiteOrNull, type Method } from "./brief.js";
import type { Confirmation } from "./result.js";

/** `experiments` are alternatives, and `pick` says which one each frequency uses. */
interface Plan extends Pick<Confirmation, "name" | "lengths" | "estimator"> {
  experiments: Experiment[];
  pick(point: number): number;
}

async function carryOut(brief: Brief, plans: Plan[], options: StudyOptions): Promise<Confirmation[]> {
  if (plans.length === 0) return [];
  const { trials, warnings } = await chooseTrials(
    brief.scenario,
    plans[0].experiments[0],
    1,
    during(options, "", 0, 0),
  );
  brief.warnings.push(...warnings);
  const confirmations: Confirmation[] = [];
  for (const [step, { experiments, pick, ...set }] of plans.entries()) {
    const summaries: Summary[] = [];
    const picks = brief.line.points.map((_, at) => pick(at));
    for (const [choice, whole] of experiments.entries()) {
      const experiment = { ...whole, points: whole.points.filter(({ index }) => picks[index] === choice) };
      const [from, to] = [choice, choice + 1].map((done) => (step + done / experiments.length) / plans.length);
      const found = await overFrequencies(
        errorsTask,
        { experiment, ids: [set.estimator], trials },
        during(options, "Confirming by Monte Carlo", from, to),
      );
      for (const [at, { index }] of experiment.points.entries()) summaries[index] = found[at][set.estimator] as Summary;
    }
    const worst = (key: "rms" | "p95"): number | null =>
      finiteOrNull(largest(summaries.map((summary) => summary[key] ?? Infinity)));
    if (summaries.some(({ failed }) => failed > 0))
      brief.warnings.push(
        `Some trials of the ${set.name} lengths gave no finite value, and are left out of their Monte Carlo.`,
      );
    confirmations.push({
      ...set,
      trials,
      worstRms: worst("rms"),
      worstP95: worst("p95"),
      rms: summaries.map(({ rms }) => rms),
    });
  }
  return confirmations;
}

export function confirmConventional(
  brief: Brief,
  method: Method,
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
      const meritOf = method.meritAt(brief.line.points[at]);
      return minBy(indices(lengths.length), (line) => meritOf([lengths[line]]));
    },
  });
  const own = brief.scenario.line.length;
  return carryOut(brief, [plan("designed", designed), ...(own ? [plan("own", [own])] : [])], options);
}

/** Only a scenario with a `kit` says how noisy the calibration is. */
export function confirmMultiline(brief: Brief, designed: number[], options: StudyOptions): Promise<Confirmation[]> {
  const { scenario, spec, origin } = brief;
  const plan = (name: Plan["name"], lengths: number[]): Plan => {
    const overrides = [
      { path: ["kit", "lengths"], value: lengths, place: "" },
      { path: ["line", "length"], value: scenario.line.length ?? largest(lengths), place: "" },
    ];
    return {
      name,
      lengths,
      estimator: "comparison",
      experiments: [compile(checkScenario(scenario, overrides)).experiment],
      pick: () => 0,
    };
  };
  const thruFirst = designed.includes(origin) ? [origin, ...designed.toSpliced(designed.indexOf(origin), 1)] : designed;
  const own = scenario.kit?.lengths ?? spec.audit;
  const differs = own && own.toSorted((a, b) => a - b).join() !== designed.join();
  return carryOut(
    brief,
    scenario.kit ? [plan("designed", thruFirst), ...(differs ? [plan("own", own)] : [])] : [],
    options,
  );
}
