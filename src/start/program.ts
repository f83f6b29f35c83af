/** What the command and its threads run. The build makes one script of it, whose parts start only when asked for. */
import type { Executor } from "../execution/task.js";

export const cli = async (): Promise<void> => (await import("../cli/main.js")).main();
export const worker = async (): Promise<void> => (await import("./serve-tasks.js")).serveTasks();

/** Goes through the usual work once, on this thread, so that the code that it compiles can be kept. */
export async function rehearse(): Promise<void> {
  await Promise.all([import("../cli/program.js"), import("../cli/studies.js"), import("./serve-tasks.js")]);
  const [{ loadScenario }, { run }] = await Promise.all([
    import("../catalogue/load.js"),
    import("../catalogue/library.js"),
  ]);
  const executor: Executor = {
    workers: 1,
    run: (task, inputs) => Promise.all(inputs.map((input) => task.run(input, () => {}))),
    close: async () => {},
  };
  for (const name of ["quartz", "noisy-kit"])
    await run(loadScenario(name, { set: ["trials=200", "frequency.points=2"] }), { executor });
}
