/** The report as one page that needs no network. */

import { stringify } from "yaml";
import { counted, asMarkup as text } from "../base/text.js";
import { isKitData } from "../scenario/kit-schema.js";
import type { AnyResult } from "../studies/result.js";
import { briefOf } from "./brief.js";
import { framed } from "./charts/frame.js";
import { DRAW, STYLE } from "./page-style.js";
import type { Figure, Presenter, Section, Spec, Table } from "./presenter.js";
import { titleOf } from "./presenter.js";

/** A script as an element of the page. Nothing in it can then close that element. */
export const inlined = (code: string): string => `<script>${code.replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>`;

/** With real subscripts. A number stays on one line with its unit. */
const prose = (value: string): string =>
  text(value)
    .replace(/\d[\d.]* (%|Ω|[kMGT]?Hz|[µm]m|[pn]s|dB\/\w+)(?![a-z])/g, '<span class="whole">$&</span>')
    .replace(/(?<![\w.])(?:(ε)_(eff)|(Z)([or])|(S)([12]{2})|(ε)([12]{2}))(?![\w]|\.\w)/g, (_, ...parts: string[]) => {
      const [symbol, index] = parts.slice(0, 8).filter(Boolean);
      return `${symbol}<sub>${index}</sub>`;
    });

const list = (items: string[], attributes = ""): string =>
  items.length > 0 ? `<ul${attributes}>${items.map((item) => `<li>${prose(item)}</li>`).join("\n")}</ul>` : "";

const folded = (summary: string, body: string, attributes = ""): string =>
  `<details${attributes}><summary>${summary}</summary>${body}</details>`;

function table({ title, header, rows }: Table): string {
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${prose(cell)}</${tag}>`).join("")}</tr>`;
  return `<div class="table"><h3>${prose(title)}</h3><div class="scroll"><table>${row(header, "th")}\n${rows.map((cells) => row(cells, "td")).join("\n")}</table></div></div>`;
}

const link = (file: string, label = file): string => `<a href="${text(file)}">${text(label)}</a>`;
const fileLink = (name: string): string => link(encodeURIComponent(name), name);

const FIGURE_FILES = { pdf: "PDF", svg: "SVG", png: "PNG", "vl.json": "Vega-Lite" };

/** What lies beside a report's page: its data files by name, and each figure's files by their endings. */
export interface Neighbours {
  files: string[];
  figureFiles: (keyof typeof FIGURE_FILES)[];
}

function figure({ id, title, caption }: Figure, { figureFiles }: Neighbours): string {
  const links = figureFiles.map((ending) => link(`figures/${id}.${ending}`, FIGURE_FILES[ending]));
  return `<figure id="${id}"><h3>${prose(title)}</h3><div class="chart"></div><figcaption>${prose(caption)} <span class="links">${links.join(" · ")}</span></figcaption></figure>`;
}

/** More than this many are folded, so that they do not bury the findings. */
const OPEN_WARNINGS = 2;

function warningBox(warnings: string[]): string {
  const more = warnings.slice(OPEN_WARNINGS);
  const rest = more.length > 0 ? folded(counted(more.length, "more warning"), list(more)) : "";
  return warnings.length > 0
    ? `<div class="warnings" role="note" aria-label="Warnings">${list(warnings.slice(0, OPEN_WARNINGS))}${rest}</div>`
    : "";
}

/** In a kit, a size of 0 for these means that it is found from the data, so to show the 0 would mislead. */
const FITTED_IF_ZERO = ["placement", "lengthSigma", "crosstalk"];

function withoutFittedSizes(kit: object): object {
  const entries = Object.entries(kit).filter(([key, value]) => !(value === 0 && FITTED_IF_ZERO.includes(key)));
  return Object.fromEntries(
    entries.map(([key, value]) => [key, key === "sweeps" ? value.map(withoutFittedSizes) : value]),
  );
}

/** Measured arrays would bury the settings, and the page would hold them as well as result.json. */
const withoutArrays = (key: unknown, value: unknown): unknown => (key === "data" ? "(see result.json)" : value);

const CONTENTS = { answer: "Answer", tables: "Tables", figures: "Figures", method: "Method and caveats", data: "Data" };

/** A report's text, with an empty element of the class `chart` for each of its specifications. */
export interface ReportBody {
  title: string;
  html: string;
  specs: Spec[];
}

