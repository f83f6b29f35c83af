#!/usr/bin/env node
import { loadScript } from "./load-script.js";
import { needsRestart, restart } from "./restart.js";

if (needsRestart()) restart();
else await loadScript<typeof import("./program.js")>("program").exports.cli();
