import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The libraries that draw a report's charts in the browser, in the order in which they must load. */
export const vegaScripts = (): string[] =>
  ["vega", "vega-lite", "vega-embed"].map((name) => {
    const folder = dirname(createRequire(import.meta.url).resolve(name));
    return readFileSync(join(folder, `${name}.min.js`), "utf8").replace(/^\/\/# sourceMappingURL=.*$/gm, "");
  });
