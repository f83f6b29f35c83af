/** Slurm's commands. Each is started with a list of arguments, and never through a shell. */
import { execFile, spawnSync } from "node:child_process";

/** Defaults that the user has set for squeue and scancel could hide the job from them. */
const environment = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));

const reasonOf = (command: string, error: Error | undefined, stderr: string): string =>
  (error as NodeJS.ErrnoException | undefined)?.code === "ENOENT"
    ? `${command} is not on the PATH. Run this on a login node of the cluster, or load its Slurm module.`
    : stderr.trim() || `${command} failed without a message.`;

/** Resolves to what the command prints, and rejects with its own reason. */
function call(command: string, args: string[], signal?: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) =>
    execFile(command, args, { env: environment(), signal, maxBuffer: 1e8 }, (error, stdout, stderr) =>
      error ? reject(new Error(reasonOf(command, error, stderr))) : resolve(stdout),
    ),
  );
}

/** Slurm's default MaxArraySize. */
const USUAL_ARRAY_SIZE = 1001;

/** The most tasks of an array whose indices start at 0, from what `scontrol show config` prints. */
export function arraySizeIn(config: string): number {
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE);
  return Math.min(size, Number(/^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/m.exec(config)?.[1] ?? Infinity));
}

/** If the cluster does not say, the submission will give the reason. */
export const arraySize = async (): Promise<number> =>
  arraySizeIn(await call("scontrol", ["show", "config"]).catch(() => ""));

/** A job is found by its name, which is known before its id is. */
export interface SlurmJob {
  name: string;
  id?: string;
  /** If it is not the local one. */
  cluster?: string;
}

export async function submit(name: string, args: string[], signal?: AbortSignal): Promise<SlurmJob> {
  const printed = await call("sbatch", ["--parsable", `--job-name=${name}`, ...args], signal);
  // A site's own wrapper may print more.
  const [, id, cluster] = /^(\d+)(?:;(\S+))?\s*$/m.exec(printed) ?? [];
  return { name, id, cluster };
}

const selecting = ({ name, cluster }: SlurmJob): string[] => [
  `--name=${name}`,
  `--user=${process.getuid?.()}`,
  ...(cluster ? [`--clusters=${cluster}`] : []),
];

export interface TaskState {
  job: string;
  index: number;
  state: string;
  /** Why it waits. */
  reason: string;
}

const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;
export const hasEnded = ({ state }: TaskState): boolean => ENDED.test(state);

/** The tasks of all jobs of this name. Those that have ended stay in the list for a few minutes. */
export async function taskStates(job: SlurmJob, signal?: AbortSignal): Promise<TaskState[]> {
  const args = ["--noheader", "--all", "--array", "--states=all", "--format=%F|%K|%T|%r", ...selecting(job)];
  return [...(await call("squeue", args, signal)).matchAll(/^(\d+)\|([^|]*)\|(\w+)\|(.*)$/gm)].map(
    ([, id, index, state, reason]) => ({ job: id, index: Number(index), state, reason }),
  );
}

/** Done at once, since the process is about to end. Returns the reason if it failed. */
export function cancel(job: SlurmJob): string | undefined {
  const { status, error, stderr } = spawnSync("scancel", selecting(job), {
    env: environment(),
    encoding: "utf8",
    timeout: 30_000,
  });
  return status === 0 ? undefined : reasonOf("scancel", error, stderr ?? "");
}
