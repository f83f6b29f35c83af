/** The scenario format. This one definition gives the types, the checks and the JSON Schema. */

import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { hertz } from "../base/text.js";
import { TRANSITION_MODELS } from "../estimators/transition-models.js";
import { lineSchema } from "../lines/index.js";
import { complex } from "../math/complex.js";
import { expand } from "../math/grid.js";
import { frequencyValue, impedance, lengthValue, spacing } from "../schema/common.js";
import {
  block,
  complain,
  either,
  integer,
  integerOrAuto,
  isMapping,
  list,
  NOT_NEGATIVE,
  POSITIVE,
  quantity,
  text,
  version,
  word,
} from "../schema/fields.js";
import { KIT_SOURCES } from "../sources/index.js";
import { contactSchema, keysOfSources, priorKeys, resistorSigmaKeys } from "./derived-keys.js";
import { figuresSchema } from "./figures-schema.js";
import { perKeySchema } from "./per-key-schema.js";
import { discontinuitiesSchema } from "./transition-schema.js";

const frequency = either(
  {
    range: block({
      start: frequencyValue,
      stop: frequencyValue,
      points: integer(1, LIMITS.frequencies),
      spacing,
    }).superRefine(({ start, stop, points }, context) => {
      if (points > 1 && stop <= start) complain(context, `must be above start, which is ${hertz(start)}.`, "stop");
      if (points === 1 && stop !== start)
        complain(context, "is 1, but start and stop differ. Give more points.", "points");
    }),
    list: list(frequencyValue, 1, LIMITS.frequencies).transform((values) => [...new Set(values)].sort((a, b) => a - b)),
    single: frequencyValue.transform((value) => [value]),
  },
  (value) => (Array.isArray(value) ? "list" : isMapping(value) || value === undefined ? "range" : "single"),
);

export const transitionModel = word(...TRANSITION_MODELS)
  .default("symmetric")
  .describe("The transition model of the comparison estimate.");
export const reflectType = word("short", "open").default("short");
export const seed = integer(0, Number.MAX_SAFE_INTEGER).default(1);

const kit = block({
  lengths: list(lengthValue, 2, LIMITS.lines)
    .superRefine((lengths, context) => {
      if (new Set(lengths).size === 1) complain(context, "are all equal. A calibration needs two different lengths.");
    })
    .optional()
    .describe("The thru first."),
  reflect: reflectType,
  ...keysOfSources(KIT_SOURCES),
  contact: contactSchema("Sigmas of what each contact adds, on the analyzer's side of the transition."),
  mismatch: perKeySchema("line")
    .optional()
    .meta({
      description: "Sigma of any keys of line, drawn for each line standard.",
      examples: [{ zo: "0.2 ohm" }, { width: "1 %" }, { c: "0.3 %" }],
    }),
  noiseProfile: list(
    block({ frequency: frequencyValue, factor: quantity("number", NOT_NEGATIVE) }),
    1,
    LIMITS.frequencies,
  )
    .transform((knots) => knots.toSorted((a, b) => a.frequency - b.frequency))
    .optional()
    .describe("Multiplies noise by a factor that is interpolated in frequency."),
});

const resistor = block({
  resistance: quantity("resistance", POSITIVE).default(50),
  inductance: quantity("inductance").default(0),
  ...resistorSigmaKeys,
});

/** What all studies share. */
export const benchSchema = block({
  $schema: text().optional(),
  version: version(),
  title: text().optional(),
  frequency: frequency.describe("A range, a list or one value."),
  reference: impedance.default(complex(50)).describe("Zr, the reference impedance of the instrument's calibration."),
  line: lineSchema,
  discontinuities: discontinuitiesSchema.prefault({}),
  transition: transitionModel,
  trials: integerOrAuto(1, LIMITS.trials).default(10_000),
  digits: integer(1, 4).default(1).describe("Significant digits for trials: auto and for the verdicts of validate."),
  seed,
  kit: kit.optional().meta({
    description: "Finds the error boxes by a simulated multiline TRL.",
    examples: [{ lengths: ["200 um", "650 um", "1600 um", "5 mm"], noise: 0.001 }],
  }),
  resistor: resistor.optional().meta({
    description: "Adds the estimate from a small resistive load.",
    examples: [{ resistance: "50 ohm", inductance: "10 pH" }],
  }),
  ...priorKeys,
  figures: figuresSchema,
});

/** The keys that only one study reads. Each study adds its own to this interface. */
// biome-ignore lint/suspicious/noEmptyInterface: the studies fill it by declaration merging.
export interface StudyBlocks {}

/** A scenario with defaults filled in and every value in SI units. It is itself valid as a scenario file. */
export type Scenario = z.output<typeof benchSchema> & StudyBlocks;

export const frequenciesOf = ({ frequency }: Scenario): number[] =>
  Array.isArray(frequency) ? frequency : expand(frequency);
