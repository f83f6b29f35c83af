/** What a schema says of each of its keys, as plain data. The build writes it into the published types. */

import * as z from "zod";
import { isPresent } from "../base/lists.js";
import { FIELD_INFO, isComplex } from "./fields.js";
import { formsOf, metaOf, unwrapped } from "./lookup.js";
import { DIMENSIONS } from "./units.js";

export interface KeyHelp {
  /** The key's description, and then its SI unit and its default. Undefined if it has no description. */
  text?: string;
  /** The words that the value may be. They tell apart blocks such as those of the line models. */
  choices: string[];
  /** Each block of keys that the value, or an entry of it, may be. `*` stands for any key of the user's choice. */
  blocks: Record<string, KeyHelp>[];
}

/** Every schema that a value may follow or, where the value is a list, that its entries may follow. */
const entryFormsOf = (schema: z.core.$ZodType): z.core.$ZodType[] =>
  formsOf(schema, undefined).flatMap((form) => (form instanceof z.ZodArray ? entryFormsOf(form.def.element) : [form]));

function blockOf(form: z.core.$ZodType): Record<string, KeyHelp> | undefined {
  if (form instanceof z.ZodRecord) return { "*": keyHelpOf(form.def.valueType) };
  if (!(form instanceof z.ZodObject)) return undefined;
  return Object.fromEntries(Object.entries(form.shape).map(([key, child]) => [key, keyHelpOf(child)]));
}

/** Undefined for a default that is a block, a list or empty text, which the description has to put into words. */
function defaultText(fallback: unknown): string | undefined {
  if (isComplex(fallback)) return `{ re: ${fallback.re}, im: ${fallback.im} }`;
  return typeof fallback === "object" || fallback === "" ? undefined : JSON.stringify(fallback);
}

export function keyHelpOf(schema: z.core.$ZodType): KeyHelp {
  const forms = entryFormsOf(schema);
  const infos = forms.map((form) => FIELD_INFO.get(form)).filter(isPresent);
  const unit = infos.map(({ dimension }) => dimension && DIMENSIONS[dimension].symbol).find(Boolean);
  const fallback = defaultText(unwrapped(schema).fallback);
  const { description } = metaOf(schema);
  return {
    text:
      description &&
      [description, unit && `Unit: ${unit}.`, fallback && `Default: ${fallback}.`].filter(Boolean).join(" "),
    choices: infos.flatMap(({ choices = [] }) => choices),
    blocks: forms.map(blockOf).filter(isPresent),
  };
}
