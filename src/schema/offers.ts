/** What can be added to some settings, from the examples that their schema declares. */

import * as z from "zod";
import type { Path } from "./fields.js";
import { isMapping } from "./fields.js";
import { formsOf, metaOf } from "./lookup.js";

export interface Offer {
  path: Path;
  /** As a file would write it. */
  value: unknown;
  help: string;
}

/** A key is offered if it has examples and no value, or is 0. The examples of a list are entries, which can always be added. */
export function offersIn(schema: z.core.$ZodType, value: unknown, path: Path = []): Offer[] {
  const [form] = formsOf(schema, value);
  const { description = "", examples = [] } = metaOf(schema);
  if (form instanceof z.ZodArray) {
    const entries: unknown[] = Array.isArray(value) ? value : [];
    return [
      ...examples
        .map((entry) =>
          entries.length > 0 ? { path: [...path, entries.length], value: entry } : { path, value: [entry] },
        )
        .map((offer) => ({ ...offer, help: description })),
      ...entries.flatMap((entry, at) => offersIn(form.def.element, entry, [...path, at])),
    ];
  }
  if (value === undefined || value === 0)
    return examples.map((example) => ({ path, value: example, help: description }));
  if (!(form instanceof z.ZodObject && isMapping(value))) return [];
  return Object.entries(form.shape).flatMap(([key, child]) => offersIn(child, value[key], [...path, key]));
}
