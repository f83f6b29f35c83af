/** The parts that schemas are built from. Each message finishes a sentence that starts with the value's path. */

import * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { keysOf } from "../base/lists.js";
import { grouped, listed, nearest, quoted, significant } from "../base/text.js";
import { type Complex, complex } from "../math/complex.js";
import { DIMENSIONS, type Dimension, parseQuantity } from "./units.js";

export type Path = (string | number)[];
export type Context = z.core.$RefinementCtx;

/** Every key of every block by its lower-case form, so that a file may use other letter case. */
export const KNOWN_KEYS = new Map<string, string>();

/** What a single value is. */
export interface ValueInfo {
  dimension?: Dimension;
  /** Whether only whole numbers make sense. */
  whole?: boolean;
  choices?: readonly string[];
  /** Whether it is free text, which is never read as YAML or as a number. */
  isText?: boolean;
}

/** How a block may be written short, or left out to be taken from another. */
export interface ShortForm {
  /** The block that the written value stands for, for a change of `key` in it. Undefined if it is written out. */
  writeOut?(written: unknown, siblings: Record<string, unknown>, key: Path[number]): object | undefined;
  /** The key that a bare value stands for. */
  bareKey?: string;
}

export interface FieldInfo extends ValueInfo {
  /** For the JSON Schema: alternative schemas, or JSON Schema itself. */
  json: z.ZodType[] | object;
  /** The alternative schemas, that of the written value first. */
  forms?(written: unknown): z.ZodType[];
  shortForm?: ShortForm;
  /** For a value that is in the unit of another: that one's path. */
  unitOf?(path: Path): Path;
}

/** Each field's metadata, by the schema of its written form, which all its wrappers and copies share. */
export const FIELD_INFO = new Map<unknown, FieldInfo>();

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const isComplex = (value: unknown): value is Complex => isMapping(value) && "re" in value && "im" in value;

export function complain(context: Context, message: string, ...path: Path): never {
  context.addIssue({ code: "custom", message, path });
  return z.NEVER;
}

function describe(value: unknown): string {
  if (value === null) return "is empty";
  if (typeof value === "object") return Array.isArray(value) ? "is a list" : "is a block of keys";
  return `is ${quoted(String(value))}`;
}

const problemText = (value: unknown, fix: string): string =>
  `${value === undefined ? "is missing" : describe(value)}. ${fix}`;

export function field<T>(info: FieldInfo, read: (value: unknown, context: Context) => T): z.ZodType<T> {
  const written = z.unknown();
  FIELD_INFO.set(written, info);
  return written.transform((value, context) => read(value, context as Context));
}

/** The keys that the block of an `unrecognized_keys` issue allows, carried in the issue's message. */
export const allowedKeys = (issue: z.core.$ZodIssue): string[] => issue.message.split(" ");

export function block<S extends z.core.$ZodLooseShape>(shape: S): z.ZodObject<S, z.core.$strict> {
  const keys = Object.keys(shape);
  for (const key of keys) KNOWN_KEYS.set(key.toLowerCase(), key);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? keys.join(" ")
        : problemText(issue.input, `Give it as a block with the keys ${listed(keys)}.`),
  }) as z.ZodObject<S, z.core.$strict>;
}

/** A context that discards issues, for looking up a union's branch without validating the value. */
const SILENT_CONTEXT = { addIssue() {} } as unknown as Context;

/** A union whose branch is chosen by the form of the value, so that an error message describes only that branch. */
export function either<O extends Record<string, z.ZodType>>(
  options: O,
  choose: (value: unknown, context: Context) => keyof O | undefined,
  shortForm?: ShortForm,
): z.ZodType<z.output<O[keyof O]>> {
  const forms = (written: unknown): z.ZodType[] => {
    const writtenForm = choose(written, SILENT_CONTEXT);
    return keysOf(options)
      .sort((a, b) => Number(b === writtenForm) - Number(a === writtenForm))
      .map((name) => options[name]);
  };
  return field({ json: Object.values(options), forms, shortForm }, (value, context) => {
    const chosen = choose(value, context);
    if (chosen === undefined || !Object.hasOwn(options, chosen)) return z.NEVER;
    const result = options[chosen].safeParse(value);
    for (const issue of result.error?.issues ?? []) context.addIssue({ ...issue } as z.core.$ZodSuperRefineIssue);
    return result.data as z.output<O[keyof O]>;
  });
}

function readWord<W extends string>(words: readonly W[], value: unknown, context: Context, ...path: Path): W {
  const found = words.find((word) => typeof value === "string" && word.toLowerCase() === value.trim().toLowerCase());
  if (found) return found;
  const guess = typeof value === "string" && nearest(value, words);
  return complain(
    context,
    problemText(value, guess ? `Did you mean ${guess}?` : `Use ${listed([...words], "or")}.`),
    ...path,
  );
}

export const word = <const W extends string>(...words: W[]): z.ZodType<W> =>
  field({ json: { enum: words }, choices: words }, (value, context) => readWord(words, value, context));

/** Blocks told apart by the word under one key. */
export function variants<O extends Record<string, z.ZodType>>(
  key: string,
  options: O,
  fallback: (value: Record<string, unknown>) => keyof O | undefined,
): z.ZodType<z.output<O[keyof O]>> {
  return either(options, (value, context) => {
    if (!isMapping(value)) return Object.keys(options)[0];
    const chosen: unknown = readWord(Object.keys(options), value[key] ?? fallback(value), context, key);
    return typeof chosen === "string" ? chosen : undefined;
  });
}

export interface Bounds {
  above?: number;
  least?: number;
  most?: number;
}

export const POSITIVE: Bounds = { above: 0 };
export const NOT_NEGATIVE: Bounds = { least: 0 };

