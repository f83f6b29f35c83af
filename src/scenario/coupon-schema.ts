/** The keys of a kit file that ask a board maker's questions. */

import type * as z from "zod";
import { significant } from "../base/text.js";
import { frequencyValue } from "../schema/common.js";
import type { Context } from "../schema/fields.js";
import { block, complain, isMapping, list, POSITIVE, quantity, word } from "../schema/fields.js";
import { LOSS_UNITS } from "../schema/units.js";

/** More frequencies than this are a sweep, which the report's table of numbers already holds. */
const MAX_NAMED_FREQUENCIES = 100;

const ohms = quantity("resistance", POSITIVE).optional();

const zoLimits = block({
  min: ohms.describe("The lowest impedance that passes."),
  max: ohms.describe("The highest impedance that passes."),
}).superRefine(({ min, max }, context) => {
  if (min === undefined && max === undefined) complain(context, "needs min, max or both.");
  else if ((min ?? 0) >= (max ?? Infinity))
    complain(
      context,
      `is ${significant(max ?? 0, 6)} Ω, and must be above min, which is ${significant(min ?? 0, 6)} Ω.`,
      "max",
    );
});

const spec = block({
  zo: zoLimits
    .optional()
    .describe(
      "Limits on the impedance. They apply to the TDR impedance if the kit has the key tdr, and else to the real part of Zo at each frequency of the key at.",
    ),
  loss: list(
    block({
      at: frequencyValue.describe("The frequency at which the limit applies."),
      max: quantity("attenuation", POSITIVE).describe(
        "The highest loss per length that passes. A bare number is in Np/m, and a file may give a unit, as in 0.9 dB/in.",
      ),
    }),
    1,
    MAX_NAMED_FREQUENCIES,
  )
    .optional()
    .describe("Limits on the loss per length, each at one frequency."),
}).superRefine(({ zo, loss }, context) => {
  if (!zo && !loss) complain(context, "sets no limit. Give zo, loss or both.");
});

export const couponKeys = {
  at: list(frequencyValue, 1, MAX_NAMED_FREQUENCIES)
    .optional()
    .meta({
      description:
        "Frequencies at which to report Zo, effective permittivity, delay and loss. The values are interpolated between the measured points.",
      examples: ["4 GHz"],
    }),
  tdr: block({
    length: quantity("length", { least: 1e-6, most: 1e3 }).describe(
      "The length of the open-ended line that the TDR would measure.",
    ),
    riseTime: quantity("time", { least: 1e-14, most: 1e-5 }).describe(
      "The rise time of the TDR's Gaussian edge, from 10 to 90 %.",
    ),
  })
    .optional()
    .meta({
      description:
        "Asks for the impedance that a time-domain reflectometer (TDR) would read on this line, from 30 to 70 % of the round trip.",
      examples: [{ length: "150 mm", riseTime: "100 ps" }],
    }),
  spec: spec.optional().meta({
    description:
      "Limits that the line must meet. A value passes if its whole 95 % interval is within them, fails if all of it is outside, and is otherwise undecided.",
    examples: [{ loss: [{ at: "8 GHz", max: "0.9 dB/in" }] }],
  }),
  lossUnit: word(...LOSS_UNITS)
    .optional()
    .describe(
      "The unit in which the report gives loss. Default: dB/in if a line's length or a loss limit is written in inches or mils, and else dB/cm.",
    ),
};

export type CouponKeys = z.output<z.ZodObject<typeof couponKeys>>;

export function checkCouponKeys({ at, tdr, spec }: CouponKeys, context: Context): void {
  if (spec?.zo && !at && !tdr)
    complain(context, "needs tdr or at, to say which impedance it limits. Add one of them.", "spec", "zo");
}

const IN_INCHES = /[\d\s/.](in|inch|inches|mils?)\s*$/i;

/** Checked settings are in SI units, so a kit that is written in inches is given its `lossUnit` before the check. */
export function withLossUnit(written: unknown): unknown {
  if (!isMapping(written) || written.lossUnit !== undefined) return written;
  const valuesOf = (entries: unknown, key: string): unknown[] =>
    Array.isArray(entries) ? entries.filter(isMapping).map((entry) => entry[key]) : [];
  const values = [
    ...[written.lines, ...valuesOf(written.sweeps, "lines")].flatMap((lines) => valuesOf(lines, "length")),
    ...valuesOf(isMapping(written.spec) && written.spec.loss, "max"),
  ];
  return values.some((value) => typeof value === "string" && IN_INCHES.test(value))
    ? { ...written, lossUnit: "dB/in" }
    : written;
}
