/** What the command runs. The build makes one script of it, whose parts start only when asked for. */
import { thisThread } from "../execution/this-thread.js";

export { tuneCompiler } from "../execution/tuning.js";

export const cli = async (): Promise<void> => (await import("../cli/main.js")).main();

/** Goes through a brief run, so that the code that it compiles can be kept. Returns the input of its task. */
export async function rehearse(): Promise<unknown> {
  await Promise.all([import("../cli/main.js"), import("../cli/start-threads.js"), import("../cli/studies.js")]);
  const [{ loadScenario }, { run }] = await Promise.all([
    import("../catalogue/load.js"),
    import("../catalogue/library.js"),
  ]);
  const inputs: unknown[] = [];
  const executor = thisThread((input) => inputs.push(input));
  await run(loadScenario("quartz", { set: ["trials=200", "frequency.points=2"] }), { executor });
  return inputs[0];
}
