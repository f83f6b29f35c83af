/** What a thread loads when it is asked for more than `run` needs. */

import { presenterOf, STUDIES, studyNamed } from "../catalogue/index.js";
import { loadScenario } from "../catalogue/load.js";
import type { Task } from "../execution/task.js";
import { thisThread } from "../execution/this-thread.js";
import { framed } from "../report/charts/frame.js";
import { drawTask } from "../report/draw.js";
import type { Spec } from "../report/presenter.js";

/** The tasks of every study, and the one that draws their reports. */
export const DECLARED_TASKS: Task[] = [...STUDIES.flatMap(({ tasks = [] }) => tasks), drawTask];

/** For the build: goes through two small studies, so that the code that they compile can be kept. Returns their charts. */
export async function rehearse(): Promise<Spec[]> {
  const scenario = loadScenario("noisy-kit", { set: ["trials=200", "frequency.points=3"] });
  const results = await Promise.all(
    (["run", "validate"] as const).map((name) => studyNamed(name).run(scenario, { executor: thisThread() })),
  );
  return results
    .flatMap((result) => presenterOf(result).figures(result))
    .map((figure) => framed(figure, ["Rehearsal"]));
}
