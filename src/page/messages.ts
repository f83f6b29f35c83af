/** What the page and its workers say to each other. */

import type { Progress } from "../execution/task.js";
import type { ReportBody } from "../report/html.js";
import type { KitPlan } from "../studies/draft/plan.js";

/** One of the user's files, by its path within what was dropped. */
export interface DroppedFile {
  path: string;
  file: Blob;
}

export interface SettingsText {
  path: string;
  text: string;
}

export interface BundledScenario extends SettingsText {
  title: string;
  /** The commands that it was made for. */
  commands: string[];
}

/** The user's own kit file, or a draft. `keys` are further values, as they were typed, by their dotted paths. */
export type KitInPage = SettingsText | { plan: KitPlan; keys: Record<string, string> };

export interface FormField {
  /** Dotted. */
  path: string;
  text: string;
  help?: string;
  choices?: readonly string[];
}

export interface Report extends ReportBody {
  /** The names of the data files that its worker can hand over. */
  files: string[];
}

export type Simulation = "run" | "design";

/** Each job, with what it is given and what it answers. */
export interface Jobs {
  open: [{ title: string; files: DroppedFile[] }, KitInPage];
  example: [{ scenario: SettingsText }, Record<string, string>];
  extract: [{ files: DroppedFile[]; kit: KitInPage }, Report];
  correct: [{ files: DroppedFile[]; kit: KitInPage; devices: string[]; keys: Record<string, string> }, Report];
  /** `edits` are as they were typed, by their dotted paths. */
  form: [
    { scenario: SettingsText; study: Simulation; edits: Record<string, string> },
    { scenario: SettingsText; fields: FormField[]; refused: PageFault[] },
  ];
  simulate: [{ scenario: SettingsText; study: Simulation }, Report];
  /** These are asked of the worker that made a report. */
  file: [{ name: string }, Blob];
  model: [{ format: "spice" | "w-element"; length: string }, { file: Blob; warnings: string[] }];
  report: [{ isArchive: boolean; vegaScripts: string[] }, Blob];
}

export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Jobs[Name][0];
export type JobOutput<Name extends JobName> = Jobs[Name][1];

/** A fault in the input, with what it is to be shown beside. */
export interface PageFault {
  text: string;
  /** The path of a dropped file. */
  file?: string;
  /** The dotted path of a value. */
  key?: string;
}

export interface PageRequest<Name extends JobName = JobName> {
  id: number;
  name: Name;
  input: JobInput<Name>;
}

export type PageReply = { id: number } & ({ progress: Progress } | { output: unknown } | { faults: PageFault[] });
