import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { asMarkup, oneLine } from "../base/text.js";
import { readText } from "../node/disk.js";
import { replaceFile } from "../node/files.js";
import { packagePath } from "../node/paths.js";
import { openInBrowser } from "../node/report/open.js";
import { PAGE_TITLE } from "../page/document.js";
import { warn } from "./present.js";

export async function pageCommand(to?: string): Promise<void> {
  const page = packagePath("dist", "zolab.html");
  if (to === undefined) {
    console.log(`The page is ${oneLine(page)}. "zolab page --to zolab.html" writes a copy to hand on.`);
    if (!(await openInBrowser(page)))
      warn(["No browser opened. Open that file yourself, or name a browser in BROWSER."]);
    return;
  }
  if (!/\.html?$/i.test(to)) refuse("--to", "The name must end in .html, so that a browser opens the file.");
  if (existsSync(to) && !readText(to, LIMITS.dataBytes, "--to").includes(`<title>${asMarkup(PAGE_TITLE)}</title>`))
    refuse("--to", `${to} exists and is not an earlier page, so it is left as it is. Give another name.`);
  try {
    mkdirSync(dirname(to), { recursive: true });
    replaceFile(to, readFileSync(page, "utf8"));
  } catch (error) {
    throw new Error(`Cannot write ${to}: ${causeOf(error)}.`);
  }
  console.log(`Wrote ${oneLine(to)}. It opens in a browser on any computer, with no network.`);
}
