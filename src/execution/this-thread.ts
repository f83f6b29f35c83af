import type { Executor } from "./task.js";

/** Runs each task at once on the calling thread, which hears nothing else meanwhile. */
export const thisThread = (): Executor => ({
  workers: 1,
  run: (task, inputs) => Promise.all(inputs.map((input) => task.run(input, () => {}))),
  close: async () => {},
});
