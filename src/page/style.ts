/** What the page adds to a report's style sheet. */

export const PAGE_STYLE = `
body { max-width: 90rem; }
[hidden] { display: none !important; }
.masthead { margin-bottom: 0.6rem; }
button, input, select, textarea { font: inherit; color: inherit; }
button, .button { position: relative; padding: 0.3rem 0.8rem; border: 1px solid #767676; border-radius: 4px; background: #f6f6f6; cursor: pointer; }
button:hover, .button:hover { background: #e8eef3; }
button.main { border-color: #0072b2; background: #0072b2; color: white; font-weight: 600; }
button.file { padding: 0.15rem 0.5rem; border-color: #bbb; background: white; font-size: 0.9rem; }
.button input { position: absolute; inset: 0; width: 100%; opacity: 0; cursor: pointer; }
:focus-visible, .button:has(:focus-visible) { outline: 3px solid #0072b2; outline-offset: 1px; }
input[type="text"], select, textarea { box-sizing: border-box; max-width: 100%; padding: 0.25rem 0.4rem; border: 1px solid #767676; border-radius: 3px; background: white; }
input[type="text"] { width: 10rem; }
textarea { display: block; width: 100%; font: 0.9rem/1.35 ui-monospace, monospace; }
[aria-invalid="true"] { border: 2px solid #b00020 !important; }
.tabs { gap: 0.3rem; margin: 0.4rem 0; color: inherit; font-size: 1rem; }
.tabs button { border: 0; border-bottom: 3px solid #ddd; border-radius: 0; background: none; }
.tabs button[aria-pressed="true"] { border-color: #0072b2; font-weight: 600; }
.row { display: flex; flex-wrap: wrap; align-items: end; gap: 0.5rem 0.8rem; margin: 0.4rem 0; }
.drop { margin: 0.8rem 0; padding: 3rem 1rem; border: 2px dashed #8c8c8c; border-radius: 8px; text-align: center; }
.drop .row { justify-content: center; }
.drop.small { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 0 1rem; padding: 0.2rem 0.8rem; }
.drop.small p { margin: 0.3rem 0; }
.field { min-width: 0; max-width: 100%; }
.field label { display: block; font-size: 0.9rem; }
small { display: block; color: #555; }
.row .field small, .row .field .fault { max-width: 22rem; }
.fault { margin: 0.2rem 0; padding: 0.1rem 0.6rem; border-left: 4px solid #b00020; background: #fdeef0; color: #7a0016; text-align: left; }
.fault p { margin: 0.15rem 0; }
.kit { margin-bottom: 0.4rem; }
.kit th, .kit td { text-align: left; }
.kit tbody th { border-bottom-color: #e4e4e4; font-weight: normal; overflow-wrap: anywhere; min-width: 9rem; }
.kit input[type="text"] { width: 7.5rem; }
.kit select { max-width: none; }
mark { padding: 0 0.3rem; border-radius: 3px; background: #ffe3a3; }
.devices { display: flex; flex-wrap: wrap; gap: 0 1.2rem; padding: 0; list-style: none; }
.devices button { padding: 0 0.4rem; font-size: 0.85rem; }
.status { display: flex; flex-wrap: wrap; align-items: center; gap: 0.3rem 0.8rem; margin: 0.5rem 0; }
.status .fault { flex-basis: 100%; }
progress { width: 16rem; }
fieldset { min-width: 0; margin: 0 0 0.8rem; border: 1px solid #ddd; border-radius: 4px; }
legend { font-weight: 600; }
.downloads { padding: 0 0.7rem 0.2rem; }
.downloads .row { align-items: center; gap: 0.4rem; }
.downloads .field label { display: inline; margin-right: 0.4rem; }
.downloads input[type="text"] { width: 6rem; }
.bench { display: grid; grid-template-columns: 16rem minmax(0, 1fr); gap: 1.2rem; align-items: start; }
.form { position: sticky; top: 0.5rem; max-height: calc(100vh - 1rem); overflow-y: auto; padding: 0 4px; }
.form .field { margin-bottom: 0.4rem; }
.form input[type="text"], .form select { width: 100%; }
.bench .columns { grid-template-columns: minmax(0, 1fr); }
.chart.vega-embed { box-sizing: border-box; }
footer { margin-top: 2rem; color: #555; font-size: 0.9rem; }
@media (max-width: 45rem) { .bench { display: block; } .form { position: static; } }
@media print { .masthead, .tabs, .drop, .row, .downloads, .form, footer { display: none; } .bench { display: block; } }`;
