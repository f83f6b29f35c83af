/** The report as one page that needs no network. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { stringify } from "yaml";
import { printable } from "../base/text.js";
import type { AnyResult } from "../studies/result.js";
import type { Figure, Presenter, Spec, Table } from "./presenter.js";
import { titleOf } from "./presenter.js";

const text = (value: string): string =>
  printable(String(value)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function library(name: string): string {
  const folder = dirname(createRequire(import.meta.url).resolve(name));
  const code = readFileSync(join(folder, `${name}.min.js`), "utf8").replace(/^\/\/# sourceMappingURL=.*$/gm, "");
  return `<script>${code.replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>`;
}

const STYLE = `
body { margin: 0 auto; padding: 2rem 1.25rem 4rem; max-width: 52rem; font: 1rem/1.55 system-ui, sans-serif; color: #222; background: white; }
h1 { margin: 0; font-size: 1.7rem; line-height: 1.25; overflow-wrap: anywhere; }
h2 { margin: 2.2rem 0 0.6rem; padding-bottom: 0.2rem; border-bottom: 1px solid #ddd; font-size: 1.2rem; }
header p, figcaption, .hint { color: #555; }
header p { margin: 0.3rem 0 0; }
li { margin: 0.35rem 0; overflow-wrap: anywhere; }
.warnings { margin: 1rem 0; padding: 0.4rem 1rem 0.4rem 2rem; border-left: 4px solid #e69f00; background: #fff8e8; }
.whole { white-space: nowrap; }
.scroll { overflow-x: auto; }
table { margin: 0.6rem 0 1.4rem; border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums; }
caption { padding-bottom: 0.3rem; font-weight: 600; text-align: left; white-space: nowrap; }
th, td { padding: 0.25rem 0 0.25rem 1.1rem; border-bottom: 1px solid #e4e4e4; text-align: right; }
th { border-bottom-color: #777; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
figure { margin: 1.6rem 0; break-inside: avoid; }
figcaption, .hint { font-size: 0.9rem; }
pre { padding: 0.8rem; overflow-x: auto; background: #f6f6f6; font-size: 0.85rem; }
a { color: #0072b2; }
@media print { .hint, .links { display: none; } }`;

const DRAW = `
for (const [at, spec] of JSON.parse(document.getElementById("specs").textContent).entries()) {
  vegaEmbed(document.querySelectorAll(".chart")[at], spec, { renderer: "svg", actions: false }).catch(console.error);
}`;

/** A number stays on one line with its unit. */
const prose = (value: string): string =>
  text(value).replace(/\d[\d.]* (%|Ω|[kMGT]?Hz|[µm]m)(?![a-z])/g, '<span class="whole">$&</span>');

const list = (items: string[], attributes = ""): string =>
  `<ul${attributes}>${items.map((item) => `<li>${prose(item)}</li>`).join("\n")}</ul>`;

function table({ title, header, rows }: Table): string {
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${text(cell)}</${tag}>`).join("")}</tr>`;
  return `<div class="scroll"><table><caption>${text(title)}</caption>${row(header, "th")}\n${rows.map((cells) => row(cells, "td")).join("\n")}</table></div>`;
}

const link = (file: string, label = file): string => `<a href="${text(file)}">${text(label)}</a>`;

function figure({ id, caption }: Figure): string {
  const links = [
    link(`figures/${id}.svg`, "SVG"),
    link(`figures/${id}.png`, "PNG"),
    link(`figures/${id}.vl.json`, "Vega-Lite"),
  ];
  return `<figure id="${id}"><div class="scroll"><div class="chart"></div></div><figcaption>${text(caption)} <span class="links">${links.join(" · ")}</span></figcaption></figure>`;
}

/** `specs` are the figures' complete specifications, and `files` the names of the data files beside the page. */
export function htmlOf<R extends AnyResult>(
  result: R,
  presenter: Presenter<R>,
  figures: Figure[],
  specs: Spec[],
  files: string[],
): string {
  const [first, ...details] = presenter.tables(result).map(table);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${text(titleOf(result, presenter))}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${text(titleOf(result, presenter))}</h1><p>zolab ${result.command} · ${text(presenter.basis(result))}</p></header>
<main>
<h2>Findings</h2>
${list(presenter.findings(result))}
${result.warnings.length > 0 ? list(result.warnings, ' class="warnings" aria-label="Warnings"') : ""}
${first}
<h2>Figures</h2>
<p class="hint">Point at a curve for its values. Scroll over a chart to zoom, drag to pan, and double-click to reset.</p>
${figures.map(figure).join("\n")}
<h2>Details</h2>
${details.join("\n")}
<p>An error is the complex ratio of an estimate to the true Zo, less 1. Equation numbers are those of Marks and Williams, “Interconnection Transmission Line Parameter Characterization”.</p>
<p>Data, in SI units: ${files.map((file) => link(file)).join(", ")}.</p>
<details><summary>The input, with defaults filled in</summary><pre>${text(stringify(result.scenario, { aliasDuplicateObjects: false }))}</pre></details>
</main>
<script type="application/json" id="specs">${JSON.stringify(specs).replaceAll("<", "\\u003c")}</script>
${["vega", "vega-lite", "vega-embed"].map(library).join("\n")}
<script>${DRAW}</script>
</body>
</html>
`;
}

/** The page without its links to figure files that could not be made. */
export const withoutLinksTo = (page: string, files: string[]): string =>
  page.replace(/<a href="(figures\/[^"]*)">[^<]*<\/a> · /g, (whole, file: string) =>
    files.includes(file) ? "" : whole,
  );
