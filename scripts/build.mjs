// Builds dist/: the kernels, the bundled entries, the type declarations with their help, the JSON Schemas, the list of commands and the web page.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

/** @type {(folder: string) => string[]} */
const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)],
  );

/** @returns {string} A digest of all that the build reads. */
function sourceDigest() {
  const hash = createHash("sha256");
  for (const file of [
    ...filesIn("src").sort(),
    ...filesIn("scripts").sort(),
    ...filesIn("scenarios").sort(),
    "package.json",
    "package-lock.json",
    "tsconfig.json",
  ].filter(existsSync)) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

/** These import Ink, which is an ES module and large. The program loads them only when it needs them. */
const LATE_MODULES = { "command-view": "src/ui/command-view.tsx", app: "src/ui/workbench/app.tsx" };

/**
 * The command, a thread, the studies' tasks and Vega. Each is one CommonJS file, which Node loads faster than an ES
 * module. None comes with a V8 code cache: another patch release of Node would accept that, and then crash on it.
 */
const SCRIPTS = {
  main: "src/cli/main.ts",
  worker: "src/start/worker.ts",
  "study-tasks": "src/start/study-tasks.ts",
  images: "src/report/images.ts",
};

/** A bundle that only the build itself runs. */
const GENERATOR = "dist/generated.js";

/** An esbuild plugin that keeps out of a script whatever it loads on demand: other scripts, Ink and packages. */
const loadedOnDemand = {
  name: "on-demand",
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ path, kind }) => {
      if (kind !== "dynamic-import") return undefined;
      const name = basename(path, ".js");
      if (name in SCRIPTS) return { path: `script:./${name}.cjs`, external: true };
      if (name in LATE_MODULES) return { path: `./${name}.js`, external: true };
      return path.startsWith(".") ? undefined : { path, external: true };
    }),
};

/** @type {(code: string) => string} */
function asScript(code) {
  // Importing a CommonJS file would scan all of it for its exports first, so another script is required instead.
  // In plain ASCII the script takes half the memory and needs no decoding. esbuild escapes other
  // characters in strings but not in regular expressions, so those are escaped here.
  const body = code
    .replaceAll('import("script:', 'requireScript("')
    .replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `"use strict";
const scriptUrl = require("node:url").pathToFileURL(__filename).href;
const requireScript = async (path) => require(path);
${body}`;
}

/** @returns {Promise<void>} */
async function bundle() {
  const { build } = await import("esbuild");
  const common = { bundle: true, platform: "node", format: "esm", target: "node20.19", logLevel: "warning" };
  const compact = { ...common, minifyWhitespace: true, minifySyntax: true };
  // Node loads a few bundles much faster than zod's and yaml's many files.
  const external = ["ink", "react", "vega", "vega-lite", "@resvg/resvg-js", "pdfkit", "svg-to-pdfkit"];
  const banner = {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  };
  const modules = { index: "src/index.ts", ...LATE_MODULES };
  await build({ ...compact, entryPoints: modules, outdir: "dist", splitting: true, external, banner });
  // Built as for a browser, so that an import from Node stops the build.
  await build({ ...compact, entryPoints: ["src/core.ts"], outdir: "dist", platform: "browser" });
  const starts = ["cli", "rasterizer"].map((name) => `src/start/${name}.ts`);
  await build({ ...compact, entryPoints: starts, outdir: "dist", external });
  chmodSync("dist/cli.js", 0o755);

  for (const [name, entry] of Object.entries(SCRIPTS)) {
    const { outputFiles } = await build({
      ...compact,
      entryPoints: [entry],
      format: "cjs",
      define: { "import.meta.url": "scriptUrl" },
      // Vega's builds for Node look for a canvas package as they load. Those for a browser do without.
      ...(name === "images" ? { platform: "browser" } : {}),
      plugins: [loadedOnDemand],
      write: false,
    });
    writeFileSync(`dist/${name}.cjs`, asScript(outputFiles[0].text));
  }

  await build({ ...common, entryPoints: ["src/catalogue/generated.ts"], outfile: GENERATOR, external, banner });
}

/**
 * Writes what derives from the schemas and the studies' declarations. It needs the bundles and the declared types.
 * @returns {Promise<void>}
 */
async function generate() {
  const { generatedFiles, formatHelp } = await import(pathToFileURL(GENERATOR).href);
  rmSync(GENERATOR);
  for (const [name, data] of Object.entries(generatedFiles()))
    writeFileSync(`dist/${name}`, `${JSON.stringify(data, null, 1)}\n`);
  const { buildHelp } = await import("./build-help.mjs");
  buildHelp(formatHelp());
}

/** @returns {Promise<void>} */
async function declare() {
  const compiler = ["node_modules/typescript/bin/tsc", "--declaration", "--emitDeclarationOnly", "--noCheck"];
  await promisify(execFile)(process.execPath, compiler);
}

const [stamp, digest] = ["dist/.built-from", sourceDigest()];
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== digest) {
  console.error("Building zolab");
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  const { buildKernels } = await import("./build-kernels.mjs");
  const { buildPage } = await import("./build-page.mjs");
  await Promise.all([declare(), buildKernels().then(bundle).then(buildPage)]);
  await generate();
  writeFileSync(stamp, digest);
}
