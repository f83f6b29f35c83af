import { poolFor } from "../engine/pool.js";

const workers = Number(process.argv[3] ?? 2);
poolFor({ workers });
const t0 = performance.now();
const { loadScenario, run } = await import("../index.js");
const t1 = performance.now();
const r = await run(loadScenario(process.argv[2]), { workers });
const t2 = performance.now();
console.log(JSON.stringify(r));
console.error(t0, t1, t2, performance.now());
