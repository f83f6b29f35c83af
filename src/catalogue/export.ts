import { refuse } from "../base/errors.js";
import { listed, quoted } from "../base/text.js";
import { POSITIVE, quantity } from "../schema/fields.js";
import type { Dimension } from "../schema/units.js";
import type { ExportedLine, ExportFormat } from "../studies/export/export.js";
import { EXPORT_FORMATS, exportOf } from "../studies/export/export.js";
import type { LineSource } from "../studies/export/source.js";
import { fittedSource, measuredSource, scenarioSource } from "../studies/export/source.js";
import type { Result } from "./index.js";
import type { ScenarioInput } from "./input-types.js";
import type { Loaders } from "./load.js";

export interface ExportOptions {
  format: ExportFormat;
  /** In metres, or with its unit. Default: a scenario's `line.length`. */
  length?: number | string;
  /** A real impedance. Default: a scenario's own, and else 50 Ω at each port. */
  reference?: number | string;
  /** Of a SPICE subcircuit, so that one deck can hold several. Default: zolab_line. */
  name?: string;
}

function sourceOf(source: ScenarioInput | Result, checkScenario: Loaders["checkScenario"], place: string): LineSource {
  if (!("command" in source)) return scenarioSource(checkScenario(source));
  if (source.command === "extract") return measuredSource(source, place);
  if (source.command === "fit") return fittedSource(source);
  if (source.command !== "compare" && "line" in source.scenario) return scenarioSource(checkScenario(source.scenario));
  return refuse(place, `A ${source.command} result holds no line. Give a scenario, or the result of extract or fit.`);
}

function positive(dimension: Dimension, name: string, value: number | string): number {
  const { data, error } = quantity(dimension, POSITIVE).safeParse(value);
  return data ?? refuse("", `The ${name} ${error?.issues[0].message}`);
}

/** `place` names the source in messages. */
export function lineExport(
  source: ScenarioInput | Result,
  { format, length, reference, name }: ExportOptions,
  checkScenario: Loaders["checkScenario"],
  place = "",
): ExportedLine {
  if (!EXPORT_FORMATS.includes(format)) refuse("", `The format must be ${listed([...EXPORT_FORMATS], "or")}.`);
  if (name !== undefined && format === "touchstone")
    refuse("", "Only a SPICE subcircuit has a name. Leave the name out.");
  if (name !== undefined && !/^[a-z]\w{0,59}$/i.test(name))
    refuse("", `The name ${quoted(name)} must be a letter, and then up to 59 letters, digits or underscores.`);
  const line = sourceOf(source, checkScenario, place);
  const wanted = length ?? line.length ?? refuse(place, "The export needs a length. Add it, as in --length 10mm.");
  return exportOf(
    line,
    format,
    positive("length", "length", wanted),
    positive("resistance", "reference", reference ?? line.reference),
    name,
  );
}
