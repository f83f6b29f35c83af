/** The commands of the README and the tutorials, as a reader would type them. */

import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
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

const manual = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];

test("every link of the manual leads to a file, and to a heading in it", () => {
  const anchorsOf = (name) =>
    [...read(name).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = manual.flatMap((name) =>
    [...read(name).matchAll(/(?:\]\(|src=")([^)"#]*)(?:#([^)]*))?/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(name), path) : name;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${name}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test("the commands in the text of the planning page run too", () => {
  const commands = [...read("docs/plan.md").matchAll(/`zolab ([^`]*)`/g)].map(([, words]) => words.split(" "));
  expect(commands.length).toBeGreaterThan(6);
  for (const words of commands) {
    const quickly = words[0] === "init" ? [] : ["--json", ...(words[0] === "rehearse" ? ["--kits", "2"] : [])];
    expect([words, zolab(folderWith(), [...words, ...quickly]).status]).toEqual([words, 0]);
  }
});
