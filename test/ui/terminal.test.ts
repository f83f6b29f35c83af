import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Terminal } from "../../scripts/tmux.js";
import { findProgram, folderWith } from "../support/files.js";

if (!findProgram("tmux")) console.warn("The terminal tests are skipped: tmux is not on the PATH.");

describe.skipIf(!findProgram("tmux"))("in tmux", () => {
  function start(rows = 24, environment = {}) {
    const folder = folderWith();
    const terminal = new Terminal(folder, 80, rows, { BROWSER: "true", ...environment });
    onTestFinished(() => terminal.close());
    return { folder, terminal };
  }

  /** The column at which the curve reaches highest, past the rise at the low end. */
  function peakColumn(screen) {
    const rows = screen
      .split("\n")
      .slice(2, 13)
      .map((row) => row.slice(42, 62));
    return 42 + rows.map((row) => row.search(/[⠁-⣿]/)).find((column) => column >= 0);
  }

  async function expectRestored(terminal, code) {
    await terminal.shows(new RegExp(`^exit ${code}$`, "m"));
    expect(terminal.tmux("display", "-p", "#{alternate_on} #{cursor_flag}")).toBe("0 1\n");
    terminal.keys("stty -a | grep -o ' icanon'", "Enter");
    await terminal.shows(/^ icanon$/m);
  }

  test("open, edit the length, see the peak move, save, write the report, quit", { tags: "thorough" }, async () => {
    const { folder, terminal } = start();
    terminal.keys('zolab ui quartz; echo "exit $?"', "Enter");
    const before = peakColumn(await terminal.shows(/Done, 10,000 trials/));
    terminal.keys("5 mm", "Enter");
    const after = peakColumn(await terminal.shows(/line.length +5 mm.*28.8 GHz.*Done/s));
    // The half-wave point goes from 13.6 to 19.4 GHz, on an axis of 45 columns for 40 GHz.
    expect(Math.abs(after - before - (45 * (19.4 - 13.6)) / 40)).toBeLessThan(2);
    terminal.keys("s");
    await terminal.shows(/Saved quartz.yaml/);
    expect(readFileSync(join(folder, "quartz.yaml"), "utf8")).toContain("length: 5 mm # written for 7.115 mm: half a");
    terminal.keys("r");
    await terminal.shows(/Wrote reports\/quartz-run\/index.html\./);
    expect(JSON.parse(readFileSync(join(folder, "reports/quartz-run/result.json"), "utf8")).scenario.line.length).toBe(
      0.005,
    );
    terminal.keys("q");
    await expectRestored(terminal, 0);
  });

  test("under NO_COLOR it has no colour, follows a resize, and restores the terminal when terminated", {
    tags: "thorough",
  }, async () => {
    const { folder, terminal } = start(24, { NO_COLOR: "1" });
    terminal.keys(`sh -c 'echo $$ > pid; exec "$NODE" "$CLI" ui fig1'; echo "exit $?"`, "Enter");
    await terminal.shows(/a: Conventional/);
    expect(terminal.screen("-e")).not.toContain("\x1b[3");
    terminal.tmux("resize-window", "-x", "120", "-y", "40");
    await terminal.shows(/^.{110,}rehearse\s*\n(.*\n){36,}.*q quit/);
    process.kill(Number(readFileSync(join(folder, "pid"), "utf8")), "SIGTERM");
    await expectRestored(terminal, 143);
  });

  test("run shows progress and stops at Ctrl-C, or ends with a chart, a table and the report's path", {
    tags: "thorough",
  }, async () => {
    const { folder, terminal } = start(60);
    terminal.keys("zolab run quartz --trials 20000000", "Enter");
    await terminal.shows(/█.*░.* % {2}Monte Carlo, \d+ (s|min) left/);
    terminal.keys("C-c");
    await terminal.shows(/Interrupted/);
    terminal.keys('echo "exit $?"', "Enter");
    await expectRestored(terminal, 130);
    expect(existsSync(join(folder, "reports"))).toBe(false);
    terminal.keys("clear; zolab run quartz", "Enter");
    expect(await terminal.shows(/[⠁-⣿].*Estimator +Best.*Report: reports\/quartz-run\/index.html/s)).not.toMatch(/░/);
  });
});
