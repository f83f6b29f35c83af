import { EventEmitter } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { render } from "ink-testing-library";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parse } from "yaml";
import { nudgedText, typedText } from "../../src/catalogue/editing/fields.js";
import { loadScenario, run, synth } from "../../src/index.js";
import { executorOf } from "../../src/node/execution/shared-threads.js";
import { bundledPath } from "../../src/node/input-files.js";
import { valueAt } from "../../src/schema/paths.js";
import { chartLines } from "../../src/ui/braille.js";
import { ProgressLine } from "../../src/ui/progress.js";
import { Summary } from "../../src/ui/summary.js";
import { Workbench } from "../../src/ui/workbench/app.js";
import { Controller } from "../../src/ui/workbench/controller.js";
import { folderWith } from "../support/files.js";

const MINE = `# my notes
title: My own line
frequency: { start: 8 GHz, stop: 40 GHz, points: 65 }
line:
  length: 7.115 mm # from the mask
  zo: 85 ohm
  ereff: 2.39
  loss: 0.3 dB/cm
discontinuities: { a: { all: { sigma: 0.01 } } }
trials: 400
sensitivity: { samples: 200 }
`;
const KEYS = {
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  enter: "\r",
  tab: "\t",
  back: "\x1b[Z",
  escape: "\x1b",
};
const plain = (frame) => stripVTControlCharacters(frame ?? "");

function workbench(files = { "mine.yaml": MINE }, file = "mine.yaml") {
  const folder = folderWith(files);
  const [exit, open] = [vi.fn(), vi.fn(async () => true)];
  const controller = new Controller(
    { folder, open, executor: executorOf({}) },
    exit,
    file && (existsSync(file) ? file : join(folder, file)),
  );
  const view = render(<Workbench controller={controller} colored={false} />);
  onTestFinished(() => {
    controller.workspace?.close();
    view.unmount();
  });
  const resize = (columns, rows) => {
    Object.defineProperties(view.stdout, {
      columns: { value: columns, configurable: true },
      rows: { value: rows, configurable: true },
    });
    EventEmitter.prototype.emit.call(view.stdout, "resize");
  };
  const screen = () => plain(view.lastFrame());
  const shows = (pattern) => expect.poll(screen, { timeout: 30_000, interval: 10 }).toMatch(pattern);
  const press = async (...keys) => {
    for (const key of keys) {
      // Ink listens from an effect, which has run once it has asked for raw input.
      await expect
        .poll(() => view.stdin.listenerCount("readable"), { timeout: 30_000, interval: 1 })
        .toBeGreaterThan(0);
      await new Promise(setImmediate);
      view.stdin.write(KEYS[key] ?? key);
    }
  };
  resize(80, 24);
  return {
    controller,
    folder,
    exit,
    open,
    screen,
    shows,
    press,
    resize,
    read: (name) => readFileSync(join(folder, name), "utf8"),
  };
}

describe("the list", () => {
  test("has this folder's scenarios and the bundled ones, with titles, and Enter opens one", async () => {
    const { shows, press } = workbench({ "mine.yaml": MINE, "other.yaml": "a: [" }, "");
    await shows(/In this folder\n› mine.yaml +My own line\nBundled\n.*quartz +Quartz line/s);
    await press("enter");
    await shows(/\[run\]/);
  });

  test("shows why a file does not open", async () => {
    const { shows, press } = workbench({ "mine.yaml": MINE.replace("ereff", "eref") }, "");
    await press("enter");
    await shows(/line.eref\s+is\s+not\s+a\s+known\s+key/);
  });
});

