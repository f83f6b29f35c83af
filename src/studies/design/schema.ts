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
  for: word("multiline", "conventional").default("multiline"),
  lines: integerOrAuto(1, LIMITS.lines)
    .optional()
    .describe("How many lines, the thru included. auto: the fewest that meet the target."),
  maxLength: quantity("length", POSITIVE).optional(),
  grid: quantity("length", POSITIVE).optional().describe("Each length is the thru's plus a multiple of this."),
  thru: lengthValue.default(0),
  keep: lengths(0).default([]).describe("Lengths that the set must hold."),
  target: quantity("fraction", POSITIVE)
    .optional()
    .describe("The largest normalized standard deviation or, for conventional, RMS error."),
  phaseMargin: phaseMargin
    .optional()
    .describe(`The least distance from a half-wave point. Default ${PHASE_MARGIN} deg.`),
  tolerance: block({
    length: lengthValue.default(0).describe("Each line may be off by ± this, independently."),
    ereff: quantity("fraction", { least: 0, most: 0.5 })
      .default(0)
      .describe("The permittivity may be off by ± this fraction."),
  }).prefault({}),
  audit: lengths(1).optional().describe("Existing lengths to judge, the thru first."),
});

export type DesignSpec = z.output<typeof designSchema>;

/** Whether the block asks to judge existing lengths and to choose none. */
export const auditsOnly = (spec: DesignSpec): spec is DesignSpec & { audit: number[] } =>
  spec.audit !== undefined && spec.lines === undefined;
