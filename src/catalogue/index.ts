import type { Presenter } from "../report/presenter.js";
import { compareStudy } from "./compare.js";
import { correctStudy } from "./correct.js";
import { designStudy } from "./design.js";
import { extractStudy } from "./extract.js";
import { fitStudy } from "./fit.js";
import { rehearseStudy } from "./rehearse.js";
import { runStudy } from "./run.js";
import { sensitivityStudy } from "./sensitivity.js";
import type { InputKind, Study } from "./study.js";
import { sweepStudy } from "./sweep.js";
import { validateStudy } from "./validate.js";

/** Every study, in the order of the help and of the workbench's tabs. */
const DECLARED = [
  runStudy,
  validateStudy,
  sensitivityStudy,
  sweepStudy,
  designStudy,
  rehearseStudy,
  extractStudy,
  fitStudy,
  correctStudy,
  compareStudy,
];

export type StudyName = (typeof DECLARED)[number]["name"];

/** A result that has a report. */
export type Result = Awaited<ReturnType<(typeof DECLARED)[number]["run"]>>;

export const STUDIES = DECLARED as Study<StudyName, InputKind, Result>[];

export const studiesOf = (kind: InputKind): typeof STUDIES => STUDIES.filter(({ input }) => input === kind);
export const studyNamed = (name: StudyName): (typeof STUDIES)[number] =>
  STUDIES.find((one) => one.name === name) as (typeof STUDIES)[number];
export const presenterOf = (result: Result): Presenter<Result> => studyNamed(result.command).presenter;

/** Every result that comes from outside passes through this once, so presenters and exports see only today's keys. */
export const upToDate = (result: Result): Result => studyNamed(result.command).upgrade?.(result) ?? result;
