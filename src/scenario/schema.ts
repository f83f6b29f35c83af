/** The scenario format. This one definition gives the types, the checks and the JSON Schema. */

import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { hertz } from "../base/text.js";
import { TRANSITION_MODELS } from "../estimators/transition-models.js";
import { lineSchema } from "../lines/index.js";
import { complex } from "../math/complex.js";
import { expand } from "../math/grid.js";
import { frequencyValue, impedance, lengthValue, schemaAddress, spacing, title } from "../schema/common.js";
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
      start: frequencyValue.describe("The lowest frequency."),
      stop: frequencyValue.describe("The highest frequency."),
      points: integer(1, LIMITS.frequencies).describe("The number of frequencies, both ends included."),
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
  .describe(
    "What the calibration comparison method assumes of each pad or launch. symmetric: its S11 equals its S22. shunt-series: a shunt element at the instrument, then a series one. series-shunt: the reverse.",
  );
export const reflectType = word("short", "open")
  .default("short")
  .describe("Whether the reflect standard is a short or an open.");
export const seed = integer(0, Number.MAX_SAFE_INTEGER).default(1);

const kit = block({
  lengths: list(lengthValue, 2, LIMITS.lines)
    .superRefine((lengths, context) => {
      if (new Set(lengths).size === 1) complain(context, "are all equal. A calibration needs two different lengths.");
    })
    .optional()
    .describe("The lengths of the calibration's lines, the thru first."),
  reflect: reflectType,
  ...keysOfSources(KIT_SOURCES),
  contact: contactSchema(
    "Standard deviations of the small C, L and R that each landing of a probe adds, on the analyzer's side of the transition.",
  ),
  mismatch: perKeySchema("line")
    .optional()
    .meta({
      description:
        "How much the kit's lines differ from each other: a standard deviation for any numeric key of line, such as width, in that key's unit.",
      examples: [{ zo: "0.2 ohm" }, { width: "1 %" }, { c: "0.3 %" }],
    }),
  noiseProfile: list(
    block({
      frequency: frequencyValue.describe("The frequency at which the factor holds."),
      factor: quantity("number", NOT_NEGATIVE).describe("The factor that multiplies noise at this frequency."),
    }),
    1,
    LIMITS.frequencies,
  )
    .transform((knots) => knots.toSorted((a, b) => a.frequency - b.frequency))
    .optional()
    .describe(
      "Makes the noise depend on frequency: noise is multiplied by a factor that is interpolated linearly between these points.",
    ),
});

const resistor = block({
  resistance: quantity("resistance", POSITIVE)
    .default(50)
    .describe("The load's DC resistance, which the estimate takes to be its whole impedance."),
  inductance: quantity("inductance")
    .default(0)
    .describe("The load's series inductance. The estimate ignores it, so it causes an error."),
  ...resistorSigmaKeys,
});

/** What all studies share. */
export const benchSchema = block({
  $schema: schemaAddress,
  version: version(),
  title,
  frequency: frequency.describe(
    "The frequencies to simulate: a range with start, stop and points, or a list. A file may also give one value.",
  ),
  reference: impedance
    .default(complex(50))
    .describe("Zr, the reference impedance to which the network analyzer is calibrated. It may be complex."),
  line: lineSchema.describe(
    "The transmission line whose characteristic impedance is to be measured. Its key model decides which other keys it has.",
  ),
  discontinuities: discontinuitiesSchema
    .prefault({})
    .describe(
      "The transitions, which are the pads or launches between the instrument and the two ends of the line. Left out, both are perfect.",
    ),
  transition: transitionModel,
  trials: integerOrAuto(1, LIMITS.trials)
    .default(10_000)
    .describe(
      "The number of Monte Carlo trials. auto adds trials until the statistics are stable to the precision that digits sets.",
    ),
  digits: integer(1, 4)
    .default(1)
    .describe(
      "How many significant digits of the standard uncertainty count. This sets the precision at which trials: auto stops, and by which validate judges the linear formulas.",
    ),
  seed: seed.describe("The seed of the random numbers. The same seed gives the same result."),
  kit: kit.optional().meta({
    description:
      "A simulated multiline TRL calibration, with its errors. Without it, the calibration comparison method is given exact error boxes.",
    examples: [{ lengths: ["200 um", "650 um", "1600 um", "5 mm"], noise: 0.001 }],
  }),
  resistor: resistor.optional().meta({
    description:
      "A small resistive load at port 1. It adds an estimate of Zo from the load's reflection and its DC resistance.",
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
