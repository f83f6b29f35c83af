/** Makes every picture in reports/gallery anew. It needs tmux and Chromium. */
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../src/node/paths.js";
import { captureWorkbench } from "./capture.js";
import { capturePage } from "./capture-page.js";

/** Each command, and its figures by the names that they get in the gallery. */
const PICTURES: [string, Record<string, string>][] = [
  ["run quartz", { "quartz-cloud": "error-cloud" }],
  ["run fig1", { "fig1-real": "zo-real", "fig1-imaginary": "zo-imaginary" }],
  ["run fig2", { "fig2-real": "zo-real", "fig2-imaginary": "zo-imaginary" }],
  ["sweep fig3-5", { fig3: "series-impedance", fig4: "capacitance", fig5: "conductance" }],
  ["validate quartz", { "linearity-map": "linearity-map" }],
  ["sensitivity quartz", { budget: "budget-conventional" }],
  ["sweep sweep-length", { "sweep-length": "frequency-map-conventional" }],
  ["design design-kit", { "design-map": "length-map" }],
  ["synth noisy-kit", {}],
  ["run coupon", { "cross-section": "cross-section" }],
  ["extract synth/kit.yaml", { extract: "zo-real" }],
];

const gallery = packagePath("reports", "gallery");
const scratch = mkdtempSync(join(tmpdir(), "zolab-gallery-"));
mkdirSync(gallery, { recursive: true });
for (const [command, figures] of PICTURES) {
  const words = command.split(" ");
  execFileSync(process.execPath, [packagePath("dist", "cli.js"), ...words, "--out", words[0]], {
    cwd: scratch,
    stdio: ["ignore", "ignore", "inherit"],
  });
  for (const [name, id] of Object.entries(figures))
    copyFileSync(join(scratch, words[0], "figures", `${id}.png`), join(gallery, `${name}.png`));
}
rmSync(scratch, { recursive: true });
writeFileSync(join(gallery, "workbench.png"), await captureWorkbench());
writeFileSync(join(gallery, "page.png"), await capturePage());
