// Fills V8's code caches for the built scripts. With the argument "tuned", for the flags that the command sets.
import { writeFileSync } from "node:fs";
import { loadScript } from "../dist/load-script.js";

const isTuned = process.argv[2] === "tuned";
const program = loadScript("program");
// V8 compiles a function when it is first called, so each script does its usual work once.
const input = await program.exports.rehearse();
if (isTuned) program.exports.tuneCompiler();
else writeFileSync(program.cache, program.script.createCachedData());
const scripts = ["serve-tasks", "study-tasks", "images"].map(loadScript);
const [thread, tasks, images] = scripts.map(({ exports }) => exports);
thread.rehearse(input);
for (const spec of await tasks.rehearse()) await images.svgOf(spec);
// Where tuning changes nothing, the plain run writes these.
for (const { cache, script } of scripts)
  if (isTuned === cache.href.endsWith(".tuned.cache")) writeFileSync(cache, script.createCachedData());
