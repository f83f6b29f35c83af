import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { isPresent, recordOf } from "../base/lists.js";
import { listed } from "../base/text.js";
import { ZERO } from "../math/complex.js";
import type { LadderKind } from "../network/ladder.js";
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
const mean = fixed.default(ZERO).describe("The complex value about which the draws scatter.");
const radius = spread.describe("The radius of the disc or the ring in the complex plane.");
const DISTRIBUTION_HELP =
  "How the value is drawn in each trial. normal: Gaussian in the real and the imaginary part. disc: uniform inside a circle. ring: on a circle, with a random phase.";

const random = variants(
  "distribution",
  {
    normal: block({
      distribution: word("normal").default("normal").describe(DISTRIBUTION_HELP),
      sigma: spread.describe("The standard deviation of the real part, and also of the imaginary part."),
      mean,
    }),
    disc: block({ distribution: word("disc").describe(DISTRIBUTION_HELP), radius, mean }),
    ring: block({ distribution: word("ring").describe(DISTRIBUTION_HELP), radius, mean }),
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

const LADDER_HELP: Record<LadderKind, string> = {
  shuntC:
    "A capacitance from the signal to ground. It may be negative, for a pad smaller than the one that the probe was calibrated on.",
  shuntG: "A conductance from the signal to ground.",
  seriesL:
    "An inductance in series with the signal. It may be negative, for a pad with less inductance than the one that the probe was calibrated on.",
  seriesR: "A resistance in series with the signal.",
};

const ladderElement: z.ZodType<LadderSpec> = either(
  recordOf(LADDER_KINDS, (kind) =>
    block({
      [kind]: quantity(LADDER_ELEMENTS[kind]).describe(LADDER_HELP[kind]),
      ...uncertaintyOf(LADDER_ELEMENTS[kind]),
    }).superRefine(oneUncertainty),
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

const ELEMENT_HELP: Record<(typeof ELEMENTS)[number], string> = {
  e11: "The transition's S11, its reflection on the instrument's side",
  e12: "The transition's S12 minus 1, for a wave from the line to the instrument",
  e21: "The transition's S21 minus 1, for a wave from the instrument to the line",
  e22: "The transition's S22, its reflection on the line's side",
};

const side = block({
  all: deviation.optional().meta({
    description:
      "The fixed value or the distribution for each of e11, e12, e21 and e22 that is not given. These four are how far the S-parameters are from those of a perfect connection.",
    examples: [{ distribution: "normal", sigma: 0.005 }],
  }),
  ...recordOf(ELEMENTS, (element) =>
    deviation
      .optional()
      .describe(`${ELEMENT_HELP[element]}: a fixed complex value, or a distribution. It adds to any ladder or file.`),
  ),
  reciprocal: flag().default(false).describe("If true, e21 equals e12 in every trial, as in a reciprocal transition."),
  symmetric: flag().default(false).describe("If true, e22 equals e11 in every trial, as in a symmetric transition."),
  ladder: list(ladderElement, 1, LIMITS.ladderElements)
    .optional()
    .meta({
      description:
        "The transition as lumped elements, listed from the instrument to the line. Each entry has one of shuntC, shuntG, seriesL and seriesR.",
      examples: [{ shuntC: "10 fF" }, { seriesL: "5 pH" }, { seriesR: "0.5 ohm" }, { shuntG: "0.1 mS" }],
    }),
  file: text()
    .optional()
    .describe(
      "The path of a two-port file that holds a measured transition, with port 1 at the instrument. It takes the place of a ladder.",
    ),
}).superRefine((value, context) => {
  for (const [key, other] of RIVALS) excludes(value, key, [other], context);
  if (value.symmetric && (value.ladder || value.file)) {
    complain(context, "ties only e22 to e11, and cannot make a ladder or a file symmetric. Remove it.", "symmetric");
  }
});

export const discontinuitiesSchema = block({
  a: side
    .prefault({})
    .describe("The transition between the instrument's port 1 and the line. Left out, it is perfect."),
  b: either({ same: word("same"), side }, (value) => (typeof value === "string" ? "same" : "side"), {
    writeOut: writtenOutSideB,
  })
    .optional()
    .describe(
      "The transition between the instrument's port 2 and the line. Left out, it has the settings of a and is drawn independently. The word same makes it equal to a in every trial.",
    ),
});

export type SideSpec = z.output<typeof side>;
