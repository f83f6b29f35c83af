import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { causeOf, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { oneLine, quoted } from "../base/text.js";
import { lineExport } from "../catalogue/export.js";
import type { Result } from "../catalogue/index.js";
import { readText } from "../node/disk.js";
import { replaceFile } from "../node/files.js";
import { checkScenario, loadScenario } from "../node/load.js";
import { readResult } from "../node/read-result.js";
import type { Scenario } from "../scenario/schema.js";
import type { ExportFormat } from "../studies/export/export.js";
import { DEFAULT_SUBCIRCUIT, EXPORT_MARK } from "../studies/export/export.js";
import type { Flags } from "./flags.js";
import { interruptibly } from "./interrupts.js";
import { warn } from "./present.js";

const FORMATS: [RegExp, ExportFormat][] = [
  [/\.(cir|spi|spice|sub|lib|ckt)$/i, "spice"],
  [/\.sp$/i, "w-element"],
  [/\.s2p$/i, "touchstone"],
];

/** A JSON file may be a scenario too, whose own reader then says what is wrong with it. */
function resultIn(source: string): Result | undefined {
  if (existsSync(join(source, "result.json"))) return readResult(source);
  const isJson = /\.json$/i.test(source) && existsSync(source) && statSync(source).isFile();
  const mayBe =
    isJson &&
    (statSync(source).size > LIMITS.settingsBytes ||
      /"format"\s*:\s*"zolab-result"/.test(readText(source, LIMITS.settingsBytes)));
  return mayBe ? readResult(source) : undefined;
}

function inputOf(source: string, { set }: Flags): Scenario | Result {
  const result = resultIn(source);
  if (result && set) refuse("--set", "This flag changes a scenario. A result stays as it is.");
  return result ?? loadScenario(source, { set });
}

export function exportCommand(source: string, flags: Flags & { to: string; reference?: string; name?: string }): void {
  const { to, length, reference, name } = flags;
  const [, format] =
    FORMATS.find(([ending]) => ending.test(to)) ??
    refuse("--to", `${quoted(to)} must end in .cir for a SPICE ladder, in .sp for a W-element, or in .s2p.`);
  if (existsSync(to) && !readText(to, LIMITS.dataBytes, "--to").slice(0, 40).includes(EXPORT_MARK))
    refuse("--to", `${to} exists and is not an earlier export, so it is left as it is. Give another name.`);
  const { text, ...exported } = interruptibly(() =>
    lineExport(inputOf(source, flags), { format, length, reference, name }, checkScenario, source),
  );
  try {
    mkdirSync(dirname(to), { recursive: true });
    replaceFile(to, text);
  } catch (error) {
    throw new Error(`Cannot write ${to}: ${causeOf(error)}.`);
  }
  const holding = format !== "touchstone" ? `, the subcircuit "${name ?? DEFAULT_SUBCIRCUIT} in out ref"` : "";
  console.log(
    flags.json
      ? JSON.stringify(exported)
      : [`Wrote ${to}${holding}.`, ...exported.notes.slice(1)].map(oneLine).join("\n"),
  );
  warn(exported.warnings);
}
