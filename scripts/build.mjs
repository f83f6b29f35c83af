// Builds dist/: the kernels, the bundled entries, the type declarations, the JSON Schemas and the list of commands.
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
    ...filesIn("src"),
    ...filesIn("scripts"),
    "package.json",
    "package-lock.json",
    "tsconfig.json",
  ].filter(existsSync)) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

/** These import Ink or Vega, which are ES modules and large. The program loads them only when it needs them. */
const LATE = {
  "command-view": "src/ui/command-view.tsx",
  app: "src/ui/workbench/app.tsx",
  images: "src/report/images.ts",
};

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
  const modules = { index: "src/index.ts", ...LATE };
  await build({ ...compact, entryPoints: modules, outdir: "dist", splitting: true, external, banner });
  const starts = ["cli", "worker", "rasterizer", "load-program"].map((name) => `src/start/${name}.ts`);
  await build({ ...compact, entryPoints: starts, outdir: "dist", external });
  chmodSync("dist/cli.js", 0o755);

  const filter = new RegExp(`^\\..*/(${Object.keys(LATE).join("|")})\\.js$`);
  const late = {
    name: "late",
    setup: ({ onResolve }) => onResolve({ filter }, ({ path }) => ({ path: `late:${basename(path)}`, external: true })),
  };
  const { outputFiles } = await build({
    ...compact,
    entryPoints: ["src/start/program.ts"],
    format: "iife",
    globalName: "program",
    define: { "import.meta.url": "programUrl" },
    plugins: [late],
    write: false,
  });
  // In plain ASCII the script takes half the memory and needs no decoding. esbuild leaves regular expressions as they are.
  const body = outputFiles[0].text
    .replaceAll('import("late:', 'importModule("')
    .replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  writeFileSync(
    "dist/program.js",
    `(function (require, importModule, programUrl) {"use strict";${body}\nreturn program;})`,
  );

  const outfile = "dist/generated.js";
  await build({ ...common, entryPoints: ["src/catalogue/generated.ts"], outfile, external, banner });
  const { generatedFiles } = await import(pathToFileURL(outfile).href);
  rmSync(outfile);
  for (const [name, data] of Object.entries(generatedFiles()))
    writeFileSync(`dist/${name}`, `${JSON.stringify(data, null, 1)}\n`);
}

/** @returns {Promise<void>} */
async function declare() {
  const compiler = ["node_modules/typescript/bin/tsc", "--declaration", "--emitDeclarationOnly", "--noCheck"];
  await promisify(execFile)(process.execPath, compiler);
}

/** @returns {Promise<void>} */
async function cacheCode() {
  const { program, script } = (await import(pathToFileURL("dist/load-program.js").href)).loadProgram();
  await program.rehearse();
  writeFileSync("dist/program.cache", script.createCachedData());
}

const [stamp, digest] = ["dist/.built-from", sourceDigest()];
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== digest) {
  console.error("Building zolab");
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  const { buildKernels } = await import("./build-kernels.mjs");
  await Promise.all([declare(), bundle(), buildKernels()]);
  await cacheCode();
  writeFileSync(stamp, digest);
}
