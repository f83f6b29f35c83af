/** What a command whose work can be taken up again runs on. */

import type { Executor, Progress, StudyOptions } from "../execution/task.js";
import { ResumingExecutor } from "../node/execution/resuming-executor.js";
import { executorOf } from "../node/execution/shared-threads.js";
import { slurmCluster } from "../node/execution/slurm/cluster.js";
import type { Flags } from "./flags.js";

/** `home` is the folder that keeps the finished units. */
export async function resumingOptions(
  home: string,
  { slurm, workers }: Flags,
  tell: (text: string) => void,
): Promise<StudyOptions & { executor: Executor }> {
  const cluster = slurm === undefined ? undefined : await slurmCluster(slurm);
  const controller = new AbortController();
  // This comes before the listener that ends the process. A lost login is another signal, and leaves the jobs at work.
  process.prependOnceListener("SIGINT", () => controller.abort());
  return {
    executor: new ResumingExecutor(executorOf({ workers }), home, tell, cluster),
    signal: controller.signal,
    onProgress: cluster && progressLines(tell),
  };
}

/** Off a terminal, a cluster's progress is a line at each tenth of the work, and when the reason for waiting changes. */
function progressLines(tell: (text: string) => void): (progress: Progress) => void {
  let last = "";
  return ({ stage, fraction }) => {
    const mark = `${Math.floor(10 * fraction)} ${stage.replace(/[\d,]+/g, "")}`;
    if (stage.startsWith("Slurm") && mark !== last) tell(`${Math.floor(100 * fraction)} %  ${stage}`);
    last = mark;
  };
}
