#!/usr/bin/env node
import { loadScript } from "./load-script.js";

await loadScript<typeof import("./program.js")>("program").exports.cli();
