import type { StudyOptions } from "../engine/task.js";
import type { Scenario } from "../scenario/schema.js";
import { run } from "./run.js";

type Study<R> = (scenario: Scenario, options: StudyOptions) => Promise<R>;

const whenUsed =
  <R>(load: () => Promise<Study<R>>): Study<R> =>
  async (scenario, options) =>
    (await load())(scenario, options);

/** The studies that take a scenario, in the order of the workbench's tabs. */
export const STUDIES = {
  run,
  validate: whenUsed(async () => (await import("./validate/validate.js")).validate),
  sensitivity: whenUsed(async () => (await import("./sensitivity/sensitivity.js")).sensitivity),
  sweep: whenUsed(async () => (await import("./sweep/sweep.js")).sweep),
  design: whenUsed(async () => (await import("./design/design.js")).design),
};

export type StudyName = keyof typeof STUDIES;
