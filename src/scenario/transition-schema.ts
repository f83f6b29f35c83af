import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { isPresent, recordOf } from "../base/lists.js";
import { listed } from "../base/text.js";
import { ZERO } from "../math/complex.js";
import { LADDER_ELEMENTS, LADDER_KINDS } from "../network/ladder.js";
import { ELEMENTS } from "../network/two-port.js";
import { oneUncertainty, spread, uncertaintyOf } from "../schema/common.js";
import type { Path } from "../schema/fields.js";
import {
  block,
  complain,
  complexQuantity,
  either,
  excludes,
  flag,
  isMapping,
  list,
  partsOf,
  quantity,
  text,
  variants,
  word,
} from "../schema/fields.js";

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

const isRandom = (value: unknown): value is Record<string, unknown> =>
  isMapping(value) && !("re" in value || "im" in value);

/** An ε as a block that can take `key`: what it has, or has from `all`, as far as that still applies. */
function writtenOutDeviation(
  written: unknown,
  { all }: Record<string, unknown>,
  key: Path[number],
): object | undefined {
  const own = written ?? all;
  if (!isPresent(own)) return undefined;
  if (key === "re" || key === "im") {
    if (isRandom(own)) return undefined;
    return partsOf(own, "fraction") ?? (written ? undefined : (own as object));
  }
  if (!isRandom(own)) return key === "mean" ? undefined : { mean: own };
  if (written) return undefined;
  // A size of another kind, or another distribution, leaves only the mean.
  return key === "mean" || (key !== "distribution" && key in own)
    ? own
    : "mean" in own
      ? { mean: own.mean }
      : undefined;
}

const deviation = either({ fixed, random }, (value) => (isRandom(value) ? "random" : "fixed"), {
  writeOut: writtenOutDeviation,
});

type LadderSpec = Partial<Record<(typeof LADDER_KINDS)[number] | "sigma" | "tolerance", number>>;

const ladderElement: z.ZodType<LadderSpec> = either(
  recordOf(LADDER_KINDS, (kind) =>
    block({ [kind]: quantity(LADDER_ELEMENTS[kind]), ...uncertaintyOf(LADDER_ELEMENTS[kind]) }).superRefine(
      oneUncertainty,
    ),
  ),
  (value, context) => {
    const kinds = LADDER_KINDS.filter((kind) => isMapping(value) && kind in value);
    if (kinds.length === 1) return kinds[0];
    complain(context, `must have one of ${listed([...LADDER_KINDS], "or")}, as in { shuntC: 12 fF, tolerance: 10 % }.`);
    return undefined;
  },
);

/** Keys of a side that cannot stand together. */
const RIVALS = [
  ["reciprocal", "e21"],
  ["symmetric", "e22"],
  ["ladder", "file"],
];

/** Side B, where it is left out, is side A less whatever `key` would clash with. */
function writtenOutSideB(written: unknown, { a }: Record<string, unknown>, key: Path[number]): object | undefined {
  if (isPresent(written) || !isMapping(a)) return undefined;
  const clashing = [
    ...RIVALS.filter((pair) => pair.includes(String(key))).flatMap((pair) => pair.filter((other) => other !== key)),
    ...(key === "ladder" || key === "file" ? ["symmetric"] : []),
  ];
  return Object.fromEntries(Object.entries(a).filter(([name]) => !clashing.includes(name)));
}

const side = block({
  all: deviation.optional().meta({
    description: "For each of e11, e12, e21 and e22 that is not named.",
    examples: [{ distribution: "normal", sigma: 0.005 }],
  }),
  ...recordOf(ELEMENTS, () => deviation.optional()),
  reciprocal: flag().default(false).describe("e21 is the same draw as e12."),
  symmetric: flag().default(false).describe("e22 is the same draw as e11."),
  ladder: list(ladderElement, 1, LIMITS.ladderElements)
    .optional()
    .meta({
      description: "A pad's lumped elements, from the instrument to the line.",
      examples: [{ shuntC: "10 fF" }, { seriesL: "5 pH" }, { seriesR: "0.5 ohm" }, { shuntG: "0.1 mS" }],
    }),
  file: text().optional().describe("A measured transition as .s2p, with port 1 at the instrument."),
}).superRefine((value, context) => {
  for (const [key, other] of RIVALS) excludes(value, key, [other], context);
  if (value.symmetric && (value.ladder || value.file)) {
    complain(context, "ties only e22 to e11, and cannot make a ladder or a file symmetric. Remove it.", "symmetric");
  }
});

export const discontinuitiesSchema = block({
  a: side.prefault({}),
  b: either({ same: word("same"), side }, (value) => (typeof value === "string" ? "same" : "side"), {
    writeOut: writtenOutSideB,
  })
    .optional()
    .describe("Left out: like a, drawn independently. same: the very same draw."),
});

export type SideSpec = z.output<typeof side>;
