/** What a thread loads when it is asked for more than `run` needs. */

import { STUDIES } from "../catalogue/index.js";
import type { Task } from "../execution/task.js";
import { drawTask } from "../node/report/draw.js";

/** The tasks of every study, and the one that draws their reports. */
export const DECLARED_TASKS: Task[] = [...STUDIES.flatMap(({ tasks = [] }) => tasks), drawTask];
