/** One open file: its edits, its results and what is being computed. */

import { unwatchFile, watchFile } from "node:fs";
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { InputError, messageOf } from "../../base/errors.js";
import { largest, maxBy } from "../../base/lists.js";
import { lengthText, microns } from "../../base/text.js";
import { type Draft, draftOf, forTab, isKit, withEdit } from "../../catalogue/editing/draft.js";
import { type Field, fieldsOf } from "../../catalogue/editing/fields.js";
import type { Result } from "../../catalogue/index.js";
import { studiesOf } from "../../catalogue/index.js";
import type { Executor, Progress } from "../../execution/task.js";
import { DISK } from "../../node/disk.js";
import { readSettingsText } from "../../node/input-files.js";
import { packagePath } from "../../node/paths.js";
import { defaultFolder, writeReport } from "../../node/report/write.js";
import { withStaleCommentsMarked } from "../../scenario/stale-comments.js";
import type { Path } from "../../schema/fields.js";
import { pathText } from "../../schema/paths.js";
import { compute, type Tab } from "./jobs.js";
import { saveText } from "./saving.js";

export interface Surroundings {
  /** Where copies and reports go. */
  folder: string;
  executor: Executor;
  open(page: string): Promise<boolean>;
}

interface StudyOutcome {
  result: Result;
  /** The text that it is the result of. */
  text: string;
  complete: boolean;
}

const faultText = (error: unknown): string => (error instanceof InputError ? error.problems[0].text : messageOf(error));

export class Workspace {
  draft: Draft;
  tab: Tab;
  fields: Field[] = [];
  readonly outcomes: Partial<Record<Tab, StudyOutcome>> = {};
  readonly pinned: Partial<Record<Tab, Result>> = {};
  progress?: Progress & { began: number };
  /** A message to show beside a field or, with no path, under the chart. */
  fault?: { path?: string; text: string };
  notice = "";
  private shown: Draft;
  private saved: string;
  private readonly history: string[] = [];
  private job?: AbortController;
  private wantsReport = false;

  constructor(
    file: string,
    private readonly surroundings: Surroundings,
    private readonly changed: () => void,
  ) {
    this.draft = draftOf(readSettingsText(file), file, DISK);
    this.shown = this.draft;
    this.saved = this.draft.text;
    const { settings } = this.draft;
    this.tab = isKit(settings) ? "extract" : settings.design && !settings.line.length ? "design" : "run";
    watchFile(file, { interval: 300, persistent: false }, this.reload);
    this.refresh();
  }

  get tabs(): Tab[] {
    return studiesOf(isKit(this.draft.settings) ? "kit" : "scenario").map(({ name }) => name);
  }

  get unsaved(): boolean {
    return this.draft.text !== this.saved;
  }

  get bundled(): boolean {
    return dirname(resolve(this.draft.file)) === packagePath("scenarios");
  }

  /** Whether the result on show is of other values than those listed. */
  get stale(): boolean {
    return this.outcomes[this.tab]?.text !== this.shown.text;
  }

  close(): void {
    this.job?.abort();
    unwatchFile(this.draft.file, this.reload);
  }

  show(tab: Tab): void {
    this.tab = tab;
    this.wantsReport = false;
    this.refresh();
  }

  /** Returns whether the value was taken. If not, `fault` says why. */
  edit(path: Path, value: unknown): boolean {
    try {
      this.adopt(withEdit(path[0] === this.tab ? this.shown : this.draft, path, value), pathText(path));
      return true;
    } catch (error) {
      this.fault = { path: pathText(path), text: faultText(error) };
      return false;
    }
  }

  undo(): void {
    const text = this.history.pop();
    this.notice = text === undefined ? "There is nothing to undo." : "Undone.";
    if (text === undefined) return;
    this.draft = draftOf(text, this.draft.file, DISK);
    this.refresh();
  }

  togglePin(): void {
    this.pinned[this.tab] = this.pinned[this.tab] ? undefined : this.outcomes[this.tab]?.result;
    this.notice = this.pinned[this.tab] ? "Pinned. Edit a value to compare, and press p to unpin." : "";
  }

  applyDesign(): void {
    const result = this.outcomes.design?.result;
    if (this.tab !== "design" || result?.command !== "design" || this.stale) {
      this.notice = "Open the design tab and wait for its lengths. Then press a.";
      return;
    }
    const { lengths, subBands, map, scenario } = result;
    const width = (length: number): number =>
      subBands?.find((line) => line.length === length)?.bands.reduce((sum, { from, to }) => sum + to - from, 0) ?? 0;
    const single = result.for === "conventional" ? maxBy(lengths, width) : undefined;
    const thruFirst = lengths.toSorted((a, b) => Number(b === map.origin) - Number(a === map.origin));
    // The lengths follow from the design block on show, so it goes into the file with them.
    let draft = single ? this.shown : withEdit(this.shown, ["kit", "lengths"], thruFirst.map(lengthText));
    if (single || !scenario.line.length)
      draft = withEdit(draft, ["line", "length"], lengthText(single ?? largest(lengths)));
    this.tab = "run";
    this.adopt(draft);
    this.notice = single
      ? `line.length is now ${microns([single])}${lengths.length > 1 ? ", the line that serves most of the band" : ""}.`
      : `kit.lengths is now ${microns(lengths)}.`;
  }

