/** The units of one piece of work as a Slurm job array, from its submission to its end. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { causeOf, messageOf, refuse } from "../../../base/errors.js";
import { indices } from "../../../base/lists.js";
import { pacer } from "../../../base/pacer.js";
import { counted, grouped } from "../../../base/text.js";
import { packagePath } from "../../paths.js";
import type { KeptWork } from "../resuming-executor.js";
import { unitsLeft } from "../resuming-executor.js";
import { assign } from "./array-task.js";
import { cancel, hasEnded, type SlurmJob, submit, type TaskState, taskStates } from "./commands.js";
import type { SbatchOptions } from "./options.js";

/** About 20 s on one core. A shorter task would cost the scheduler more than it gains. */
const COST_PER_TASK = 2e9;
const FEWEST_TASKS = 4;
/** The first attempt, and one more for what it left undone. */
const ATTEMPTS = 2;
/** Each look at the queue loads Slurm's controller, so the pause between looks grows with the time spent. */
const PAUSE_MS = { least: 500, most: 30_000, part: 1 / 20 };
/** A controller may be away for some looks, and a shared folder may show a node's files late. */
const PATIENCE = { failedLooks: 10, looksAfterEnd: 3 };
const LOG_LINES = 20;

/** The script is the same for every job. Paths reach it as arguments. */
const SCRIPT = '#!/bin/sh\nexec "$@" >>"slurm-$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID.log" 2>&1\n';

/** The same log for Slurm's own messages. It reads % in the whole path as a pattern, and a backslash cannot be escaped. */
const logPattern = (folder: string): string =>
  folder.includes("\\") ? "/dev/null" : join(folder.replaceAll("%", "%%"), "slurm-%A_%a.log");

function queueText(states: TaskState[]): string {
  const waiting = states.filter(({ state }) => state === "PENDING");
  const reason = waiting.find((one) => one.reason !== "None")?.reason;
  return `${grouped(states.length - waiting.length)} running, ${grouped(waiting.length)} waiting${reason ? ` (${reason})` : ""}`;
}

export class JobArray<I, O> {
  private job: SlurmJob;
  private readonly folder: string;
  private readonly toDo: number;
  /** As last seen. */
  private states: TaskState[] = [];

  constructor(
    private readonly work: KeptWork<I, O>,
    private readonly options: SbatchOptions,
    private readonly mostTasks: number,
  ) {
    this.folder = resolve(work.store.folder);
    this.job = { name: `zolab-${createHash("sha256").update(this.folder).digest("hex").slice(0, 12)}` };
    this.toDo = unitsLeft(work).length;
  }

  async run(): Promise<void> {
    const { controls, tell } = this.work;
    const onAbort = (): void => {
      const fault = cancel(this.job);
      tell(
        fault ? `Warning: The Slurm job ${this.job.name} could not be cancelled. ${fault}` : "Cancelled the Slurm job.",
      );
    };
    controls.signal?.addEventListener("abort", onAbort);
    try {
      await this.rejoin();
      for (let attempt = 1; unitsLeft(this.work).length > 0; attempt++) {
        const groups = await this.submit(attempt > 1);
        await this.watch();
        const failed = indices(groups.length).filter((task) =>
          groups[task].some((unit) => !this.work.store.outputs.has(unit)),
        );
        if (failed.length > 0 && attempt === ATTEMPTS) throw new Error(this.failureText(failed));
      }
    } finally {
      controls.signal?.removeEventListener("abort", onAbort);
    }
  }

  /** After a lost login the job is still at work. */
  private async rejoin(): Promise<void> {
    const note = join(this.folder, "cluster");
    if (!existsSync(note)) return;
    this.job.cluster = readFileSync(note, "utf8") || undefined;
    await this.watch((live) => `Slurm job ${live[0].job} is still at work on this sweep, so zolab waits for it.`);
  }

