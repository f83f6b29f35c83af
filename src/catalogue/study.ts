/** What a study declares. Its command, flags, worker tasks, workbench tab and place in `zolab list` derive from it. */

import type * as z from "zod";
import type { StudyOptions, Task } from "../execution/task.js";
import type { Figure, Presenter } from "../report/presenter.js";
import { sectionFigures } from "../report/presenters/cross-section/figure.js";
import type { Kit } from "../scenario/kit-schema.js";
import type { Scenario } from "../scenario/schema.js";
import type { Comparison } from "../studies/compare/compare.js";
import type { AnyResult } from "../studies/result.js";

/** A flag that stands for `--set` of one path. */
export interface StudyFlag {
  /** As in `--target <error>`. */
  usage: string;
  help: string;
  path: string;
  /** Whether the value is a list, whose brackets may be left out. */
  isList?: boolean;
}

interface Inputs {
  scenario: Scenario;
  kit: Kit;
  result: Comparison;
}

export type InputKind = keyof Inputs;

export interface Study<Name extends string = string, Kind extends InputKind = InputKind, R = AnyResult> {
  name: Name;
  /** One line of help. */
  summary: string;
  input: Kind;
  /** The keys that it adds to its input's format. Its own block has its name. */
  schema?: Record<string, z.ZodType>;
  flags?: StudyFlag[];
  /** For its help, without the word zolab. */
  examples: string[];
  /** Files that its command takes after the input. */
  files?: StudyFlag;
  /** What its command's `--check` asks of the result. `judgeOf` refuses an input that sets no such condition. */
  check?: { help: string; judgeOf(input: Inputs[Kind]): { passes(result: R): boolean } };
  /** The block that the workbench starts from when the scenario has none. */
  starter?(input: Inputs[Kind]): object;
  /** Whether its command keeps finished units, so that it can be taken up again and can run on Slurm. */
  resumes?: boolean;
  /** The tasks that it runs, beyond the experiment's own. */
  tasks?: Task[];
  /** `input` has been checked. */
  run(input: Inputs[Kind], options: StudyOptions): Promise<R>;
  /** Adds to a result of an earlier release the keys that it lacks. It changes no key that is there. */
  upgrade?(stored: R): R;
  presenter: Presenter<R>;
}

/** Every report of a scenario also draws the line, if it has a geometry. Every report says what an upgrade left out. */
export function study<const Name extends string, Kind extends InputKind, R extends AnyResult & { command: Name }>(
  declaration: Study<Name, Kind, R>,
): Study<Name, Kind, R> {
  const { input, presenter } = declaration;
  const figures = (result: R): Figure[] => [
    ...presenter.figures(result),
    ...sectionFigures((result.scenario as Scenario).line, "as the scenario gives it"),
  ];
  const notes = (result: R): string[] => [...(result.upgraded?.notes ?? []), ...presenter.notes(result)];
  return { ...declaration, presenter: { ...presenter, notes, ...(input === "scenario" ? { figures } : {}) } };
}

/** The line length that a starter block assumes when the scenario has none. */
export const STARTER_LENGTH = 5e-3;

export const DIGITS_FLAG: StudyFlag = {
  usage: "--digits <N>",
  help: "significant digits of the numerical tolerance (default: 1)",
  path: "digits",
};
