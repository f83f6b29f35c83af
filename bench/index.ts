/** `npm run bench [group ...]` prints the table of docs/performance.md. */

import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "simple-statistics";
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

function besideNumPy(name: string, script: string, rounds: number, target: number): void {
  const [ours, theirs] = timed(rounds, speed(name), baseline(script, "200000"));
  const ratio = theirs.seconds / ours.seconds;
  row(
    `\`speed-${name}\` beside NumPy`,
    `${seconds(ours)} and ${memory(ours)}, beside ${seconds(theirs)}: ${ratio.toFixed(1)} times`,
    `${target} times, under 360 MB`,
    ratio >= target && ours.megabytes < 360,
  );
}

/** `most` is the largest share of the release's time that meets the target. */
function besideRelease(work: string, most: number, ...args: string[]): void {
  const [ours, theirs] = timed(3, zolab(...args), released(scratch, ...args));
  const share = ours.seconds / theirs.seconds;
  row(
    `${work}, beside the release`,
    `${seconds(ours)} beside ${seconds(theirs)}: ${most < 1 ? `${(1 / share).toFixed(1)} times faster` : `${share.toFixed(2)} of the time`}`,
    most < 1 ? `${Math.round(1 / most)} times` : `at most ${most}`,
    share <= most,
  );
}

const GROUPS: Record<string, () => void | Promise<void>> = {
  run: () => besideNumPy("run", "numpy_monte_carlo.py", 7, 16),
  pads: () => besideNumPy("pads", "numpy_pads.py", 3, 10),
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
  scaling() {
    const long = ["--trials", "2000000"];
    const [usual, two, one, wide] = timed(
      3,
      speed("run"),
      speed("run", ...long, "--workers", "2"),
      speed("run", ...long, "--workers", "1"),
      speed("run", "--set", "frequency.points=4000"),
    );
    row(
      "Two workers beside one, 2,000,000 trials",
      `${seconds(two)} beside ${seconds(one)}: ${(one.seconds / two.seconds).toFixed(2)} times`,
      "1.7 times",
      one.seconds / two.seconds >= 1.7,
    );
    for (const [what, found, limit] of [
      ["trials", two, 900],
      ["frequencies", wide, 360],
    ] as const) {
      const ratio = found.seconds / usual.seconds;
      row(
        `Ten times the ${what}`,
        `${ratio.toFixed(1)} times the time, ${memory(found)}`,
        `11 times, under ${limit} MB`,
        ratio <= 11 && found.megabytes < limit,
      );
    }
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
  brief() {
    const args = speed("run", "--trials", "200").slice(2);
    const [bare, ...found] = timed(21, [process.execPath, "-e", "0"], zolab(...args), released(scratch, ...args));
    const [ours, theirs] = found.map((one) => 1000 * (one.seconds - bare.seconds));
    row(
      "`speed-run` with 200 trials beyond `node -e 0`, beside the release",
      `${ours.toFixed(0)} ms beside ${theirs.toFixed(0)} ms: ${(ours / theirs).toFixed(2)} of the time`,
      "at most 0.50",
      ours / theirs <= 0.5,
    );
  },
  faster() {
    besideRelease("`sensitivity noisy-kit`, with its report", 1 / 6, "sensitivity", "noisy-kit");
    for (const name of ["noisy-kit", "quartz"])
      besideRelease(`\`validate ${name}\`, with its report`, 1 / 3, "validate", name);
  },
  memory() {
    const lean = (work: string, ...args: string[]): void => {
      const [found] = timed(1, zolab(...args));
      row(work, `${memory(found)}, in ${found.seconds.toFixed(0)} s`, "under 1,500 MB", found.megabytes < 1500);
      rmSync(join(scratch, "reports"), { recursive: true, force: true });
    };
    const widest = ["--set", "frequency.points=100001"];
    lean(
      "`run` at 100,001 frequencies with a kit and six estimates, with its report",
      "run",
      packagePath("bench", "scenarios", "large.yaml"),
      "--out",
      "large",
    );
    lean("`report` of that result", "report", "large");
    const cells =
      "sweep={ line.zo: { start: 20, stop: 150, points: 100 }, line.length: { start: 1mm, stop: 9mm, points: 100 } }";
    lean(
      "`sweep` of 10,000 cells at 100 frequencies, with its report",
      "sweep",
      "quartz",
      "--trials",
      "100",
      "--set",
      "frequency.points=100",
      "--set",
      cells,
    );
    timed(1, zolab("synth", "noisy-kit", ...widest, "--out", "widest"));
    lean("`extract` of six lines at 100,001 points, with its report", "extract", "widest");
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
    if (existsSync(cascade))
      besideRelease("`extract --json` of a measured kit, 750 points", 2, "extract", cascade, "--json");
    const sizes = ["750", "7500"];
    timed(
      1,
      ...sizes.map((points) => zolab("synth", "noisy-kit", "--set", `frequency.points=${points}`, "--out", points)),
    );
    const [few, many] = timed(3, ...sizes.map((points) => zolab("extract", `${points}/kit.yaml`, "--json")));
    row(
      "`extract --json` of 7,500 points beside 750",
      `${seconds(many)} beside ${seconds(few)}: ${(many.seconds / few.seconds).toFixed(1)} times`,
      "at most 10 times",
      many.seconds <= 10 * few.seconds,
    );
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