describe("the main screen", () => {
  test("fits 80×24, follows a resize, and always shows the keys", async () => {
    const { shows, screen, resize } = workbench();
    await shows(/Done, 400 trials/);
    for (const [columns, rows] of [
      [80, 24],
      [140, 50],
      [60, 20],
    ]) {
      resize(columns, rows);
      await expect.poll(() => screen().split("\n").length).toBe(rows - 1);
      expect(
        Math.max(
          ...screen()
            .split("\n")
            .map(({ length }) => length),
        ),
      ).toBe(columns);
      expect(screen()).toMatch(/95 % error of Zo.*[⠁-⣿].*▲.*a: Conventional.*\? help\s+q quit$/s);
    }
  });

  test("typing a length moves the peaks, pinning keeps the old curve, and undo goes back", async () => {
    const { shows, press } = workbench();
    await shows(/at 13.5 GHz.*Done/s);
    await press("p", "5", "enter");
    await shows(/\(edited\).*line.length +5 mm.*Pinned conventional.*at (19.5|39) GHz/s);
    await press("u");
    await shows(/line.length +7.115 mm/);
  });

  test("arrows nudge a value, and brackets move the readout", async () => {
    const { shows, press } = workbench();
    await shows(/At 16 GHz/);
    await press("down", "right", "right", "left", "]", "}");
    await shows(/› line.zo +86 ohm.*At 21.5 GHz/s);
  });

  test("a bad value shows its message under the chart, and the last good result stays", async () => {
    const { shows, press } = workbench();
    await shows(/Done/);
    await press("enter", "5 GHz\r");
    await shows(/› line.length +5 GHz▏.*Conventional \d.*\n! line.length has the unit/s);
    await press("escape");
    await shows(/line.length +7.115 mm/);
  });

  test("the Monte Carlo refines, and an edit does not wait for it", async () => {
    const { shows, press } = workbench({ "mine.yaml": MINE.replace("trials: 400", "trials: 100000000") });
    await shows(/Refining from 2,000 trials/);
    await press("=", "trials=300\r");
    await shows(/Done, 300 trials/);
  });

  test("each tab runs its study, and a designed length is applied with one key", async () => {
    const { shows, press } = workbench();
    for (const pattern of [
      /\[validate\].*Largest valid sigma/s,
      /\[sensitivity\].*95 % error of Zo/s,
      /\[sweep\].*against line length/s,
      /\[design\].*Draw 2000 µm/s,
    ]) {
      await press("tab");
      await shows(pattern);
    }
    await press("a");
    await shows(/\[run\].*line.length +2000 um/s);
  });

  test("+ offers a kit, a pad element, a tolerance and another line, each with its help", async () => {
    const { shows, press, controller } = workbench();
    const add = async (pattern) => {
      await press("+");
      const place = controller.menu.additions.findIndex(({ label }) => pattern.test(label));
      for (let step = 0; step < place; step++) controller.press("", { downArrow: true });
      expect(controller.menu.additions.filter(({ help }) => !help)).toEqual([]);
      await shows(/Add to this file/);
      await press("enter");
    };
    for (const pattern of [/^kit=/, /ladder=.*shuntC/, /ladder.0.tolerance/, /^line=.*stripline/, /^kit.placement/])
      await add(pattern);
    expect(controller.workspace.draft.settings).toMatchObject({
      kit: { noise: 0.001, placement: 2e-6 },
      discontinuities: { a: { ladder: [{ shuntC: 1e-14, tolerance: 0.1 }] } },
      line: { model: "stripline", length: 7.115e-3 },
    });
    await shows(/› kit.placement +2 um/);
  });

  test("every name that is shown can be typed", async () => {
    const { press, controller } = workbench();
    await press("tab", "tab");
    for (const { label, text, path } of controller.workspace.fields) {
      controller.press(`=${label}=${text}\r`, {});
      expect([label, controller.workspace.fault]).toEqual([label, undefined]);
      expect(valueAt(parse(controller.workspace.draft.text), path)).toBeDefined();
    }
  });

  test("at 80×24 a long reason is on screen whole, the axis has three ticks, and no tab is blank", async () => {
    const { shows, press, resize } = workbench({
      "mine.yaml": MINE.replace("samples: 200", "samples: 10000000"),
    });
    resize(80, 24);
    await shows(/(┤.*){3}Done/s);
    await press("=", "line={ model: table, file: a/folder/that/is/not/there.csv, length: 1 mm }\r");
    await shows(/! Cannot read there.csv: .*Check\s+the\s+path/s);
    await press("u", "tab", "tab");
    await shows(/\[sensitivity\].*Which inputs cause the error.*The chart comes/s);
  });

  test("a kit file opens on its Zo and RLGC", { tags: "thorough" }, async () => {
    const { shows, press } = workbench(
      (await synth(loadScenario("noisy-kit", { set: ["frequency.points=30"] }))).files,
      "kit.yaml",
    );
    await shows(/\[extract\].*Re Zo \(Ω\).*R \S+ k?Ω\/m.*L \S+ nH\/m.*C 10\d\S* pF\/m/s);
    await press("v", "v");
    await shows(/R \(k?Ω\/m\) against.*95 % interval/s);
    await press("tab");
    await shows(/\[fit\].*Fitted model/s);
    await press("tab");
    await shows(/\[correct\].*Magnitude \(dB\)/s);
  });
});

