/** What each key does. The screens only draw this state. */

import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Key } from "ink";
import { InputError, messageOf } from "../../base/errors.js";
import { type Field, nudgedText, typedText } from "../../catalogue/editing/fields.js";
import type { Entry } from "../../node/entries.js";
import { bundledEntries, folderEntries } from "../../node/entries.js";
import { changeOf, parseOverride, schemaOf } from "../../scenario/settings.js";
import type { Path } from "../../schema/fields.js";
import { pathText } from "../../schema/paths.js";
import type { Addition } from "./additions.js";
import { additionsTo } from "./additions.js";
import { type Surroundings, Workspace } from "./workspace.js";

/** A line of text being typed: into the selected field, or at a labelled prompt. */
export interface Typing {
  label?: string;
  text: string;
  /** Returns whether the typing is over. */
  submit(text: string): boolean;
}

/** After an edit, the redraw waits this long for the new curves, so that the screen is drawn once and not twice. */
const WAIT_FOR_CURVES_MS = 70;

const clamp = (value: number, count: number): number => Math.max(0, Math.min(count - 1, value));

export class Controller {
  entries: Entry[] = [];
  entry = 0;
  /** Why the chosen entry did not open. */
  fault = "";
  workspace?: Workspace;
  selected = 0;
  /** Which of the tab's charts is on show. */
  view = 0;
  /** Along the x axis: a place from 0 to 1, and a count of points from there. */
  cursor = { part: 0.25, steps: 0 };
  typing?: Typing;
  question?: { text: string; yes(): void };
  /** What can be added, while that list is open. */
  menu?: { additions: Addition[]; chosen: number };
  help = false;
  private revision = 0;
  private pending?: NodeJS.Timeout;
  private readonly listeners = new Set<() => void>();

