import type { StudyFlag } from "../catalogue/study.js";
import type { FigureSize } from "../report/figure-sizes.js";

/** The flags that all commands share. A study's own are found by their names. */
export interface Flags {
  out?: string;
  json?: boolean;
  open?: boolean;
  figures?: FigureSize;
  workers?: number;
  set?: string[];
  length?: string;
  check?: boolean;
  /** Options for sbatch. */
  slurm?: string;
}

export const COMMON_FLAGS: StudyFlag[] = [
  { usage: "--trials <N>", help: "Monte Carlo trials, or auto", path: "trials" },
  { usage: "--seed <S>", help: "seed of the random numbers", path: "seed" },
];

export const isTerminal = (): boolean => Boolean(process.stdout.isTTY) && process.env.TERM !== "dumb";

export const showsProgress = (flags: Flags): boolean => isTerminal() && !flags.json;
