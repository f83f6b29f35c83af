import { loadScript } from "./load-script.js";

loadScript<typeof import("./serve-tasks.js")>("serve-tasks").exports.serveTasks();
