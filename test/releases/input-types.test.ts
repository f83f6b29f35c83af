/** A program's `Kit` or `Scenario` must keep compiling, whatever keys later releases add. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.js";
import { blocksIn, compileErrors, projectWith, publishedExports } from "../support/typed-programs.js";

const ADVICE = `A key that joins a released block must be optional: if it has a default, list it in src/catalogue/input-types.ts.
Only a new block gets a line in test/releases/required-keys.json, and no line there ever changes`;

test("each block requires the keys that it required when it was first released, and no others", () => {
  const { checker, symbols } = publishedExports("index");
  const required = ["Kit", "Scenario"]
    .flatMap((type) => blocksIn(checker, checker.getDeclaredTypeOfSymbol(symbols[type]), type))
    .map(({ path, name, keys }) => [
      // An interface such as Complex is listed once, wherever it is used.
      name in symbols ? name : path,
      keys
        .filter(({ flags }) => !(flags & ts.SymbolFlags.Optional))
        .map((key) => key.name)
        .sort()
        .join(" "),
    ])
    .filter(([, keys]) => keys);
  const released = JSON.parse(readFileSync(join(ROOT, "test/releases/required-keys.json"), "utf8"));
  expect(Object.fromEntries(required), ADVICE).toEqual(released);
});

test("the published types take the blocks of fit and correct, and catch a misspelt key and a wrong value", () => {
  const program = `import { type Kit, type Scenario, loadKit } from "zolab";

declare const scenario: Scenario;
const kit: Kit = {
  ...loadKit("kit.yaml"),
  fit: { line: scenario.line, vary: ["width"] },
  correct: { files: ["device.s2p"], shift: 0 },
};
// @ts-expect-error
const misspelt: Kit = { ...kit, fitContact: true };
// @ts-expect-error
const wrong: Kit = { ...kit, fitContacts: "yes" };
`;
  expect(compileErrors(projectWith({ "program.ts": program }), ["program.ts"])).toEqual([]);
});
