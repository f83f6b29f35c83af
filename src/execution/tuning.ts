import { setEnvironmentData } from "node:worker_threads";

/**
 * Node 20 optimizes a function so early that, in a study of a few seconds, its compiler takes nearly a third of the
 * processor's time. This makes it wait for the functions that are really hot. It holds for the whole process, so only
 * the command asks for it, and only of the V8 that it was measured on.
 */
export function tuneCompiler(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  process.getBuiltinModule("v8").setFlagsFromString("--interrupt-budget=2000000");
  // start/load-script.ts needs other code caches from now on, in new threads too.
  setEnvironmentData("zolab-tuned", true);
}
