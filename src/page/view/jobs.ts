/** Work in Web Workers. Each job gets a worker of its own, since only ending a worker can stop a calculation. */

import { useEffect, useState } from "preact/hooks";
import type { Progress } from "../../execution/task.js";
import type { JobInput, JobName, JobOutput, PageFault, PageReply } from "../messages.js";
import { WORKER_URL } from "./embedded.js";

export type JobOutcome<Name extends JobName> = { output: JobOutput<Name> } | { faults: PageFault[] };

export class Helper {
  private readonly worker = new Worker(WORKER_URL);
  private requests = 0;

  ask<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    onProgress?: (progress: Progress) => void,
  ): Promise<JobOutcome<Name>> {
    const id = this.requests++;
    return new Promise((settle) => {
      this.worker.addEventListener("message", ({ data }: MessageEvent<PageReply>) => {
        if (data.id !== id) return;
        if ("progress" in data) onProgress?.(data.progress);
        else settle(data as JobOutcome<Name>);
      });
      this.worker.addEventListener("error", ({ message }) =>
        settle({ faults: [{ text: `The calculation stopped: ${message || "this browser did not start it"}.` }] }),
      );
      this.worker.postMessage({ id, name, input });
    });
  }

  close(): void {
    this.worker.terminate();
  }
}

/** For a short job, whose worker is not needed afterwards. */
export async function askOnce<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutcome<Name>> {
  const helper = new Helper();
  return helper.ask(name, input).finally(() => helper.close());
}

export interface PageJob<Name extends JobName> {
  status: "idle" | "working" | "cancelled" | "failed" | "done";
  progress?: Progress;
  output?: JobOutput<Name>;
  faults: PageFault[];
  /** It holds the result. */
  helper?: Helper;
  cancel(): void;
  restart(): void;
}

/** Runs a job whenever `input` is another object, and ends the one before. Without an input it is idle. */
export function useJob<Name extends JobName>(name: Name, input: JobInput<Name> | undefined): PageJob<Name> {
  type State = Partial<PageJob<Name>> & { input?: JobInput<Name> };
  const [state, setState] = useState<State>({});
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    if (!input) return undefined;
    const helper = new Helper();
    const update = (more: State): void => setState({ input, helper, ...more });
    update({ status: "working" });
    void helper
      .ask(name, input, (progress) => update({ status: "working", progress }))
      .then((outcome) => update({ status: "faults" in outcome ? "failed" : "done", ...outcome }));
    return () => helper.close();
  }, [name, input, attempt]);
  // What an earlier input gave must never be shown as this one's.
  const current = state.input === input ? state : {};
  return {
    status: input ? "working" : "idle",
    faults: [],
    ...current,
    cancel() {
      current.helper?.close();
      setState({ input, status: "cancelled" });
    },
    restart: () => setAttempt(attempt + 1),
  };
}
