/** `npm run bench [group ...]` prints each measurement beside its target. docs/performance.md has the users' figures. */

import { copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "simple-statistics";
import { indices } from "../src/base/lists.js";
import { grouped } from "../src/base/text.js";
import { loadScenario } from "../src/index.js";
import { packagePath } from "../src/node/paths.js";
import { keyPressDelays } from "./key-press.js";
import { baseline, type Measurement, released, sideBySide, zolab } from "./measure.js";

const scratch = mkdtempSync(join(tmpdir(), "zolab-bench-"));
const timed = (rounds: number, ...commands: string[][]): Measurement[] => sideBySide(scratch, rounds, ...commands);
const speed = (name: string, ...args: string[]): string[] =>
  zolab("run", packagePath("bench", "scenarios", `speed-${name}.yaml`), "--json", ...args);
const seconds = ({ seconds: value }: Measurement): string => `${value.toFixed(2)} s`;
const memory = ({ megabytes }: Measurement): string => `${megabytes.toFixed(0)} MB`;

function row(work: string, measured: string, target: string, met: boolean): void {
  console.log(`| ${work} | ${measured} | ${target} | ${met ? "met" : "MISSED"} |`);
}

function within(work: string, limit: number, command: string[], holds: (output: string) => boolean = () => true): void {
  const [found] = timed(3, command);
  row(work, seconds(found), `under ${limit} s`, found.seconds < limit && holds(found.output));
}

function besideNumPy(name: string, script: string, trials: number, rounds: number, target: number): void {
  const [ours, theirs] = timed(rounds, speed(name, "--trials", String(trials)), baseline(script, String(trials)));
  const ratio = theirs.seconds / ours.seconds;
  row(
    `\`speed-${name}\` with ${grouped(trials)} trials, beside NumPy`,
    `${seconds(ours)} and ${memory(ours)}, beside ${seconds(theirs)}: ${ratio.toFixed(1)} times`,
    `${target} times, under 360 MB`,
    ratio >= target && ours.megabytes < 360,
  );
}

/** `most` is the largest share of the other's time that meets the target. */
function beside(work: string, [ours, theirs]: Measurement[], most: number, megabytes = Infinity): void {
  const share = ours.seconds / theirs.seconds;
  row(
    work,
    `${seconds(ours)} and ${memory(ours)}, beside ${seconds(theirs)} and ${memory(theirs)}: ${share.toFixed(2)} of the time`,
    `at most ${most}${megabytes < Infinity ? `, under ${megabytes} MB` : ""}`,
    share <= most && ours.megabytes < megabytes,
  );
}

const withRelease = (rounds: number, ...args: string[]): Measurement[] =>
  timed(rounds, zolab(...args, "--out", "ours"), released(scratch, ...args, "--out", "theirs"));

/** The folder of a simulated kit of six lines and a short. */
function kitOf(points: number): string {
  const folder = `kit-${points}`;
  if (!existsSync(join(scratch, folder)))
    timed(1, zolab("synth", "noisy-kit", "--set", `frequency.points=${points}`, "--out", folder));
  return folder;
}

/** Copies of one of a kit's lines. */
function devicesOf(kit: string, count: number): string[] {
  const names = indices(count).map((at) => join(kit, `device-${at}.s2p`));
  for (const name of names) copyFileSync(join(scratch, kit, "line3-1800um.s2p"), join(scratch, name));
  return names;
}

const GROUPS: Record<string, () => void | Promise<void>> = {
  run: () => besideNumPy("run", "numpy_monte_carlo.py", 200_000, 5, 11),
  long: () => besideNumPy("run", "numpy_monte_carlo.py", 2_000_000, 1, 30),
  pads: () => besideNumPy("pads", "numpy_pads.py", 200_000, 1, 10),
  kit() {
    const rounds = [1, 2, 3].map(() => timed(1, speed("kit"), baseline("skrf_monte_carlo.py")));
    const ours = (20_000 * 200) / median(rounds.map(([one]) => one.seconds));
    const theirs = median(rounds.map(([, other]) => Number(other.output.trim().split("\n").at(-1))));
    row(
      "`speed-kit` beside scikit-rf, calibrated points a second",
      `${grouped(Number(ours.toPrecision(3)))} beside ${grouped(theirs)}: ${grouped(ours / theirs)} times`,
      "3,000 times",
      ours / theirs >= 3000,
    );
  },
  workers() {
    const [two, one] = timed(3, ...["2", "1"].map((count) => speed("run", "--trials", "2000000", "--workers", count)));
    beside("Two workers beside one, 2,000,000 trials", [two, one], 0.6);
  },
  scaling() {
    const points = (count: number): string[] => ["--set", `frequency.points=${count}`];
    const model =
      "fit={ line: { length: 1mm, zo: 60, ereff: 5, loss: 1 dB/cm, lossAt: 10 GHz }, vary: [zo, ereff, loss] }";
    const studies: [work: string, usual: number, commandOf: (size: number) => string[]][] = [
      ["`run`, trials", 200_000, (size) => speed("run", "--trials", String(size))],
      ["`run`, frequencies", 400, (size) => speed("run", ...points(size))],
      ...["validate", "sensitivity", "sweep"].map((name): (typeof studies)[number] => [
        `\`${name}\`, frequencies`,
        400,
        (size) => zolab(name, "quartz", "--json", ...points(size)),
      ]),
      ["`design`, frequencies", 200, (size) => zolab("design", "design-kit", "--json", ...points(size))],
      ["`rehearse`, kits", 10, (size) => zolab("rehearse", "probe-station", "--json", "--kits", String(size))],
      ["`extract`, points", 750, (size) => zolab("extract", kitOf(size), "--json")],
      ["`fit`, points", 750, (size) => zolab("fit", kitOf(size), "--json", "--set", model)],
      ["`correct`, devices", 10, (size) => zolab("correct", kitOf(750), ...devicesOf(kitOf(750), size), "--json")],
    ];
    for (const [work, usual, commandOf] of studies)
      beside(
        `${work}: ${grouped(10 * usual)} beside ${grouped(usual)}`,
        timed(1, commandOf(10 * usual), commandOf(usual)),
        11,
      );
  },
  start() {
    const [help, bare] = timed(15, zolab("--help"), [process.execPath, "-e", "0"]);
    row(
      "`--help` beside `node -e 0`",
      `${(1000 * (help.seconds - bare.seconds)).toFixed(0)} ms more`,
      "under 100 ms",
      help.seconds - bare.seconds < 0.1,
    );
  },
  memory() {
    const lean = (work: string, limit: number, ...args: string[]): void => {
      const [found] = timed(1, zolab(...args, "--out", "large"));
      row(
        `${work}, with its report`,
        `${memory(found)}, in ${found.seconds.toFixed(0)} s`,
        `under ${limit} MB`,
        found.megabytes < limit,
      );
      rmSync(join(scratch, "large"), { recursive: true });
    };
    const kit = kitOf(100_001);
    lean(
      "`run` at 100,001 frequencies with a kit and six estimates",
      800,
      "run",
      packagePath("bench", "scenarios", "large.yaml"),
    );
    lean("`extract` of six lines at 100,001 points", 800, "extract", kit);
    lean("`correct` of one device with that kit", 800, "correct", kit, ...devicesOf(kit, 1));
    const cells =
      "sweep={ line.zo: { start: 20, stop: 150, points: 100 }, line.length: { start: 1mm, stop: 9mm, points: 100 } }";
    lean(
      "`sweep` of 10,000 cells at 100 frequencies",
      1500,
      "sweep",
      "quartz",
      "--trials",
      "100",
      "--set",
      "frequency.points=100",
      "--set",
      cells,
    );
  },
  correct() {
    const kit = kitOf(750);
    const devices = devicesOf(kit, 100);
    const commands = [
      zolab("correct", kit, ...devices, "--out", "corrected"),
      baseline("skrf_correct.py", kit, "skrf", ...devices),
    ];
    beside("`correct` of 100 devices of 750 points, with its report, beside scikit-rf", timed(3, ...commands), 1);
  },
  compare() {
    timed(1, zolab("extract", kitOf(5001), "--out", "compared"));
    const results = indices(10).map(() => "compared");
    beside(
      "`compare` of ten results of 5,001 points, beside the release",
      withRelease(1, "compare", ...results),
      0.2,
      400,
    );
  },
  studies() {
    for (const command of ["run", "sensitivity", "sweep"])
      within(`\`${command} quartz\`, with its report`, command === "run" ? 4 : 15, zolab(command, "quartz"));
  },
  design() {
    const proved = (output: string): boolean => JSON.parse(output).optimal;
    const kit = (...set: string[]): string[] =>
      zolab("design", "design-kit", "--json", ...set.flatMap((value) => ["--set", `design.${value}`]));
    within("`design-kit`, proved", 5, kit(), proved);
    within("7 lines on 60 steps, proved", 15, kit("lines=7", "maxLength=3mm"), proved);
    within("5 lines on 150 steps, proved", 15, kit("lines=5", "maxLength=7.5mm"), proved);
    within("12 lines on 1,000 steps", 30, kit("lines=12", "maxLength=10mm", "grid=10um"));
  },
  extract() {
    const cascade = packagePath("..", "shared", "scenarios", "cascade-kit.yaml");
    if (!existsSync(cascade)) return;
    const json = ["extract", cascade, "--json"];
    beside(
      "`extract --json` of a measured kit, 750 points, beside the release",
      timed(5, zolab(...json), released(scratch, ...json)),
      1,
    );
    beside("The same with its report", withRelease(3, "extract", cascade), 0.7);
  },
  rehearse() {
    const sketch = packagePath("..", "shared", "sketch");
    if (!existsSync(sketch)) return;
    const kits = 100;
    timed(1, zolab("synth", "probe-station", "--out", "rehearsed"));
    const rounds = [1, 2, 3].map(() =>
      timed(1, zolab("rehearse", "probe-station", "--json", "--kits", String(kits), "--workers", "1"), [
        "env",
        "OPENBLAS_NUM_THREADS=1",
        ...baseline("sketch_rehearsal.py", sketch, "rehearsed"),
      ]),
    );
    const ours = median(rounds.map(([one]) => one.seconds)) / kits;
    const theirs = median(rounds.map(([, other]) => Number(other.output)));
    row(
      "A kit of `rehearse probe-station` on one thread, beside a NumPy sketch",
      `${ours.toFixed(2)} s beside ${theirs.toFixed(2)} s: ${(theirs / ours).toFixed(1)} times`,
      "5 times",
      theirs / ours >= 5,
    );
  },
  solver() {
    const band = "frequency={ start: 0.1 GHz, stop: 40 GHz, points: 400 }";
    const solve = (name: string): string[] =>
      zolab("run", name, "--json", "--trials", "1", "--set", band, "--set", "kit=null");
    const stripline =
      "line={ model: stripline, length: 1 in, width: 110 um, thickness: 0.5 oz, substrate: { height: 100 um, permittivity: 3.4 }, above: { height: 217 um, permittivity: 4.1 } }";
    const pair = ["--set", "line.spacing=6mil"];
    const lines: [work: string, limit: number, command: string[]][] = [
      ["A microstrip", 1, solve("microstrip-width")],
      ["A cpw on silicon", 2, solve("fig3-5")],
      ["A coated, etched, rough microstrip", 2, solve("coupon")],
      ["A pair of those", 2, [...solve("coupon"), ...pair]],
      ["An offset stripline", 2, [...solve("coupon"), "--set", stripline]],
      ["A pair of those", 2, [...solve("coupon"), "--set", stripline, ...pair]],
    ];
    const [ideal, ...solved] = timed(3, solve("quartz"), ...lines.map(([, , command]) => command));
    for (const [at, [work, limit]] of lines.entries())
      row(
        `${work} at 400 frequencies, beside an ideal line`,
        `${seconds(solved[at])} beside ${seconds(ideal)}`,
        `under ${limit} s more`,
        solved[at].seconds - ideal.seconds < limit,
      );
    timed(1, zolab("synth", "coupon", "--out", "coupon"));
    const fit = {
      line: loadScenario("coupon").line,
      vary: ["substrate.permittivity", "substrate.lossTangent", "roughness.surfaceRatio"],
      tolerance: { width: "0.2 mil" },
    };
    const start = ["fit.line.substrate.permittivity=4", "fit.line.substrate.lossTangent=0.02"];
    const settings = [`fit=${JSON.stringify(fit)}`, ...start].flatMap((value) => ["--set", value]);
    within("`fit` of the coupon, with its report", 15, zolab("fit", "coupon", ...settings));
    const board = packagePath("..", "shared", "scenarios", "fr4-fit.yaml");
    if (existsSync(board)) within("`fit` of a measured board, with its report", 15, zolab("fit", board));
  },
  async keys() {
    const delays = await keyPressDelays(scratch);
    row(
      "Key press to redrawn chart, `quartz`",
      `${median(delays).toFixed(0)} ms in the median, ${Math.max(...delays).toFixed(0)} ms at most`,
      "median under 100 ms",
      median(delays) < 100,
    );
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
if (!wanted.every((name) => name in GROUPS)) throw new Error(`The groups are ${Object.keys(GROUPS).join(", ")}.`);
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n\n| Work | Measured | Target | |\n|---|---|---|---|`,
);
try {
  for (const name of wanted) await GROUPS[name]();
} finally {
  rmSync(scratch, { recursive: true });
}
