/** What a schema says of the value at a path, for sweeps, overrides and the workbench. */

import * as z from "zod";
import { isPresent } from "../base/lists.js";
import type { Path, ShortForm, ValueInfo } from "./fields.js";
import { FIELD_INFO, isMapping } from "./fields.js";
import type { Change } from "./paths.js";
import { valueAt, withValue } from "./paths.js";

/** A schema without its optional, default and pipe wrappers, and the default value if a wrapper had one. */
export function unwrapped(schema: z.core.$ZodType): { core: z.core.$ZodType; fallback?: unknown } {
  if (schema instanceof z.ZodPipe) return unwrapped(schema.def.in);
  if (schema instanceof z.ZodOptional) return unwrapped(schema.def.innerType);
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault)
    return { ...unwrapped(schema.def.innerType), fallback: schema.def.defaultValue };
  return { core: schema };
}

/** The schemas that a written value may follow, starting with the one that matches how it is written. */
export function formsOf(schema: z.core.$ZodType, written: unknown): z.core.$ZodType[] {
  const { core } = unwrapped(schema);
  const forms = FIELD_INFO.get(core)?.forms?.(written);
  return forms ? forms.flatMap((form) => formsOf(form, written)) : [core];
}

function childOf(core: z.core.$ZodType, key: Path[number]): z.core.$ZodType | undefined {
  if (core instanceof z.ZodObject) return Object.hasOwn(core.shape, key) ? core.shape[key] : undefined;
  if (core instanceof z.ZodRecord) return core.def.valueType;
  return core instanceof z.ZodArray && typeof key === "number" ? core.def.element : undefined;
}

/** Every schema that the value at a path may follow, the likeliest first. */
function schemasAt(schema: z.core.$ZodType, written: unknown, path: Path): z.core.$ZodType[] {
  if (path.length === 0) return [schema];
  return formsOf(schema, written)
    .map((form) => childOf(form, path[0]))
    .filter(isPresent)
    .flatMap((child) => schemasAt(child, valueAt(written, [path[0]]), path.slice(1)));
}

/** The unit and the choices of a single value. Empty if no single value can stand at the path. */
export function fieldAt(schema: z.ZodType, data: unknown, path: Path): ValueInfo {
  const infos = schemasAt(schema, data, path)
    .flatMap((found) => formsOf(found, valueAt(data, path)))
    .map((form) => FIELD_INFO.get(form))
    .filter(isPresent);
  const { unitOf } = infos.find((info) => info.unitOf) ?? {};
  return unitOf ? fieldAt(schema, data, unitOf(path)) : (infos.find(({ dimension }) => dimension) ?? infos[0] ?? {});
}

/** A field's description and examples, from it or from what it wraps. */
export function metaOf(schema: z.core.$ZodType): { description?: string; examples?: unknown[] } {
  const inner =
    schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault
      ? metaOf(schema.def.innerType)
      : {};
  return { ...inner, ...z.globalRegistry.get(schema) };
}

export const descriptionAt = (schema: z.ZodType, data: unknown, path: Path): string | undefined =>
  schemasAt(schema, data, path)
    .map((found) => metaOf(found).description)
    .find(isPresent);

/** How the block at a path may be written short, how it is written, and its default. */
function shortFormAt(
  schema: z.ZodType,
  data: unknown,
  path: Path,
): ShortForm & { written: unknown; fallback: unknown } {
  const [found] = schemasAt(schema, data, path);
  const { core, fallback } = found ? unwrapped(found) : { core: undefined };
  return { ...(core && FIELD_INFO.get(core)?.shortForm), written: valueAt(data, path), fallback };
}

/**
 * Rewrites a change so that applying it literally leaves the neighbouring values as they are. Any block along the path
 * that is in short form, or inherited from another block, is first written out in full.
 */
export function keepingNeighbours(schema: z.ZodType, data: unknown, { path, value, place }: Change): Change {
  for (let depth = 1; depth < path.length; depth++) {
    const above = path.slice(0, depth);
    const { writeOut, written, fallback } = shortFormAt(schema, data, above);
    const siblings = valueAt(data, above.slice(0, -1));
    const whole =
      written === undefined && writeOut && isMapping(fallback) && Object.keys(fallback).length > 0
        ? { ...fallback }
        : writeOut?.(written, isMapping(siblings) ? siblings : {}, path[depth]);
    if (whole === undefined) continue;
    const opened = withValue(data, above, whole, place);
    const inner = keepingNeighbours(schema, opened, { path, value, place });
    return { path: above, value: valueAt(withValue(opened, inner.path, inner.value, place), above), place };
  }
  const { bareKey, written } = shortFormAt(schema, data, path);
  const intoBlock = bareKey && isMapping(written) && typeof value !== "object";
  return { path: intoBlock ? [...path, bareKey] : path, value, place };
}
