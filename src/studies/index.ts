import { design } from "./design/design.js";
import { run } from "./run.js";
import { sensitivity } from "./sensitivity/sensitivity.js";
import { sweep } from "./sweep/sweep.js";
import { validate } from "./validate/validate.js";

/** The studies that take a scenario, in the order of the workbench's tabs. */
export const STUDIES = { run, validate, sensitivity, sweep, design };

export type StudyName = keyof typeof STUDIES;
