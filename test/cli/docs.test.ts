/** The commands of the README and the tutorials, as a reader would type them. */

import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, folderWith, ROOT, zolab } from "../support/files.js";

const blocksOf = (text) =>
  [...text.matchAll(/^ *```sh\n(.*?)^ *```/gms)].flatMap(([, block]) =>
    block.trim().match(/^.*<<END\n[\s\S]*?^END$|^.+$/gm),
  );
const read = (name) => readFileSync(join(ROOT, name), "utf8");

// What npm does, with the install itself, is scripts/check-install.ts's to check.
const pages = [
  ["README", blocksOf(read("README.md")).filter((command) => !command.startsWith("npm "))],
  ...read("docs/tutorials.md")
    .split(/^## /m)
    .slice(1)
    .map((section) => [section.split("\n")[0], blocksOf(section)]),
];

test.skipIf(process.platform === "win32").each(pages)("%s: every command runs as written", (_, commands) => {
  const [bin, cwd] = [folderWith({ zolab: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` }), folderWith()];
  chmodSync(join(bin, "zolab"), 0o755);
  expect(commands.length).toBeGreaterThan(1);
  for (const command of commands) {
    const env = { ...process.env, PATH: bin + delimiter + process.env.PATH, BROWSER: "true" };
    const { status, stderr } = spawnSync("sh", ["-c", command], { cwd, env, encoding: "utf8" });
    expect([command, status === 0 || stderr]).toEqual([command, true]);
  }
});

test("each command's help has examples of that command", () => {
  const names = [...zolab(ROOT, ["--help"]).stdout.matchAll(/^ {2}([a-z]+) /gm)]
    .map(([, name]) => name)
    .filter((name) => name !== "help");
  expect(names).toContain("compare");
  for (const name of names)
    expect(zolab(ROOT, [name, "--help"]).stdout).toMatch(new RegExp(`Examples:\n {2}zolab ${name}\\b`));
});