  /** Where a save goes: the file itself, or a copy of a bundled one, or a new name beside either. */
  target(name = basename(this.draft.file)): string {
    // The text keeps its format, so the name keeps its ending.
    const ending = extname(this.draft.file);
    const file = basename(name, ending) + ending;
    return join(this.bundled ? this.surroundings.folder : dirname(this.draft.file), file);
  }

  save(file: string): void {
    try {
      const text = withStaleCommentsMarked(this.saved, this.draft.text);
      saveText(file, text);
      unwatchFile(this.draft.file, this.reload);
      // A comment changes no result, so none is worked out again.
      for (const outcome of Object.values(this.outcomes)) if (outcome.text === this.draft.text) outcome.text = text;
      if (this.shown.text === this.draft.text) this.shown = draftOf(text, file, DISK);
      this.draft = draftOf(text, file, DISK);
      this.saved = text;
      watchFile(file, { interval: 300, persistent: false }, this.reload);
      this.notice = `Saved ${basename(file)}.`;
    } catch (error) {
      this.fault = { text: faultText(error) };
    }
  }

  /** Writes the report as soon as the full result is there. */
  async report(): Promise<void> {
    const outcome = this.outcomes[this.tab];
    this.wantsReport = this.job !== undefined;
    if (this.job || !outcome || this.stale) {
      this.notice = this.job
        ? "The report will be written when the study is done."
        : "There is no result of these values to report.";
      return;
    }
    const { folder, executor, open } = this.surroundings;
    this.notice = "Writing the report.";
    try {
      const { page, warnings } = await writeReport(
        outcome.result,
        join(folder, defaultFolder(this.draft.file, this.tab)),
        {
          executor,
        },
      );
      this.notice = `Wrote ${relative(folder, page)}${(await open(page)) ? "" : ", but no browser opened"}.`;
      if (warnings.length > 0) this.fault = { text: warnings[0] };
    } catch (error) {
      [this.notice, this.fault] = ["", { text: faultText(error) }];
    }
    this.changed();
  }

  private readonly reload = (): void => {
    try {
      const text = readSettingsText(this.draft.file);
      if (text === this.saved) return;
      const [hadEdits, draft] = [this.unsaved, draftOf(text, this.draft.file, DISK)];
      if (isKit(draft.settings) !== isKit(this.draft.settings))
        throw new Error("It is now another kind of file. Open it again.");
      this.saved = text;
      this.adopt(draft);
      this.notice = `${basename(draft.file)} changed, and was reloaded.${hadEdits ? " Press u to get your edits back." : ""}`;
    } catch (error) {
      this.fault = { text: `The file changed, but was not reloaded. ${messageOf(error).split("\n")[0]}` };
    }
    this.changed();
  };

  private adopt(draft: Draft, edited?: string): void {
    if (draft.text !== this.draft.text) this.history.push(this.draft.text);
    this.draft = draft;
    this.refresh(edited);
  }

  /** Cancels what is running, and computes the tab's result unless it is already there. */
  private refresh(edited?: string): void {
    const { tab } = this;
    this.job?.abort();
    [this.job, this.progress, this.fault] = [undefined, undefined, undefined];
    const shown = forTab(this.draft, tab);
    this.shown = shown;
    this.fields = fieldsOf(shown, tab);
    if (!this.stale && this.outcomes[tab]?.complete) return;

    const [job, began] = [new AbortController(), performance.now()];
    this.job = job;
    this.progress = { stage: "Computing", fraction: 0, began };
    const whileCurrent = (change: () => void): void => {
      if (job.signal.aborted) return;
      change();
      this.changed();
    };
    const finish = (): void => {
      [this.job, this.progress] = [undefined, undefined];
      if (this.wantsReport) void this.report();
    };
    const onProgress = (progress: Progress): void =>
      whileCurrent(() => {
        this.progress = { ...progress, began };
      });
    compute(shown, tab, { executor: this.surroundings.executor, signal: job.signal, onProgress }, (result, complete) =>
      whileCurrent(() => {
        this.outcomes[tab] = { result, complete, text: shown.text };
        if (complete) finish();
      }),
    ).catch((error: unknown) =>
      whileCurrent(() => {
        this.fault = { path: edited, text: faultText(error) };
        this.wantsReport = false;
        finish();
      }),
    );
  }
}