describe("files", () => {
  test("saving asks first, and keeps comments and units", async () => {
    const { shows, press, read } = workbench();
    await press("right", "s");
    await shows(/Overwrite mine.yaml\? \(y\/n\)/);
    await press("n");
    expect(read("mine.yaml")).toBe(MINE);
    await press("s", "y");
    await shows(/Saved mine.yaml/);
    expect(read("mine.yaml")).toBe(MINE.replace("7.115 mm", "7.215 mm"));
  });

  test("applied lengths are saved with the design that gave them, and a comment on the old length is marked", async () => {
    const { shows, press, read } = workbench({ "mine.yaml": MINE.replace("from the mask", "180° at 13.6 GHz") });
    await press("back", "back");
    await shows(/\[design\].*Done/s);
    await press("a", "s", "y");
    await shows(/Saved mine.yaml/);
    expect(parse(read("mine.yaml"))).toMatchObject({ design: { for: "conventional" }, sensitivity: { samples: 200 } });
    expect(read("mine.yaml")).toMatch(/length: \d+ um # written for 7.115 mm: 180° at 13.6 GHz/);
  });

  test("the rehearse tab runs a few kits, or says what to add", async () => {
    const bare = workbench();
    await bare.press("back");
    await bare.shows(/\[rehearse\].*kit is missing, and a rehearsal measures one/s);
    const kit = "kit: { lengths: [0, 1 mm, 3 mm], noise: 0.001 }\nrehearse: { kits: 2 }\n";
    const { shows, press } = workbench({ "mine.yaml": MINE + kit });
    await press("back");
    await shows(/kits +2.*Expect extract to quote Zo/s);
  });

  test("saving under another name keeps the ending and the folder", async () => {
    const { shows, press, read } = workbench();
    await press("S", "../line-7.1mm\r");
    await shows(/Saved line-7.1mm.yaml/);
    expect(read("line-7.1mm.yaml")).toBe(MINE);
  });

  test("a bundled scenario is saved as a copy", async () => {
    const original = readFileSync(bundledPath("fig1"), "utf8");
    const { shows, press, read } = workbench({}, bundledPath("fig1"));
    await press("right", "s");
    await shows(/Saved fig1.yaml/);
    expect([read("fig1.yaml"), readFileSync(bundledPath("fig1"), "utf8")]).toEqual([
      original.replace("7.115 mm", "7.215 mm"),
      original,
    ]);
  });

  test("a file changed in an editor is reloaded, and undo brings unsaved edits back", async () => {
    const { shows, press, folder } = workbench();
    await press("right");
    await shows(/Done/);
    writeFileSync(join(folder, "mine.yaml"), MINE.replace("85 ohm", "60 ohm"));
    await shows(/line.zo +60 ohm.*was reloaded/s);
    await press("u");
    await shows(/7.215 mm.*85 ohm/s);
  });

  test("one key writes the report and opens it", async () => {
    const { shows, press, open, read } = workbench();
    await press("r");
    await shows(/Wrote reports.mine-run.index.html/);
    expect(open).toHaveBeenCalledOnce();
    expect(JSON.parse(read("reports/mine-run/result.json")).trials).toBe(400);
  });

  test("quitting with unsaved edits asks", async () => {
    const { shows, press, exit } = workbench();
    await press("right", "q");
    await shows(/unsaved edits/);
    expect(exit).not.toHaveBeenCalled();
    await press("y");
    await expect.poll(() => exit.mock.calls).toEqual([[0]]);
  });
});

test("? shows the help", async () => {
  const { shows, press } = workbench();
  await press("?");
  await shows(/^Keys.*Nudge it.*Quit/s);
});

test.each([
  ["7.115 mm", 1, "7.215 mm"],
  ["1 mm", -1, "0.99 mm"],
  ["0.01j", 1, "0.011j"],
  ["85-2j ohm", -1, "84-2j ohm"],
  ["0", 1, "0.001"],
  ["false", 1, "true"],
])("%s nudged by %i is %s", (text, direction, expected) =>
  expect(nudgedText({ text, choices: text === "false" ? ["true", "false"] : undefined }, direction, false)).toBe(
    expected,
  ),
);

test.each([
  ["7.115 mm", "5", "5 mm"],
  ["7.115mm", "5 um", "5 um"],
  ["85-2j ohm", "50", "50 ohm"],
  ["0.01j", "0.02", "0.02"],
  ["1e-3", "2", "2"],
  ["10 ohm cm", "3", "3 ohm cm"],
])("in a field showing %s, typing %s means %s", (text, typed, expected) =>
  expect(typedText({ path: ["x"], text }, typed)).toBe(expected),
);

test("a Braille chart puts a peak and its mark in the same column", () => {
  const x = Array.from({ length: 101 }, (_, at) => at);
  const plot = {
    x: { title: "x", domain: [0, 100] },
    y: { title: "y", domain: [0, 1] },
    series: [{ name: "a", color: "#d55e00", x, y: x.map((at) => (at === 75 ? 1 : 0)) }],
    marks: { name: "", at: [75] },
  };
  const rows = chartLines(plot, { width: 45, height: 10, colored: true }).map((line) =>
    line.map(({ text }) => text).join(""),
  );
  // Four characters of labels and the axis, then three quarters of 40 columns.
  expect([rows[1].search(/[⠁-⣿]/), rows.at(-2).indexOf("▲")]).toEqual([34, 34]);
});

test("a command's view has a progress bar with the time left, then a chart and a table", async () => {
  expect(
    plain(render(<ProgressLine stage="Monte Carlo" fraction={0.25} elapsedSeconds={2} width={90} />).lastFrame()),
  ).toBe(`${"█".repeat(10)}${"░".repeat(30)}  25 %  Monte Carlo, 6 s left`);
  const result = await run(loadScenario("fig1"));
  expect(plain(render(<Summary result={result} width={80} colored={true} />).lastFrame())).toMatch(
    /The calibration.*[⠁-⣿].*Half-wave point.*Estimator +Best/s,
  );
});