  /** Returns each task's units. */
  private async submit(isRetry: boolean): Promise<number[][]> {
    const [{ task, inputs, controls, tell }, units] = [this.work, unitsLeft(this.work)];
    const cost = units.reduce((sum, unit) => sum + (task.cost?.(inputs[unit]) ?? 0), 0);
    const count = Math.min(this.mostTasks, units.length, Math.max(FEWEST_TASKS, Math.ceil(cost / COST_PER_TASK)));
    // Dealt in turn, since cells that are neighbours cost alike.
    const groups = indices(count).map((first) =>
      indices(Math.ceil((units.length - first) / count)).map((at) => units[first + at * count]),
    );
    const [script, note, pause] = [join(this.folder, "job.sh"), join(this.folder, "cluster"), pacer(controls.signal)];
    try {
      for (const [index, group] of groups.entries()) {
        assign(this.work, index, group);
        await pause();
      }
      writeFileSync(script, SCRIPT);
      writeFileSync(note, this.job.cluster ?? "");
    } catch (error) {
      throw new Error(`Cannot write to ${this.folder}: ${causeOf(error)}.`);
    }
    const { words, atOnce } = this.options;
    const args = [
      ...[`--array=0-${count - 1}${atOnce ? `%${atOnce}` : ""}`, `--chdir=${this.folder}`],
      ...[`--output=${logPattern(this.folder)}`, `--error=${logPattern(this.folder)}`, "--open-mode=append", ...words],
      ...[script, process.execPath, packagePath("dist", "cli.js"), "array-task"],
    ];
    this.job = await submit(this.job.name, args, controls.signal).catch((error) =>
      refuse("--slurm", `The job was not submitted. ${messageOf(error)}`),
    );
    if (this.job.cluster) writeFileSync(note, this.job.cluster);
    const [id, size] = [this.job.id ?? this.job.name, `${counted(units.length, "unit")} in ${counted(count, "task")}`];
    tell(
      isRetry ? `Some tasks failed. Slurm job ${id} tries once more, with ${size}.` : `Slurm job ${id} has ${size}.`,
    );
    return groups;
  }

  /** Until no task is at work, or no unit is left. `greeting` is for a job that this process did not submit. */
  private async watch(greeting?: (live: TaskState[]) => string): Promise<void> {
    const [{ store, controls, tell }, began] = [this.work, performance.now()];
    for (let [looks, failed, afterEnd] = [0, 0, 0]; ; looks++) {
      try {
        this.states = await taskStates(this.job, controls.signal);
        failed = 0;
      } catch (error) {
        controls.signal?.throwIfAborted();
        if (++failed === PATIENCE.failedLooks)
          throw new Error(
            `The Slurm job cannot be followed. ${messageOf(error)}\nIt was not cancelled, and the same command goes on from there.`,
          );
      }
      await store.refresh(controls.signal);
      const [live, left] = [this.states.filter((one) => !hasEnded(one)), unitsLeft(this.work).length];
      if (live.length > 0)
        controls.onProgress?.({ stage: `Slurm: ${queueText(live)}`, fraction: 1 - left / this.toDo });
      if (failed === 0 && live.length === 0) afterEnd++;
      if (left === 0 || afterEnd > (greeting && looks === 0 ? 0 : PATIENCE.looksAfterEnd)) return;
      if (greeting && looks === 0 && live.length > 0) tell(greeting(live));
      const wait = Math.min(PAUSE_MS.most, Math.max(PAUSE_MS.least, PAUSE_MS.part * (performance.now() - began)));
      await sleep(wait, undefined, { signal: controls.signal });
    }
  }

  private failureText([index, ...others]: number[]): string {
    const log = join(this.work.store.folder, `slurm-${this.job.id}_${index}.log`);
    const { state } = this.states.find((one) => one.job === this.job.id && one.index === index) ?? {};
    const lines = existsSync(log) ? readFileSync(log, "utf8").trimEnd().split("\n").slice(-LOG_LINES) : undefined;
    return [
      `Slurm task ${this.job.id}_${index} failed on the second attempt${state ? `, as ${state}` : ""}${others.length > 0 ? `, and so did ${counted(others.length, "other")}` : ""}.`,
      lines
        ? `Its log, ${log}, ends:`
        : `It left no log. Check that the nodes can write to ${this.folder}, or give --out a folder that they share.`,
      ...(lines ?? []).map((line) => `  ${line}`),
      "The finished units are kept, and the same command goes on from there.",
    ].join("\n");
  }
}
