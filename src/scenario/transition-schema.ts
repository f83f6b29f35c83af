import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { recordOf } from "../base/lists.js";
import { listed } from "../base/text.js";
import { ZERO } from "../math/complex.js";
import { LADDER_KINDS } from "../network/ladder.js";
import { ELEMENTS } from "../network/two-port.js";
import {
  block,
  complain,
  complexQuantity,
  either,
  excludes,
  flag,
  isMapping,
  list,
  NOT_NEGATIVE,
  quantity,
  text,
  variants,
  word,
} from "./fields.js";
import type { Dimension } from "./units.js";

export const spread = quantity("fraction", { least: 0, most: 1 });
const fixed = complexQuantity("fraction");
const mean = fixed.default(ZERO);

const random = variants(
  "distribution",
  {
    normal: block({
      distribution: word("normal").default("normal"),
      sigma: spread.describe("Of the real and of the imaginary part, each."),
      mean,
    }),
    disc: block({ distribution: word("disc"), radius: spread, mean }),
    ring: block({ distribution: word("ring"), radius: spread, mean }),
  },
  (value) => ("radius" in value ? undefined : "normal"),
);

const deviation = either({ fixed, random }, (value) =>
  isMapping(value) && !("re" in value || "im" in value) ? "random" : "fixed",
);

export const LADDER_DIMENSIONS = {
  shuntC: "capacitance",
  shuntG: "conductance",
  seriesL: "inductance",
  seriesR: "resistance",
} as const;

/** The two ways to say how well a physical value is known. */
export function uncertaintyOf(dimension: Dimension): Record<"sigma" | "tolerance", z.ZodOptional<z.ZodType<number>>> {
  return {
    sigma: quantity(dimension, NOT_NEGATIVE)
      .optional()
      .describe("Normal, with this standard deviation in the value's unit."),
    tolerance: spread.optional().describe("Uniform, within ± this fraction of the value."),
  };
}

type LadderSpec = Partial<Record<(typeof LADDER_KINDS)[number] | "sigma" | "tolerance", number>>;

const ladderElement: z.ZodType<LadderSpec> = either(
  recordOf(LADDER_KINDS, (kind) =>
    block({ [kind]: quantity(LADDER_DIMENSIONS[kind]), ...uncertaintyOf(LADDER_DIMENSIONS[kind]) }).superRefine(
      (element, context) => excludes(element, "sigma", ["tolerance"], context),
    ),
  ),
  (value, context) => {
    const kinds = LADDER_KINDS.filter((kind) => isMapping(value) && kind in value);
    if (kinds.length === 1) return kinds[0];
    complain(context, `must have one of ${listed([...LADDER_KINDS], "or")}, as in { shuntC: 12 fF, tolerance: 10 % }.`);
    return undefined;
  },
);

const side = block({
  all: deviation.optional().describe("For each of e11, e12, e21 and e22 that is not named."),
  ...recordOf(ELEMENTS, () => deviation.optional()),
  reciprocal: flag().default(false).describe("e21 is the same draw as e12."),
  symmetric: flag().default(false).describe("e22 is the same draw as e11."),
  ladder: list(ladderElement, 1, LIMITS.ladderElements)
    .optional()
    .describe("Lumped elements, from the instrument to the line."),
  file: text().optional().describe("A measured transition as .s2p, with port 1 at the instrument."),
}).superRefine((value, context) => {
  excludes(value, "reciprocal", ["e21"], context);
  excludes(value, "symmetric", ["e22"], context);
  excludes(value, "ladder", ["file"], context);
  if (value.symmetric && (value.ladder || value.file)) {
    complain(context, "ties only e22 to e11, and cannot make a ladder or a file symmetric. Remove it.", "symmetric");
  }
});

export const discontinuitiesSchema = block({
  a: side.prefault({}),
  b: either({ same: word("same"), side }, (value) => (typeof value === "string" ? "same" : "side"))
    .optional()
    .describe("Left out: like a, drawn independently. same: the very same draw."),
});

export type SideSpec = z.output<typeof side>;
