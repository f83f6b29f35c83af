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

const zoLimits = block({ min: ohms, max: ohms }).superRefine(({ min, max }, context) => {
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
    .describe("Of the TDR impedance if there is a tdr, and else of Re Zo at each frequency of at."),
  loss: list(
    block({ at: frequencyValue, max: quantity("attenuation", POSITIVE) }),
    1,
    MAX_NAMED_FREQUENCIES,
  ).optional(),
}).superRefine(({ zo, loss }, context) => {
  if (!zo && !loss) complain(context, "sets no limit. Give zo, loss or both.");
});

export const couponKeys = {
  at: list(frequencyValue, 1, MAX_NAMED_FREQUENCIES)
    .optional()
    .meta({ description: "Frequencies at which to quote Zo, ε_eff, delay and loss.", examples: ["4 GHz"] }),
  tdr: block({
    length: quantity("length", { least: 1e-6, most: 1e3 }).describe("Of the open-ended line that the TDR would read."),
    riseTime: quantity("time", { least: 1e-14, most: 1e-5 }).describe("From 10 to 90 %, of a Gaussian edge."),
  })
    .optional()
    .meta({
      description: "The impedance that a TDR would read.",
      examples: [{ length: "150 mm", riseTime: "100 ps" }],
    }),
  spec: spec.optional().meta({
    description: "Limits, for a verdict of pass, fail or undecided.",
    examples: [{ loss: [{ at: "8 GHz", max: "0.9 dB/in" }] }],
  }),
  lossUnit: word(...LOSS_UNITS)
    .optional()
    .describe("Of the report. Default: dB/in if the kit file has inches or mils, and else dB/cm."),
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
    ...valuesOf(written.lines, "length"),
    ...valuesOf(isMapping(written.spec) && written.spec.loss, "max"),
  ];
  return values.some((value) => typeof value === "string" && IN_INCHES.test(value))
    ? { ...written, lossUnit: "dB/in" }
    : written;
}
