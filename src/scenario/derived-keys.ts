/** The keys that scenarios and kit files both take from the declarations of sources and estimators. */

import type * as z from "zod";
import { isPresent, keysOf, recordOf } from "../base/lists.js";
import type { PriorValue } from "../estimators/estimator.js";
import type { Priors } from "../estimators/index.js";
import { ESTIMATORS } from "../estimators/index.js";
import { oneUncertainty, spread, uncertaintyOf } from "../schema/common.js";
import { block, either, isMapping, NOT_NEGATIVE, POSITIVE, quantity } from "../schema/fields.js";
import { DIMENSIONS } from "../schema/units.js";
import type { ContactPart } from "../sources/contact.js";
import { CONTACT_SOURCES } from "../sources/contact.js";
import type { KitSourceKey } from "../sources/index.js";
import type { KitSource } from "../sources/source.js";

/** `notes` are further sentences for the help of some keys. */
export const keysOfSources = (
  sources: KitSource<KitSourceKey>[],
  notes: Partial<Record<KitSourceKey, string>> = {},
): Record<KitSourceKey, z.ZodDefault<z.ZodType<number>>> =>
  recordOf(
    sources.map(({ key }) => key),
    (key, at) => {
      const { dimension, help, example } = sources[at];
      return (dimension === "fraction" ? spread : quantity(dimension, NOT_NEGATIVE))
        .default(0)
        .meta({ description: [help, notes[key]].filter(isPresent).join(" "), examples: example ? [example] : [] });
    },
  );

/** The sigmas of what each contact adds. */
export const contactSchema = (description: string): z.ZodOptional<z.ZodType<Partial<Record<ContactPart, number>>>> =>
  block(
    recordOf(
      CONTACT_SOURCES.map(({ dimension }) => dimension),
      (part, at) => {
        const { most, help, example } = CONTACT_SOURCES[at];
        return quantity(part, { least: 0, most })
          .optional()
          .meta({ description: help, examples: [example] });
      },
    ),
  )
    .optional()
    .meta({
      description,
      examples: [Object.fromEntries(CONTACT_SOURCES.map(({ dimension, example }) => [dimension, example]))],
    });

/** A block with the value, its uncertainty and any extras, or the bare value. */
function priorSchema({ dimension, help, extras, keyHelp }: PriorValue<string>): z.ZodType {
  const whole = block({
    value: quantity(dimension, POSITIVE).describe(keyHelp.value),
    ...uncertaintyOf(dimension),
    ...recordOf(keysOf(extras), (key) => quantity(extras[key], NOT_NEGATIVE).default(0).describe(keyHelp[key])),
  }).superRefine(oneUncertainty);
  return either(
    { whole, bare: quantity(dimension, POSITIVE).transform((value) => whole.parse({ value })) },
    (value) => (isMapping(value) ? "whole" : "bare"),
    { bareKey: "value", writeOut: (value) => (isPresent(value) && !isMapping(value) ? { value } : undefined) },
  ).meta({ description: help, examples: [DIMENSIONS[dimension].example] });
}

export const priorKeys = Object.fromEntries(
  ESTIMATORS.flatMap(({ id, prior }) => (prior ? [[id, priorSchema(prior).optional()]] : [])),
) as { [Id in keyof Priors]-?: z.ZodOptional<z.ZodType<NonNullable<Priors[Id]>>> };

/** How well the resistor's impedance is known. */
export const resistorSigmaKeys = {
  resistanceSigma: quantity("resistance", NOT_NEGATIVE)
    .default(0)
    .describe("The standard deviation of the load's resistance."),
  inductanceSigma: quantity("inductance", NOT_NEGATIVE)
    .default(0)
    .describe("The standard deviation of the load's series inductance."),
};
