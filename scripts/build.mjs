// Builds dist/: the kernels, the bundled entries, the type declarations, the JSON Schemas and the list of commands.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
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

/** @returns {Promise<void>} */
async function bundle() {
  const { build } = await import("esbuild");
  const common = { bundle: true, platform: "node", format: "esm", target: "node20.19", logLevel: "warning" };
  // Node loads a few bundles much faster than zod's and yaml's many files. What a run loads late stays outside.
  const external = ["ink", "react", "vega", "vega-lite", "@resvg/resvg-js"];
  const banner = {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  };
  const entryPoints = {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    worker: "src/worker.ts",
    rasterizer: "src/rasterizer.ts",
  };
  await build({
    ...common,
    entryPoints,
    outdir: "dist",
    splitting: true,
    minifyWhitespace: true,
    minifySyntax: true,
    external,
    banner,
  });
  chmodSync("dist/cli.js", 0o755);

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

const [stamp, digest] = ["dist/.built-from", sourceDigest()];
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== digest) {
  console.error("Building zolab");
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  const { buildKernels } = await import("./build-kernels.mjs");
  await Promise.all([declare(), bundle(), buildKernels()]);
  writeFileSync(stamp, digest);
}
