// Builds dist/zolab.html: the page's two scripts, and the notices of every library in it.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

/** @type {(folder: string) => Record<string, any>} A package.json may hold anything. */
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** @type {(name: string, from: string) => string | undefined} */
const packageFolder = (name, from) =>
  createRequire(join(resolve(from), "package.json"))
    .resolve.paths(name)
    ?.map((folder) => join(folder, name))
    .find(existsSync);

/**
 * Vega's builds for a browser hold its dependencies, so those are followed.
 * @type {(name: string, from: string, found: Set<string>) => void}
 */
function addWithDependencies(name, from, found) {
  const folder = packageFolder(name, from);
  // Types hold no code, and yargs serves only Vega-Lite's commands.
  if (!folder || found.has(folder) || name.startsWith("@types/") || name === "yargs") return;
  found.add(folder);
  for (const other of Object.keys(manifestOf(folder).dependencies ?? {})) addWithDependencies(other, folder, found);
}

/** @type {(folder: string) => string} */
function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(join(folder, file), "utf8").trim();
  // Some packages have their licence at the end of the README.
  const readme = readdirSync(folder).find((name) => /^readme/i.test(name));
  const notice = readme && /^Copyright[\s\S]*/m.exec(readFileSync(join(folder, readme), "utf8"));
  return notice ? notice[0].trim() : `Licence: ${manifestOf(folder).license}`;
}

/** @type {(inputs: string[]) => string} */
function noticesOf(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []).map((path) => resolve(path)),
  );
  for (const name of ["vega", "vega-lite", "vega-embed"]) addWithDependencies(name, ".", folders);
  const names = new Map();
  for (const folder of [...folders].sort()) {
    const [{ name, version }, licence] = [manifestOf(folder), licenceOf(folder)];
    names.set(licence, [...(names.get(licence) ?? []), `${name} ${version}`]);
  }
  return [...names]
    .map(([licence, packages]) => `${packages.join(", ")}\n\n${licence}`)
    .join(`\n\n${"-".repeat(60)}\n\n`);
}

/** @returns {Promise<void>} */
export async function buildPage() {
  const common = { bundle: true, logLevel: "warning" };
  const [view, worker] = await Promise.all(
    ["src/page/view/main.tsx", "src/page/worker/main.ts"].map((entry) =>
      build({
        ...common,
        entryPoints: [entry],
        platform: "browser",
        target: "es2023",
        minify: true,
        metafile: true,
        write: false,
      }),
    ),
  );
  const outfile = "dist/page-file.js";
  await build({
    ...common,
    entryPoints: ["src/node/page-file.ts"],
    platform: "node",
    format: "esm",
    packages: "external",
    outfile,
  });
  const { pageText } = await import(pathToFileURL(outfile).href);
  rmSync(outfile);
  const notices = noticesOf([view, worker].flatMap(({ metafile }) => Object.keys(metafile.inputs)));
  writeFileSync(
    "dist/zolab.html",
    pageText({ view: view.outputFiles[0].text, worker: worker.outputFiles[0].text, notices }),
  );
}