export function bodyOf<R extends AnyResult>(
  result: R,
  presenter: Presenter<R>,
  figures: Figure[],
  neighbours: Neighbours,
): ReportBody {
  const { answer, keyFigures, findings, notes } = briefOf(result, presenter);
  const sections = presenter.sections?.(result) ?? [];
  const figuresOf = (section: Section): Figure[] => figures.filter(({ id }) => section.figures.includes(id));
  const general = figures.filter(({ id }) => !sections.some((section) => section.figures.includes(id)));
  const [main = "", ...others] = general.map((one) => figure(one, neighbours));
  const sectionText = (section: Section): string => `<h2 id="${section.id}">${prose(section.title)}</h2>
${list(section.statements)}
${section.tables.map(table).join("\n")}
<div class="columns">${figuresOf(section)
    .map((one) => figure(one, neighbours))
    .join("\n")}</div>`;
  const contents = Object.entries(CONTENTS).toSpliced(
    3,
    0,
    ...sections.map(({ id, title }): [string, string] => [id, title]),
  );
  // The page draws these in the order of its figures, and sets each title itself.
  const specs = [...general, ...sections.flatMap(figuresOf)].map((one) => ({ ...framed(one, []), title: undefined }));
  const method = [
    ...notes,
    // A measurement has no true value, and no trials.
    ...(isKitData(result.scenario)
      ? []
      : [
          "An error of Zo is the complex ratio of an estimate to the true value, less 1. A 95 % error is the size that 95 % of trials stay under.",
        ]),
    "Equation numbers are those of R. B. Marks and D. F. Williams, “Interconnection Transmission Line Parameter Characterization”, 40th ARFTG Conference Digest, December 1992.",
  ];
  const html = `<header><h1>${text(titleOf(result, presenter))}</h1><p>zolab ${result.command} · ${prose(presenter.basis(result))}</p>
<nav aria-label="Contents">${contents.map(([id, name]) => link(`#${id}`, name)).join(" ")}</nav></header>
<main>
<p class="answer" id="answer">${prose(answer)}</p>
<dl class="key">${keyFigures.map(({ label, value }) => `<div><dt>${prose(label)}</dt><dd>${prose(value)}</dd></div>`).join("")}</dl>
<div class="columns"><div>${list(findings, ' class="findings" aria-label="Findings"')}${warningBox(result.warnings)}</div>
${main}</div>
<h2 id="tables">Tables</h2>
${presenter.tables(result).map(table).join("\n")}
<h2 id="figures">Figures</h2>
<p class="hint">Point at a curve for its values. Scroll over a chart to zoom, drag to pan, and double-click to reset.</p>
<div class="columns">${others.join("\n")}</div>${sections.map(sectionText).join("\n")}
<h2 id="data">Method and data</h2>
${folded(CONTENTS.method, list(method), ' id="method"')}
${folded("The input, with defaults filled in", `<pre>${text(stringify(isKitData(result.scenario) ? withoutFittedSizes(result.scenario) : result.scenario, withoutArrays, { aliasDuplicateObjects: false }))}</pre>`, ' class="input"')}
${neighbours.files.length > 0 ? `<p>Data, in SI units: ${neighbours.files.map(fileLink).join(", ")}.</p>` : ""}
</main>`;
  return { title: titleOf(result, presenter), html, specs };
}

/** Data in a page. Nothing in it can close its element. */
export const inlinedJson = (id: string, data: unknown): string =>
  `<script type="application/json" id="${id}">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>`;

/** A page that may load nothing and send nothing. Vega needs `eval`. `allowed` are further rules of its policy. */
export const documentOf = (title: string, style: string, body: string, allowed = ""): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'${allowed}">
<link rel="icon" href="data:,">
<title>${text(title)}</title>
<style>${style}</style>
</head>
<body>
${body}
</body>
</html>
`;

/** `vegaScripts` are the texts of Vega's builds for a browser. */
export const htmlOf = ({ title, html, specs }: ReportBody, vegaScripts: string[]): string =>
  documentOf(
    title,
    STYLE,
    [
      html,
      inlinedJson("specs", specs),
      ...vegaScripts.map(inlined),
      inlined(`${DRAW}\ndrawCharts(document, JSON.parse(document.getElementById("specs").textContent));`),
    ].join("\n"),
  );

/** The page without its links to figure files that could not be made. */
export const withoutLinksTo = (page: string, files: string[]): string =>
  page.replace(/<a href="(figures\/[^"]*)">[^<]*<\/a> · /g, (whole, file: string) =>
    files.includes(file) ? "" : whole,
  );
