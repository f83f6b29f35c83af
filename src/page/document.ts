/** zolab as one web page. */

import { asMarkup } from "../base/text.js";
import { documentOf, inlined, inlinedJson } from "../report/html.js";
import { DRAW, STYLE } from "../report/page-style.js";
import type { BundledScenario } from "./messages.js";
import { PAGE_STYLE } from "./style.js";

export interface PageParts {
  version: string;
  /** The bundled scripts of the page and of its workers. */
  view: string;
  worker: string;
  vegaScripts: string[];
  scenarios: BundledScenario[];
  /** The licences of the libraries in those scripts. */
  notices: string;
}

/** By this title, `zolab page` knows a file that it may replace. */
export const PAGE_TITLE = "zolab: the characteristic impedance of a line";

export function pageOf({ version, view, worker, vegaScripts, scenarios, notices }: PageParts): string {
  const body = `<div class="masthead"><h1>zolab</h1>
Measures a transmission line's impedance, loss and delay, with their uncertainties. <strong>Your data never leave this computer:</strong> this page works offline, and its security policy forbids every request.</div>
<noscript>This page needs JavaScript, which does all its calculations.</noscript>
<div id="app"></div>
<footer>zolab ${asMarkup(version)}<details><summary>Notices of the libraries in this page</summary><pre>${asMarkup(notices)}</pre></details></footer>
${inlinedJson("scenarios", scenarios)}
${inlinedJson("worker", worker)}
<div id="vega" hidden>${vegaScripts.map(inlined).join("\n")}</div>
${inlined(DRAW)}
${inlined(view)}`;
  return documentOf(PAGE_TITLE, STYLE + PAGE_STYLE, body, "; worker-src blob:");
}
