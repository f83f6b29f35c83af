/** Compiling the code takes as long as a short study, and each thread would do it again. V8's code cache spares that. */
import type { Script } from "node:vm";

// An import of these would also load all that they offer and zolab does not use.
const [fs, vm, { createRequire }] = [
  process.getBuiltinModule("fs"),
  process.getBuiltinModule("vm"),
  process.getBuiltinModule("module"),
];

/** One of the build's scripts. A cache from another version of Node is rejected, and the script is then compiled as usual. */
export function loadScript<Exports>(name: string): { exports: Exports; script: Script } {
  const [source, cache] = ["js", "cache"].map((ending) => new URL(`${name}.script.${ending}`, import.meta.url));
  const script = new vm.Script(fs.readFileSync(source, "latin1"), {
    filename: source.href,
    cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
  });
  return { exports: script.runInThisContext()(createRequire(source), loadLate, source.href), script };
}

const loaded = new Map<string, unknown>();

/** A cached script cannot import anything itself. It asks for a module, or with `script:` for another script. */
async function loadLate(name: string): Promise<unknown> {
  if (!name.startsWith("script:")) return import(name);
  if (!loaded.has(name)) loaded.set(name, loadScript(name.slice("script:".length)).exports);
  return loaded.get(name);
}
