import type { Cluster } from "../resuming-executor.js";
import { arraySize } from "./commands.js";
import { JobArray } from "./job-array.js";
import { sbatchOptionsOf } from "./options.js";

/** A larger array must be asked for with --array, since many sites limit the jobs of one user. */
const MOST_BY_DEFAULT = 1000;

/** The user's own Slurm. `text` holds further options for sbatch. */
export async function slurmCluster(text: string): Promise<Cluster> {
  const options = sbatchOptionsOf(text);
  // Where arrays are switched off the size is 0, and sbatch will say so.
  const computers = Math.max(1, Math.min(options.tasks ?? MOST_BY_DEFAULT, await arraySize()));
  return { computers, finish: (work) => new JobArray(work, options, computers).run() };
}
