export { loadScenario } from "./scenario/load.js";
export { run } from "./studies/run.js";
