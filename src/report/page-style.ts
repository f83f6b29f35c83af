/** The report's style sheet, and the script that draws its charts. */

export const STYLE = `
body { margin: 0 auto; padding: 1.1rem 1rem 4rem; max-width: 78rem; font: 1rem/1.45 system-ui, sans-serif; color: #222; background: white; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.35rem; line-height: 1.25; }
h2 { margin: 2rem 0 0.6rem; padding-bottom: 0.2rem; border-bottom: 1px solid #ddd; font-size: 1.2rem; }
h3 { margin: 0 0 0.2rem; font-size: 1rem; }
sub { line-height: 0; }
header p, figcaption, .hint, dt, nav { color: #555; font-size: 0.9rem; }
header p { margin: 0.15rem 0 0; }
nav { display: flex; flex-wrap: wrap; gap: 0 1rem; margin-top: 0.2rem; }
.answer { margin: 0.8rem 0; font-size: 1.25rem; line-height: 1.35; }
.key { display: flex; flex-wrap: wrap; gap: 0.5rem; margin: 0 0 0.8rem; }
.key div { padding: 0.35rem 0.8rem; border-radius: 4px; background: #f1f5f8; }
dd { margin: 0; font-size: 1.15rem; font-weight: 600; font-variant-numeric: tabular-nums; }
.columns { display: grid; gap: 1.2rem 2rem; grid-template-columns: minmax(0, 1fr); align-items: start; }
@media (min-width: 68rem) { .columns { grid-template-columns: repeat(2, minmax(0, 1fr)); } }
ul { margin: 0; padding-left: 1.2rem; }
li { margin: 0.3rem 0; }
.warnings { margin: 0.6rem 0; padding: 0.2rem 0.8rem; border-left: 4px solid #e69f00; background: #fff8e8; }
.whole { white-space: nowrap; }
.scroll { overflow-x: auto; }
table { margin: 0.4rem 0 1.4rem; border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 0.25rem 0 0.25rem 1rem; border-bottom: 1px solid #e4e4e4; text-align: right; }
th { border-bottom-color: #777; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
figure { margin: 0; }
figure, .table { break-inside: avoid; }
.chart, .chart.vega-embed { display: block; max-width: 46rem; }
.chart svg { max-width: 100%; height: auto; }
details { margin: 0.6rem 0; }
summary { cursor: pointer; font-weight: 600; }
pre { padding: 0.8rem; white-space: pre-wrap; background: #f6f6f6; font-size: 0.85rem; }
a { color: #0072b2; }
@media (max-width: 30rem) { .answer { font-size: 1.05rem; } table { font-size: 0.8rem; } th, td { padding-left: 0.5rem; } }
@media print {
  body { padding: 0; font-size: 10pt; }
  nav, .hint, .links, .input { display: none; }
  h2, h3 { break-after: avoid; }
  .columns { display: block; }
  figure { margin: 1rem 0; }
  .chart, .chart.vega-embed { max-width: 11cm; }
  table, figcaption { font-size: 8pt; }
  .scroll { overflow: visible; }
}`;

/** Each chart is laid out for the available width, so that its text keeps its size on a phone. They are drawn one at a time, so that the page responds meanwhile. */
export const DRAW = `
const narrowed = (node) => {
  if (node?.legend?.columns) node.legend.columns = 1;
  if (node?.legend?.gradientLength) node.legend.gradientLength = 240;
  if (node?.axis?.tickCount) node.axis.tickCount = 5;
  for (const [key, child] of Object.entries(node ?? {})) if (key !== "data" && typeof child === "object") narrowed(child);
};
async function drawCharts(root, specs, actions = false) {
  const views = [];
  for (const [at, chart] of [...root.querySelectorAll(".chart")].entries()) {
    const [spec, width] = [JSON.parse(JSON.stringify(specs[at])), chart.clientWidth - (actions ? 38 : 0)];
    if (!chart.isConnected) break;
    if (width < 500) narrowed(spec);
    if (!spec.hconcat) Object.assign(spec, { width, autosize: { type: "fit-x", contains: "padding" } });
    else if (width < 500) [spec.vconcat, spec.hconcat] = [spec.hconcat, undefined];
    if (width < 500 && spec.height > 260) spec.height = 260;
    await vegaEmbed(chart, spec, { renderer: "svg", actions }).then((view) => views.push(view), console.error);
    await new Promise((resume) => setTimeout(resume));
  }
  return views;
}
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((folded) => (folded.open = true)));`;
