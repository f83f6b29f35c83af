import { summarize } from "./machine.js";
import { Program } from "./program.js";

/**
 * V8 optimizes WebAssembly only once it has run for a while. A new thread has time for that while the main one is
 * still loading and reading the input.
 */
export function warmUp(): void {
  const program = new Program();
  summarize(program, [program.draw({ seed: 0, name: "warm-up", shape: "normal", size: 1 })], 30_000, () => {});
}
