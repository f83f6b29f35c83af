/** Puts the web page together from its scripts and the package's own files. The build calls this. */

import { readFileSync } from "node:fs";
import type { PageParts } from "../page/document.js";
import { pageOf } from "../page/document.js";
import { bundledEntries } from "./entries.js";
import { readSettingsText } from "./input-files.js";
import { packagePath } from "./paths.js";
import { vegaScripts } from "./report/vega-scripts.js";

export function pageText(parts: Pick<PageParts, "view" | "worker" | "notices">): string {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const scenarios = bundledEntries().map(({ name, path, title, commands }) => ({
    path: `${name}.yaml`,
    text: readSettingsText(path),
    title,
    commands,
  }));
  return pageOf({ ...parts, version, scenarios, vegaScripts: vegaScripts() });
}
