/** One task of a job array: the file that says what it is to do, and the doing. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { refuse } from "../../../base/errors.js";
import { LIMITS } from "../../../base/limits.js";
import { counted } from "../../../base/text.js";
import type { Task } from "../../../execution/task.js";
import type { KeptWork } from "../resuming-executor.js";
import { createExecutor } from "../shared-threads.js";
import { buildId, UnitStore } from "../unit-store.js";

interface Assignment {
  build: string;
  task: string;
  units: number[];
  inputs: unknown[];
}

const fileOf = (folder: string, index: number): string => join(folder, `task-${index}`);

export function assign<I, O>({ task, inputs, store }: KeptWork<I, O>, index: number, units: number[]): void {
  const assignment: Assignment = {
    build: buildId(),
    task: task.name,
    units,
    inputs: units.map((unit) => inputs[unit]),
  };
  writeFileSync(fileOf(store.folder, index), serialize(assignment));
}

/** Runs in the folder of the work, on a node. What it prints is the task's log. */
export async function runArrayTask(): Promise<void> {
  const { SLURM_ARRAY_TASK_ID: index, SLURM_CPUS_PER_TASK: cores } = process.env;
  if (index === undefined) refuse("", 'Slurm runs this command for "zolab sweep --slurm".');
  const { build, task, units, inputs }: Assignment = deserialize(readFileSync(fileOf(".", Number(index))));
  if (build !== buildId())
    throw new Error("zolab or Node has changed since the job was submitted. Start the sweep again.");
  console.log(`Task ${index} has ${counted(units.length, "unit")}.`);
  const [store, executor] = [
    new UnitStore("."),
    createExecutor({ workers: Math.min(LIMITS.workers, Number(cores) || 1) }),
  ];
  // The threads find a task by its name.
  await executor.run({ name: task } as Task<unknown>, inputs, {
    onOutput: (at, output) => store.save(units[at], output),
  });
  console.log("All are done.");
}
