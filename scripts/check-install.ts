/** Installs zolab into empty folders, from a tarball and from the last commit, and uses it there. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packagePath } from "../src/base/paths.js";

const PROGRAM = `import { type RunResult, loadScenario, run } from "zolab";

const result: RunResult = await run(loadScenario("fig1"));
const re: number | undefined = result.points[0].estimators.comparison.zo?.re;
// @ts-expect-error The types are real, so a misspelt key is caught.
result.scenario.line.lenght;
console.log(re?.toFixed(5));
`;

const call = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

/** On Windows npm is a batch file, which only a shell could start. Its own script needs none. */
function npm(cwd: string, ...args: string[]): string {
  const script = process.env.npm_execpath;
  if (!script) throw new Error('Start this with "npm run test:install".');
  return call(cwd, process.execPath, script, ...args);
}

function check(route: string, folder: string, source: string): void {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module", "private": true }');
  writeFileSync(join(folder, "study.ts"), PROGRAM);
  npm(folder, "install", "--no-audit", "--no-fund", source);
  npm(folder, "exec", "--no", "--", "zolab", "run", "quartz");
  if (!existsSync(join(folder, "reports/quartz-run/figures/error-size.png")))
    throw new Error(`From ${route}, zolab wrote no report.`);
  call(
    folder,
    process.execPath,
    packagePath("node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "study.ts",
  );
  const printed = call(folder, process.execPath, "study.js").trim();
  if (printed !== "85.00425") throw new Error(`From ${route}, the library gave ${printed} for Fig. 1.`);
  console.log(`Installed from ${route}: the command and the typed library work.`);
}

const scratch = mkdtempSync(join(tmpdir(), "zolab-install-"));
try {
  npm(packagePath(), "pack", "--silent", "--pack-destination", scratch);
  check("a tarball", join(scratch, "from tarball"), join(scratch, readdirSync(scratch)[0]));
  check("a git URL", join(scratch, "from git"), `git+${pathToFileURL(packagePath())}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
