import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { parseNetwork } from "../../src/formats/networks.js";
import { DISK } from "../../src/node/disk.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.js");

export const reference = (name) => JSON.parse(readFileSync(join(ROOT, "test/reference", name), "utf8"));
export const readTouchstone = (path) => parseNetwork(DISK.readText(path, ""), path);
export const benchScenario = (name) => join(ROOT, "bench/scenarios", `${name}.yaml`);

export const findProgram = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

/** A folder that lasts for one test, holding the given files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "zolab é "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).sort();
  return Object.fromEntries(
    names.map((name) => [
      name,
      statSync(join(folder, name)).isFile() ? readFileSync(join(folder, name), "latin1") : null,
    ]),
  );
}

export function zolab(cwd, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
    maxBuffer: 1e8,
  });
  return { status, stdout, stderr };
}

/** The command while it runs. `ended` resolves to what `zolab` returns. */
export function started(cwd, args, env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => child.kill("SIGKILL"));
  const seen = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => {
      seen[stream] += text;
    });
  return { child, seen, ended: once(child, "close").then(([status]) => ({ status, ...seen })) };
}

export const until = (holds) => vi.waitUntil(holds, { timeout: 60_000, interval: 20 });

/** The files in which a sweep has saved finished units. */
export const keptUnits = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /done-/.test(name) && statSync(join(folder, name)).size > 0)
    .map((name) => join(folder, name));

export const BROWSER = process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
