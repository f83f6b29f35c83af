/** A fixed number of worker threads and a queue. A pool library would add a tenth to a short run just by loading. */
import { Worker } from "node:worker_threads";
import { packagePath } from "../base/paths.js";
import type { Reply, Request } from "./task.js";

interface Job {
  request: Request;
  resolve(reply: Reply): void;
  reject(cause: unknown): void;
}

export class Threads {
  private readonly jobs = new Map<Worker, Job | undefined>();
  private readonly queue: Job[] = [];

  constructor(private readonly count: number) {
    this.fill();
  }

  /** Rejects only if the thread dies. */
  run(request: Request): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.queue.push({ request, resolve, reject });
      this.dispatch();
    });
  }

  private fill(): void {
    while (this.jobs.size < this.count) {
      // The host program's own flags, such as --input-type, may not suit a thread.
      const worker = new Worker(packagePath("dist", "worker.js"), { execArgv: [] });
      const died = (cause: unknown): void => {
        this.jobs.get(worker)?.reject(cause);
        if (this.jobs.delete(worker) && this.queue.length > 0) this.dispatch();
      };
      worker.on("error", died).on("exit", (code) => died(new Error(`it exited with code ${code}`)));
      worker.on("message", (reply: Reply) => {
        this.jobs.get(worker)?.resolve(reply);
        this.jobs.set(worker, undefined);
        this.dispatch();
      });
      worker.unref();
      this.jobs.set(worker, undefined);
    }
  }

  private dispatch(): void {
    this.fill();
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