  constructor(
    private readonly surroundings: Surroundings,
    private readonly exit: (code: number) => void,
    file?: string,
  ) {
    if (file) this.open(file);
    else this.list();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly snapshot = (): number => this.revision;

  private readonly changed = (): void => {
    clearTimeout(this.pending);
    this.pending = undefined;
    this.revision++;
    for (const listener of this.listeners) listener();
  };

  get field(): Field | undefined {
    return this.workspace?.fields[clamp(this.selected, this.workspace.fields.length)];
  }

  /** The index of the point under the cursor, of `count`. */
  cursorAt(count: number): number {
    const base = Math.round(this.cursor.part * (count - 1));
    this.cursor.steps = clamp(base + this.cursor.steps, count) - base;
    return base + this.cursor.steps;
  }

  /** Several characters come at once when they are pasted or typed fast. */
  press(input: string, key: Partial<Key>): void {
    const [characters, before] = [[...input], this.workspace?.draft];
    if (characters.length <= 1) this.handle(input, key);
    else
      for (const one of characters)
        this.handle(one, { return: one === "\r" || one === "\n", tab: one === "\t", backspace: one === "\x7f" });
    // After an edit the new curves are moments away, and drawing the screen twice would only delay them.
    if (before && this.workspace && this.workspace.draft !== before)
      this.pending ??= setTimeout(this.changed, WAIT_FOR_CURVES_MS);
    else this.changed();
  }

  private handle(input: string, key: Partial<Key>): void {
    const { workspace, question, typing } = this;
    if (key.ctrl && input === "c") {
      if (question) this.exit(130);
      else this.leave("Quit", () => this.exit(130));
    } else if (question) {
      if (!/^[yn]$/i.test(input) && !key.escape) return;
      this.question = undefined;
      if (input.toLowerCase() === "y") question.yes();
    } else if (typing) this.type(typing, input, key);
    else if (this.menu && workspace) this.add(workspace, this.menu, input, key);
    else if (input === "q") this.leave("Quit", () => this.exit(0));
    else if (this.help || input === "?") this.help = !this.help;
    else if (key.ctrl) return;
    else if (workspace) this.work(workspace, input, key);
    else this.pick(key);
  }

  private list(): void {
    this.workspace?.close();
    this.workspace = undefined;
    this.entries = [...folderEntries(this.surroundings.folder), ...bundledEntries()];
    this.entry = clamp(this.entry, this.entries.length);
  }

  private open(file: string): void {
    this.workspace = new Workspace(file, this.surroundings, this.changed);
    [this.selected, this.view] = [0, 0];
  }

  private pick(key: Partial<Key>): void {
    this.fault = "";
    this.entry = clamp(this.entry + this.stepOf(key), this.entries.length);
    if (!key.return) return;
    try {
      this.open(this.entries[this.entry].path);
    } catch (error) {
      this.fault = messageOf(error);
    }
  }

  private add(workspace: Workspace, menu: NonNullable<Controller["menu"]>, input: string, key: Partial<Key>): void {
    menu.chosen = clamp(menu.chosen + this.stepOf(key), menu.additions.length);
    if (key.return || key.escape || input === "q") this.menu = undefined;
    const { path, value } = menu.additions[menu.chosen];
    if (key.return && workspace.edit(path, value))
      this.selected = Math.max(
        0,
        workspace.fields.findIndex((field) => path.every((step, depth) => field.path[depth] === step)),
      );
  }

  private offer(workspace: Workspace): void {
    const additions = additionsTo(workspace.draft);
    if (additions.length > 0) this.menu = { additions, chosen: 0 };
    else workspace.notice = "There is nothing more to add.";
  }

  private stepOf(key: Partial<Key>): number {
    return (key.downArrow ? 1 : 0) - (key.upArrow ? 1 : 0) + (key.pageDown ? 10 : 0) - (key.pageUp ? 10 : 0);
  }

  private leave(verb: string, go: () => void): void {
    this.typing = undefined;
    if (this.workspace?.unsaved) this.question = { text: `There are unsaved edits. ${verb} without saving?`, yes: go };
    else go();
  }

  private type(typing: Typing, input: string, key: Partial<Key>): void {
    if (key.escape) {
      this.typing = undefined;
      if (this.workspace) this.workspace.fault = undefined;
    } else if (key.return) this.typing = typing.text.trim() === "" || typing.submit(typing.text) ? undefined : typing;
    else if (key.backspace || key.delete) typing.text = [...typing.text].slice(0, -1).join("");
    else if (key.ctrl && input === "u") typing.text = "";
    else if (!key.ctrl && /^\P{Cc}$/u.test(input)) typing.text += input;
  }

  /**
   * The full path for a typed name. The list shows names without their enclosing block, and the user may type them that
   * way too.
   */
  private pathOf({ fields, tab }: Workspace, typed: Path): Path {
    const shown = fields.find(({ label }) => label === pathText(typed));
    const inTab = fields.some(({ path }) => path[0] === tab && path[1] === typed[0]);
    return (
      shown?.path ??
      (typed[0] === "a" || typed[0] === "b"
        ? ["discontinuities", ...typed]
        : inTab && typed[0] !== "line"
          ? [tab, ...typed]
          : typed)
    );
  }

  /** Takes `path=value` as `--set` does. */
  private assign(workspace: Workspace, assignment: string, field?: Field): boolean {
    try {
      const { settings } = workspace.draft;
      const override = parseOverride(assignment);
      const { path, value } = changeOf(schemaOf(settings), settings, {
        ...override,
        path: field?.path ?? this.pathOf(workspace, override.path),
      });
      return workspace.edit(path, value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      workspace.fault = { path: field && pathText(field.path), text: error.problems[0].text };
      return false;
    }
  }

  private save(workspace: Workspace, name?: string): boolean {
    const file = workspace.target(name);
    if (existsSync(file)) this.question = { text: `Overwrite ${basename(file)}?`, yes: () => workspace.save(file) };
    else workspace.save(file);
    return true;
  }

  private work(workspace: Workspace, input: string, key: Partial<Key>): void {
    const { field } = this;
    const set = (text: string): boolean =>
      field !== undefined && this.assign(workspace, `${field.path.at(-1)}=${text}`, field);
    workspace.notice = "";
    if (!workspace.stale) workspace.fault = undefined;
    if (this.stepOf(key) !== 0)
      this.selected = clamp(clamp(this.selected, workspace.fields.length) + this.stepOf(key), workspace.fields.length);
    else if (field && (key.leftArrow || key.rightArrow)) {
      const text = nudgedText(field, key.rightArrow ? 1 : -1, Boolean(key.shift));
      if (text === undefined) workspace.notice = "Press Enter to type this value.";
      else set(text);
    } else if (field && (key.return || /^[\d.-]$/.test(input))) {
      this.typing = { text: key.return ? "" : input, submit: (text) => set(typedText(field, text)) };
    } else if (key.tab) {
      const { tabs } = workspace;
      workspace.show(tabs.at((tabs.indexOf(workspace.tab) + (key.shift ? -1 : 1)) % tabs.length) ?? workspace.tab);
      [this.selected, this.view] = [0, 0];
    } else this.act(workspace, key.escape ? "o" : input);
  }

  private act(workspace: Workspace, letter: string): void {
    const move = { "[": -1, "]": 1, "{": -10, "}": 10 }[letter];
    const actions: Record<string, () => unknown> = {
      "+": () => this.offer(workspace),
      v: () => this.view++,
      p: () => workspace.togglePin(),
      u: () => workspace.undo(),
      a: () => workspace.applyDesign(),
      r: () => workspace.report(),
      s: () => this.save(workspace),
      S: () => this.ask("Save as", (name) => this.save(workspace, name.trim())),
      "=": () => this.ask("Set path=value", (assignment) => this.assign(workspace, assignment)),
      o: () => this.leave("Leave", () => this.list()),
    };
    if (move) this.cursor.steps += move;
    else actions[letter]?.();
  }

  private ask(label: string, submit: Typing["submit"]): void {
    this.typing = { label, text: "", submit };
  }
}
