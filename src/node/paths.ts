import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findPackageRoot(folder: string): string {
  return existsSync(join(folder, "package.json")) || dirname(folder) === folder
    ? folder
    : findPackageRoot(dirname(folder));
}

// This module runs from src/ under test and from dist/ when built, at different depths.
const ROOT = findPackageRoot(dirname(fileURLToPath(import.meta.url)));

/** A file that ships with zolab. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}
