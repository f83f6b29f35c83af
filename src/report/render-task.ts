import type { Task } from "../engine/task.js";
import type { Files } from "./folder.js";
import type { Result } from "./presenters/index.js";

/** Vega is loaded only in the thread that draws. */
export const renderTask: Task<{ result: Result; share: number; shares: number }, Files> = {
  name: "render",
  run: async ({ result, share, shares }, tick) => (await import("./render.js")).render(result, share, shares, tick),
};
