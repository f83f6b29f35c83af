/** The scenario format. This one definition gives the types, the checks and the JSON Schema. */
import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { hertz } from "../base/text.js";
import { TRANSITION_MODELS } from "../estimators/comparison.js";
import { complex } from "../math/complex.js";
import { expand } from "../math/grid.js";
import {
  block,
  complain,
  either,
  excludes,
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
} from "./fields.js";
import { frequencyValue, impedance, lengthValue, lineSchema } from "./line-schema.js";
import { designSchema, sensitivitySchema, spacing, sweepSchema, validateSchema } from "./study-schema.js";
import { discontinuitiesSchema, spread, uncertaintyOf } from "./transition-schema.js";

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

const knownCapacitance = block({
  value: quantity("c", POSITIVE),
  ...uncertaintyOf("c"),
  conductance: quantity("g", NOT_NEGATIVE).default(0),
}).superRefine((value, context) => excludes(value, "sigma", ["tolerance"], context));

export const capacitanceSchema = either(
  { known: knownCapacitance, bare: quantity("c", POSITIVE).transform((value) => knownCapacitance.parse({ value })) },
  (value) => (isMapping(value) ? "known" : "bare"),
).describe("Adds the estimate Zo = γ/(G + jωC).");

const kit = block({
  lengths: list(lengthValue, 2, LIMITS.lines)
    .superRefine((lengths, context) => {
      if (new Set(lengths).size === 1) complain(context, "are all equal. A calibration needs two different lengths.");
    })
    .optional()
    .describe("The thru first."),
  reflect: reflectType,
  noise: spread.default(0).describe("Sigma added to every measured S-parameter."),
  repeatability: spread.default(0).describe("Sigma added to e11, e22 and e12 = e21 at each contact."),
  lengthSigma: lengthValue.default(0).describe("Sigma of each line's real length."),
  reflectAsymmetry: spread.default(0).describe("Sigma of the difference between the reflect's two ports."),
});

const resistor = block({
  resistance: quantity("resistance", POSITIVE).default(50),
  inductance: quantity("inductance").default(0),
  resistanceSigma: quantity("resistance", NOT_NEGATIVE).default(0),
  inductanceSigma: quantity("inductance", NOT_NEGATIVE).default(0),
});

export const scenarioSchema = block({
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
  kit: kit.optional().describe("Finds the error boxes by a simulated multiline TRL."),
  resistor: resistor.optional().describe("Adds the estimate from a small resistive load."),
  capacitance: capacitanceSchema.optional(),
  sweep: sweepSchema.optional(),
  cases: list(text(), 1, 100)
    .optional()
    .describe("Names for the cells of a sweep, whose lists are then taken side by side."),
  sensitivity: sensitivitySchema.optional(),
  validate: validateSchema.optional(),
  design: designSchema.optional(),
});

/** A scenario with defaults filled in and every value in SI units. It is itself valid as a scenario file. */
export type Scenario = z.output<typeof scenarioSchema>;

export const frequenciesOf = ({ frequency }: Scenario): number[] =>
  Array.isArray(frequency) ? frequency : expand(frequency);
