/** Node hears Ctrl-C only between turns of the event loop, and reading a large file is one long turn. */
import { runInThisContext } from "node:vm";

const WORK = Symbol.for("zolab.interruptible");

/** Runs work that Ctrl-C may end at any point, so it must leave nothing half done. Of a promise, that is the part before it first waits. */
export function interruptibly<T>(work: () => T): T {
  Reflect.set(globalThis, WORK, work);
  try {
    return runInThisContext(`globalThis[Symbol.for("${WORK.description}")]()`, {
      breakOnSigint: true,
      displayErrors: false,
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") process.emit("SIGINT");
    throw error;
  }
}
