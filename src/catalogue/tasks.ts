import type { Task } from "../execution/task.js";
import { STUDIES } from "./index.js";
import { renderTask } from "./render-task.js";

/** The tasks of every study, and the one that draws their reports. */
export const DECLARED_TASKS: Task[] = [...STUDIES.flatMap(({ tasks = [] }) => tasks), renderTask];
