import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { PHASE_MARGIN } from "../../network/line-section.js";
import { lengthValue } from "../../schema/common.js";
import { block, complain, integerOrAuto, list, POSITIVE, quantity, word } from "../../schema/fields.js";

const lengths = (least: number): z.ZodType<number[]> => list(lengthValue, least, LIMITS.lines);
const RIGHT_ANGLE = Math.PI / 2;

const phaseMargin = quantity("angle", POSITIVE).superRefine((angle, context) => {
  if (angle >= RIGHT_ANGLE)
    complain(context, "must be under 90 deg. A bare number is in radians, so write the unit, as in 20 deg.");
});

export const designSchema = block({
  for: word("multiline", "conventional")
    .default("multiline")
    .describe(
      "What the lengths are for: a multiline TRL kit, or the conventional method, which finds Zo from one line at a time.",
    ),
  lines: integerOrAuto(1, LIMITS.lines)
    .optional()
    .describe("The number of lines, the thru included. auto finds the fewest that meet target or phaseMargin."),
  maxLength: quantity("length", POSITIVE)
    .optional()
    .describe("The greatest length that a line may have. Default: the longest in audit."),
  grid: quantity("length", POSITIVE)
    .optional()
    .describe(
      "The step between the lengths to choose from. Each is the thru's length plus a multiple of this. Default: about 1 % of their range.",
    ),
  thru: lengthValue.default(0).describe("The length of a multiline kit's thru."),
  keep: lengths(0)
    .default([])
    .describe("Lengths that the chosen set must include, whether or not they are on the grid."),
  target: quantity("fraction", POSITIVE)
    .optional()
    .describe(
      "The limit to stay under at every frequency. For multiline it limits the normalized standard deviation, which is 1 for one lossless pair of lines 90° apart. For conventional it limits the relative RMS error of Zo.",
    ),
  phaseMargin: phaseMargin
    .optional()
    .describe(
      `How far the phase of a line, or of a difference of lines, must stay from a multiple of 180°. A bare number is in radians. Default: ${PHASE_MARGIN} deg.`,
    ),
  tolerance: block({
    length: lengthValue
      .default(0)
      .describe("Each line's length may be off by ± this much, independently of the others."),
    ereff: quantity("fraction", { least: 0, most: 0.5 })
      .default(0)
      .describe("The effective permittivity of all the lines may be off by ± this fraction."),
  })
    .prefault({})
    .describe("How far the lines that are made may be from the design. A set of lengths is judged by its worst case."),
  audit: lengths(1)
    .optional()
    .describe(
      "The lengths of an existing kit, the thru first. The result gives their weak frequencies and the best line to add.",
    ),
});

export type DesignSpec = z.output<typeof designSchema>;

/** Whether the block asks to judge existing lengths and to choose none. */
export const auditsOnly = (spec: DesignSpec): spec is DesignSpec & { audit: number[] } =>
  spec.audit !== undefined && spec.lines === undefined;
