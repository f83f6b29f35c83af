/** Compiling the code takes as long as a short study, and each thread would do it again. V8's code cache spares that. */

import type { Script } from "node:vm";
import { remembered } from "../base/lists.js";

// An import of these would also load all that they offer and zolab does not use.
const [fs, vm, { createRequire }] = [
  process.getBuiltinModule("fs"),
  process.getBuiltinModule("vm"),
  process.getBuiltinModule("module"),
];

/** One of the build's scripts. Without a cache that fits, it is compiled as usual. */
export function loadScript<Exports>(name: string): { exports: Exports; script: Script; cache: URL } {
  const source = new URL(`${name}.script.js`, import.meta.url);
  // A cache fits one set of V8's flags. The command loads before it sets any.
  const isTuned = name !== "program" && process.getBuiltinModule("worker_threads").getEnvironmentData("zolab-tuned");
  const cache = new URL(`${name}${isTuned ? ".tuned" : ""}.cache`, import.meta.url);
  const script = new vm.Script(fs.readFileSync(source, "latin1"), {
    filename: source.href,
    cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
  });
  return { exports: script.runInThisContext()(createRequire(source), loadLate, source.href), script, cache };
}

const loaded = new Map<string, unknown>();

/** A cached script cannot import anything itself. It asks for a module, or with `script:` for another script. */
async function loadLate(name: string): Promise<unknown> {
  if (!name.startsWith("script:")) return import(name);
  return remembered(loaded, name, () => loadScript(name.slice("script:".length)).exports);
}
