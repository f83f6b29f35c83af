import { loadProgram } from "./load-program.js";

await loadProgram().program.worker();
