#!/usr/bin/env node
import { createRequire } from "node:module";
import { needsRestart, restart } from "./restart.js";

if (needsRestart()) restart();
else {
  // The build makes this one file of cli/main.ts and all that it needs.
  const { main }: typeof import("../cli/main.js") = createRequire(import.meta.url)("./main.cjs");
  await main();
}
