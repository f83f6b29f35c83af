/** Lets one process at a time look into or change a report folder. */
import { mkdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";

/** The lock is held only while files are moved. One that has stood this long was left by a process that was killed. */
const STALE_MS = 30_000;
const RETRY_MS = 15;

/** Making a folder succeeds for only one process, also on a network drive. */
function acquire(lock: string): void {
  // The drive's clock may differ from this one, so a lock's age is how long it has been seen. Its date counts
  // only when it is far older than clocks usually differ by.
  let seen = { made: 0, since: 0 };
  for (;;) {
    try {
      mkdirSync(lock);
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    const made = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (made !== seen.made) seen = { made, since: performance.now() };
    if (made > 0 && (performance.now() - seen.since > STALE_MS || Date.now() - made > 100 * STALE_MS))
      rmSync(lock, { recursive: true, force: true });
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  }
}

/** It all happens in one turn of the event loop, which Ctrl-C cannot split. */
export function whileLocked<T>(folder: string, action: () => T): T {
  const lock = join(folder, ".zolab-lock");
  acquire(lock);
  try {
    return action();
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}
