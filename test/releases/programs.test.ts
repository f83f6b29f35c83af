/** Programs that were written against earlier releases. `npm run test:install` also tries them on the packed package. */

import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadKit } from "../../src/index.js";
import { ROOT, zolab } from "../support/files.js";
import { compileErrors, outputOf, projectWith } from "../support/typed-programs.js";

test("the program for each earlier release compiles and runs", () => {
  const source = join(ROOT, "test/releases/programs");
  const folder = projectWith({});
  cpSync(source, folder, { recursive: true });
  const programs = readdirSync(source).filter((name) => name.endsWith(".ts"));
  expect(programs).toEqual(expect.arrayContaining(["ce43b98.ts", "8e5acad.ts", "977b8f9.ts"]));
  expect(zolab(folder, ["synth", "lab.yaml", "--out", "lab"]).status).toBe(0);
  expect(compileErrors(folder, programs)).toEqual([]);
  for (const program of programs) outputOf(folder, program);
});

test("a kit takes the crosstalk of 0 that its earlier type required, and no other", () => {
  const lines = [{ file: "line.s2p", length: 1e-3 }];
  expect(loadKit({ lines, crosstalk: 0 })).toEqual(loadKit({ lines }));
  expect(() => loadKit({ lines, crosstalk: "1 fF" })).toThrow(/crosstalk cannot be declared for a measured kit/);
});
