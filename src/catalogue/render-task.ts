import type { Task } from "../execution/task.js";
import type { FigureSize } from "../report/figure-sizes.js";
import type { Rendered } from "../report/render.js";
import type { Result } from "./index.js";
import { presenterOf } from "./index.js";

/** Vega is loaded only in the thread that draws. */
export const renderTask: Task<{ result: Result; share: number; shares: number; size: FigureSize }, Rendered> = {
  name: "render",
  run: async ({ result, ...part }, tick) =>
    (await import("../report/render.js")).render(result, presenterOf(result), part, tick),
};
