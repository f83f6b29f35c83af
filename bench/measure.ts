/** Whole processes, timed in turn so that a busy machine slows them all alike. */

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { median } from "simple-statistics";
import { packagePath } from "../src/node/paths.js";

export interface Measurement {
  seconds: number;
  megabytes: number;
  output: string;
}

export const zolab = (...args: string[]): string[] => [process.execPath, packagePath("dist", "cli.js"), ...args];

/** Debian's interpreter, which sees python3-numpy and python3-scikit-rf. */
export const baseline = (script: string, ...args: string[]): string[] => [
  process.env.PYTHON ?? "/usr/bin/python3",
  packagePath("bench", "baselines", script),
  ...args,
];

function once(command: string[], cwd: string): Measurement {
  // These two would hold NumPy to an older processor's kernels.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const began = performance.now();
  const { status, stdout, stderr, error } = spawnSync("/usr/bin/time", ["-f", "%M", ...command], {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0)
    throw new Error(
      `${command.join(" ")} failed. The benchmark needs Debian's time, tmux, python3-numpy and python3-scikit-rf.\n${error ?? stderr}`,
    );
  return { seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) * 1.024e-3, output: stdout };
}

/** For each command, the median time and the most memory of some rounds. */
export function sideBySide(cwd: string, rounds: number, ...commands: string[][]): Measurement[] {
  const runs = Array.from({ length: rounds }, () => commands.map((command) => once(command, cwd)));
  return commands.map((_, at) => ({
    seconds: median(runs.map((round) => round[at].seconds)),
    megabytes: Math.max(...runs.map((round) => round[at].megabytes)),
    output: runs[0][at].output,
  }));
}

/** The last release, which some targets are measured beside. */
const RELEASE = "8e5acad";

/** The release's own command. It is built from git into `scratch` when first asked for. */
export function released(scratch: string, ...args: string[]): string[] {
  const folder = join(scratch, "release");
  if (!existsSync(folder)) {
    execFileSync("git", ["clone", "--quiet", packagePath(), folder]);
    execFileSync("git", ["checkout", "--quiet", RELEASE], { cwd: folder });
    execFileSync(process.execPath, ["scripts/setup.mjs"], { cwd: folder, stdio: "ignore" });
  }
  return [process.execPath, join(folder, "dist", "cli.js"), ...args];
}
