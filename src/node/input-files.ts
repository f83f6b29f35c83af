import { existsSync, readdirSync, statSync } from "node:fs";
import { refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { nearest, quoted } from "../base/text.js";
import { readText } from "./disk.js";
import { packagePath } from "./paths.js";

export const bundledNames = (): string[] =>
  readdirSync(packagePath("scenarios"))
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => name.slice(0, -5))
    .sort();

export const bundledPath = (name: string): string => packagePath("scenarios", `${name}.yaml`);

/** A file of the user's own comes before a bundled scenario of the same name. */
export function scenarioPath(nameOrPath: string): string {
  if (existsSync(nameOrPath) && !statSync(nameOrPath).isDirectory()) return nameOrPath;
  const name = nameOrPath.replace(/\.ya?ml$/, "");
  if (bundledNames().includes(name)) return bundledPath(name);
  if (/[/\\]/.test(nameOrPath) || existsSync(nameOrPath)) return nameOrPath;
  const guess = nearest(name, bundledNames());
  const fix = guess ? `Did you mean ${guess}?` : '"zolab list" shows the bundled ones.';
  return refuse("", `${quoted(nameOrPath)} is neither a file nor a bundled scenario. ${fix}`);
}

export const readSettingsText = (path: string): string => readText(path, LIMITS.settingsBytes);
