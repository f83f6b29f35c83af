/** What document.ts has put into the page. */

import type { Spec } from "../../report/presenter.js";
import type { BundledScenario } from "../messages.js";

const dataOf = <T>(id: string): T => JSON.parse(document.getElementById(id)?.textContent ?? "null");

export const SCENARIOS = dataOf<BundledScenario[]>("scenarios");
export const WORKER_URL = URL.createObjectURL(new Blob([dataOf<string>("worker")], { type: "text/javascript" }));

export const vegaScripts = (): string[] =>
  [...document.querySelectorAll("#vega script")].map(({ textContent }) => textContent ?? "");

declare global {
  /** The report's own script, in report/page-style.ts. */
  function drawCharts(root: Element, specs: Spec[], actions: object): Promise<{ finalize(): void }[]>;
}
