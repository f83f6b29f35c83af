/** Drives the built program in a real terminal, for the tests, the benchmark and the README's capture. */
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import { packagePath } from "../src/node/paths.js";

export class Terminal {
  private readonly socket = `zolab-${randomUUID()}`;

  /** A shell in `folder`, in which `zolab` is the built program. */
  constructor(folder: string, columns: number, rows: number, environment: Record<string, string> = {}) {
    const variables = { NODE: process.execPath, CLI: packagePath("dist", "cli.js"), PS1: "$ ", ...environment };
    const settings = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
    this.tmux(
      "new-session",
      "-d",
      "-x",
      String(columns),
      "-y",
      String(rows),
      "-c",
      folder,
      "env",
      ...settings,
      "bash",
      "--norc",
    );
    this.keys('zolab() { "$NODE" "$CLI" "$@"; }; clear', "Enter");
  }

  tmux(...words: string[]): string {
    return execFileSync("tmux", ["-u", "-f", "/dev/null", "-L", this.socket, ...words], { encoding: "utf8" });
  }

  keys(...keys: string[]): void {
    this.tmux("send-keys", ...keys);
  }

  screen(...flags: string[]): string {
    return this.tmux("capture-pane", "-p", ...flags);
  }

  /** Resolves to the screen as soon as it matches. */
  async shows(pattern: RegExp): Promise<string> {
    for (const deadline = Date.now() + 30_000; Date.now() < deadline; await pause(20)) {
      const screen = this.screen();
      if (pattern.test(screen)) return screen;
    }
    throw new Error(`The screen never showed ${pattern}:\n${this.screen()}`);
  }

  close(): void {
    this.tmux("kill-server");
  }
}
