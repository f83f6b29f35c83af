/** Worker threads and a queue. A pool library would add a tenth to a short run just by loading. */

import { Worker } from "node:worker_threads";
import { messageOf } from "../../base/errors.js";
import { ADDRESS_SPACE, LEAN_THREAD } from "../address-space.js";
import { packagePath } from "../paths.js";
import type { ThreadReply, ThreadRequest } from "./messages.js";

interface ThreadJob {
  request: ThreadRequest;
  resolve(reply: ThreadReply): void;
  reject(cause: unknown): void;
}

/** In MB, for new objects. A thread that only draws is no slower with this than with the usual 48, and takes 30 MB less. */
const DRAWING_NURSERY = 6;

const CLOSED = "The executor has been closed.";

export class Threads {
  private readonly jobs = new Map<Worker, ThreadJob | undefined>();
  private readonly queue: ThreadJob[] = [];
  private closed = false;

  constructor(
    private readonly most: number,
    private readonly onlyDraw = false,
  ) {}

  /** Rejects only if the thread dies, or the threads are closed. */
  run(request: ThreadRequest): Promise<ThreadReply> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new Error(CLOSED);
      this.queue.push({ request, resolve, reject });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const job of [...this.queue.splice(0), ...this.jobs.values()]) job?.reject(new Error(CLOSED));
    await Promise.all([...this.jobs.keys()].map((worker) => worker.terminate()));
  }

  /** Starts threads ahead of their work, up to this many in all. If `early`, they use their time to load the studies' tasks. */
  start(count: number, early = false): void {
    while (!this.closed && this.jobs.size < Math.min(count, this.most)) {
      // The host program's own flags, such as --input-type, may not suit a thread.
      const worker = new Worker(packagePath("dist", "worker.cjs"), {
        execArgv: [],
        workerData: { early },
        resourceLimits: {
          ...(ADDRESS_SPACE < Infinity ? { codeRangeSizeMb: LEAN_THREAD.code } : {}),
          ...(this.onlyDraw ? { maxYoungGenerationSizeMb: DRAWING_NURSERY } : {}),
        },
      });
      const died = (cause: unknown): void => {
        this.jobs
          .get(worker)
          ?.reject(
            new Error(
              `A worker thread stopped before its work was done (${messageOf(cause)}). If memory is short, try --workers 1.`,
            ),
          );
        if (this.jobs.delete(worker) && this.queue.length > 0) this.dispatch();
      };
      worker.on("error", died).on("exit", (code) => died(new Error(`it exited with code ${code}`)));
      worker.on("message", (reply: ThreadReply) => {
        this.jobs.get(worker)?.resolve(reply);
        this.jobs.set(worker, undefined);
        this.dispatch();
      });
      worker.unref();
      this.jobs.set(worker, undefined);
    }
  }

  private dispatch(): void {
    this.start([...this.jobs.values()].filter(Boolean).length + this.queue.length);
    for (const [worker, busy] of this.jobs) {
      if (busy) continue;
      const job = this.queue.shift();
      this.jobs.set(worker, job);
      // Only a thread at work keeps the process alive.
      worker[job ? "ref" : "unref"]();
      if (job) worker.postMessage(job.request);
    }
  }
}
