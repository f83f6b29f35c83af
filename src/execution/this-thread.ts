import type { Executor } from "./task.js";

/** Runs each task at once on the calling thread, which hears nothing else meanwhile. `onInput` sees each input first. */
export const thisThread = (onInput?: (input: unknown) => void): Executor => ({
  workers: 1,
  run: (task, inputs) =>
    Promise.all(
      inputs.map((input) => {
        onInput?.(input);
        return task.run(input, () => {});
      }),
    ),
  close: async () => {},
});
