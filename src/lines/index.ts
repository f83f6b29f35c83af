import type * as z from "zod";
import type { Mode } from "../network/modes.js";
import { variants } from "../schema/fields.js";
import { cpwLine } from "./cpw.js";
import { idealLine } from "./ideal.js";
import { microstripLine } from "./microstrip.js";
import type { LineModel } from "./model.js";
import { rlgcLine } from "./rlgc.js";
import { striplineLine } from "./stripline.js";
import { tableLine } from "./table.js";

/** Every line model. The first is the default. */
export const LINE_MODELS = [idealLine, rlgcLine, tableLine, cpwLine, microstripLine, striplineLine];

export type LineSettings = z.output<(typeof LINE_MODELS)[number]["schema"]>;

export const lineSchema: z.ZodType<LineSettings> = variants(
  "model",
  Object.fromEntries(LINE_MODELS.map(({ name, schema }) => [name, schema])),
  () => LINE_MODELS[0].name,
);

export const modelOf = (line: LineSettings): LineModel =>
  LINE_MODELS.find(({ name }) => name === line.model) as LineModel;

export const lacksZo = (line: LineSettings): boolean => line.model === "ideal" && line.zo === undefined;
export const MISSING_ZO = "is missing. Give a number, such as 50 ohm. Only a multiline design can do without it.";

/** Undefined for a line that is no pair. */
export const pairModeOf = (line: LineSettings): Mode | undefined =>
  "spacing" in line && line.spacing ? (line.mode ?? "differential") : undefined;