function outOfBounds(
  value: number,
  { above, least, most = 1e30 }: Bounds,
  show: (bound: number) => string,
): string | undefined {
  if (above !== undefined && !(value > above)) return `must be above ${show(above)}`;
  if (!(value >= (least ?? -1e30))) return `must be at least ${show(least ?? -1e30)}`;
  return value <= most ? undefined : `must be at most ${show(most)}`;
}

function readQuantity(value: unknown, dimension: Dimension): Complex | string {
  if (typeof value === "string") return parseQuantity(value, dimension);
  if (typeof value === "number" && Number.isFinite(value)) return complex(value);
  return problemText(value, `Give a number, such as ${DIMENSIONS[dimension].example}.`);
}

const showIn = (dimension: Dimension) => (bound: number) =>
  `${significant(bound)} ${bound ? DIMENSIONS[dimension].symbol : ""}`.trim();
export const NUMBER_OR_TEXT = { type: ["number", "string"] };

export function quantity(dimension: Dimension, bounds: Bounds = {}): z.ZodType<number> {
  return field(
    { json: { ...NUMBER_OR_TEXT, examples: [DIMENSIONS[dimension].example] }, dimension },
    (value, context) => {
      const read = readQuantity(value, dimension);
      if (typeof read === "string") return complain(context, read);
      const fault = read.im === 0 ? outOfBounds(read.re, bounds, showIn(dimension)) : "must be real";
      return fault ? complain(context, `${describe(value)}, but ${fault}.`) : read.re;
    },
  );
}

/** A complex number that is written as one value, as a block of its two parts. */
export function partsOf(written: unknown, dimension: Dimension): object | undefined {
  const read = isMapping(written) ? undefined : readQuantity(written, dimension);
  return typeof read === "object" ? { re: read.re, im: read.im } : undefined;
}

/** `bounds` hold for the real part. */
export function complexQuantity(dimension: Dimension, bounds: Bounds = {}): z.ZodType<Complex> {
  const parts = block({
    re: quantity(dimension, bounds).prefault(0).describe("The real part."),
    im: quantity(dimension).default(0).describe("The imaginary part."),
  });
  const whole = field({ json: NUMBER_OR_TEXT, dimension }, (value, context) => {
    const read = readQuantity(value, dimension);
    if (typeof read === "string") return complain(context, read);
    const fault = outOfBounds(read.re, bounds, showIn(dimension));
    return fault ? complain(context, `${describe(value)}, but its real part ${fault}.`) : read;
  });
  return either({ parts, whole }, (value) => (isMapping(value) ? "parts" : "whole"), {
    writeOut: (written) => partsOf(written, dimension),
  });
}

export function integer(least: number, most: number): z.ZodType<number> {
  return field(
    { json: { type: "integer", minimum: least, maximum: most }, dimension: "number", whole: true },
    (value, context) => {
      const read = readQuantity(value, "number");
      if (typeof read === "string" && read.includes("ambiguous")) return complain(context, read);
      if (typeof read === "string" || read.im !== 0 || !Number.isInteger(read.re)) {
        return complain(context, problemText(value, "Give a whole number."));
      }
      const fault = outOfBounds(read.re, { least, most }, grouped);
      return fault ? complain(context, `${describe(value)}, but ${fault}.`) : read.re;
    },
  );
}

export function integerOrAuto(least: number, most: number): z.ZodType<number | "auto"> {
  return either({ count: integer(least, most), auto: word("auto") }, (value) =>
    typeof value === "string" && /^\s*[a-z]/i.test(value) ? "auto" : "count",
  );
}

const BOOLEAN_WORDS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

export const flag = (): z.ZodType<boolean> =>
  field(
    { json: { type: "boolean" }, choices: ["true", "false"] },
    (value, context) =>
      BOOLEAN_WORDS.get(String(value).toLowerCase()) ?? complain(context, problemText(value, "Use true or false.")),
  );

export const text = (): z.ZodType<string> =>
  field({ json: { type: "string" }, isText: true }, (value, context) => {
    if (typeof value !== "string" && typeof value !== "number")
      return complain(context, problemText(value, "Give it as text."));
    return String(value).length > LIMITS.textLength
      ? complain(context, `is longer than ${grouped(LIMITS.textLength)} characters. Shorten it.`)
      : String(value);
  });

export function list<T>(item: z.ZodType<T>, least: number, most: number): z.ZodType<T[]> {
  return z
    .array(item, { error: (issue) => problemText(issue.input, "Give a list in square brackets.") })
    .min(least, `has too few entries. Give at least ${least}.`)
    .max(most, `has too many entries. The limit is ${grouped(most)}.`);
}

export const FORMAT_VERSION = 1;

export const version = (): z.ZodType<1> =>
  field<1>({ json: { const: FORMAT_VERSION } }, (value, context) =>
    Number(value) === FORMAT_VERSION
      ? FORMAT_VERSION
      : complain(context, problemText(value, `Write ${FORMAT_VERSION}, or leave it out.`)),
  )
    .default(FORMAT_VERSION)
    .describe("The version of the file format, which is 1.");

/** Complains unless the two keys of a block are both there or both absent. */
export function together(value: Record<string, unknown>, first: string, second: string, context: Context): void {
  for (const [given, needed] of [
    [first, second],
    [second, first],
  ]) {
    if (value[given] !== undefined && value[needed] === undefined)
      complain(context, `needs ${needed} beside it. Add it.`, given);
  }
}

/** Complains about each of `others` that stands beside `key`. */
export function excludes(value: Record<string, unknown>, key: string, others: string[], context: Context): void {
  for (const other of value[key] ? others : []) {
    if (value[other] !== undefined)
      complain(context, `cannot be given together with ${key}. Remove one of them.`, other);
  }
}
