/** Compiling the program takes as long as a short study, and each thread would do it again. V8's code cache spares that. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";

type Program = typeof import("./program.js");

/** A cache from another version of Node is rejected, and the script is then compiled as usual. */
export function loadProgram(): { program: Program; script: Script } {
  const [source, cache] = ["program.js", "program.cache"].map((name) => new URL(name, import.meta.url));
  const script = new Script(readFileSync(source, "latin1"), {
    filename: source.href,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  // A cached script cannot import modules itself, as it must for Ink and Vega.
  const importModule = (path: string): Promise<unknown> => import(new URL(path, source).href);
  return { program: script.runInThisContext()(createRequire(source), importModule, source.href), script };
}
