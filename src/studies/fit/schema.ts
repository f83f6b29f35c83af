import type * as z from "zod";
import { quoted } from "../../base/text.js";
import { lacksZo, lineSchema, MISSING_ZO } from "../../lines/index.js";
import { valueOfKey } from "../../lines/keys.js";
import { faultOfKey, perKeySchema, readPerKey } from "../../scenario/per-key-schema.js";
import type { Context } from "../../schema/fields.js";
import { block, complain, list, text } from "../../schema/fields.js";
import { parsePath, pathText } from "../../schema/paths.js";

/** More values than this cannot be found from one line's γ and Zo. */
const MAX_VARIED_KEYS = 10;

/** What zolab suggests where a kit has no `fit` block: a causal line with both kinds of loss, which needs no geometry. */
export const STARTER_FIT = {
  line: {
    model: "rlgc",
    l: "300 nH/m",
    c: "120 pF/m",
    skin: "50 ohm/m",
    skinAt: "1 GHz",
    lossTangent: 0.01,
    lossTangentAt: "1 GHz",
  },
  vary: ["l", "c", "skin", "lossTangent"],
};

const written = block({
  line: lineSchema.describe(
    "The line model to fit, written as the line of a scenario. Its values are where the search starts.",
  ),
  vary: list(
    text().transform((key) => pathText(parsePath(key))),
    1,
    MAX_VARIED_KEYS,
  ).describe("The keys of line whose values the fit is to find, such as substrate.permittivity. None may start at 0."),
  sigma: perKeySchema("fit", "line")
    .optional()
    .describe(
      "Standard deviations for keys of line that are not in vary, each in that key's unit. They count in the 95 % intervals of the fitted values.",
    ),
  tolerance: perKeySchema("fit", "line")
    .optional()
    .meta({
      description:
        "Limits (±) for keys of line that are not in vary, each in that key's unit. They count as uniform distributions in the 95 % intervals of the fitted values.",
      examples: [{ width: "2 %" }],
    }),
});

export type FitSpec = z.output<typeof written>;

function readFit(spec: FitSpec, context: Context): FitSpec {
  if (context.issues.length > 0) return spec;
  const { line, vary, sigma, tolerance } = spec;
  if (lacksZo(line)) return complain(context, MISSING_ZO, "line", "zo");
  for (const [at, key] of vary.entries()) {
    const fault =
      faultOfKey(line, key) ??
      (valueOfKey(line, key) === 0
        ? `starts at 0, which gives the search no scale. Give line.${key} a rough value.`
        : undefined) ??
      (vary.indexOf(key) < at ? "is listed twice. Remove one." : undefined) ??
      (key in { ...sigma, ...tolerance }
        ? "also has a sigma or a tolerance, which are for keys that are held fixed. Remove one."
        : undefined);
    if (fault) complain(context, `is ${quoted(key)}, which ${fault}`, "vary", at);
  }
  const both = Object.keys(tolerance ?? {}).find((key) => key in (sigma ?? {}));
  if (both) complain(context, "has a sigma too. Remove one of them.", "tolerance", both);
  return {
    ...spec,
    ...(sigma ? { sigma: readPerKey(sigma, line, context, "sigma") } : {}),
    ...(tolerance ? { tolerance: readPerKey(tolerance, line, context, "tolerance") } : {}),
  };
}

export const fitSchema = written.transform((spec, context) => readFit(spec, context as Context));

declare module "../../scenario/kit-schema.js" {
  interface KitBlocks {
    fit?: FitSpec;
  }
}
