import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { oneOrMoreNetworks } from "../../scenario/network-data.js";
import { block, either, list, POSITIVE, quantity, text, word } from "../../schema/fields.js";

const COVARIANCE_FORMATS = ["sdatcv", "meas"] as const;
export type CovarianceFormat = (typeof COVARIANCE_FORMATS)[number];

export const correctSchema = block({
  files: list(text(), 1, LIMITS.devices)
    .optional()
    .describe("The paths of the devices' measured S-parameters. If a file holds several sweeps, each is corrected."),
  data: oneOrMoreNetworks(1, LIMITS.devices)
    .optional()
    .describe("The devices' measured S-parameters as arrays. In the result these devices come after those of files."),
  reference: either({ line: word("line"), ohms: quantity("resistance", POSITIVE) }, (value) =>
    typeof value === "string" && /^\s*[a-z]/i.test(value) ? "line" : "ohms",
  )
    .optional()
    .describe(
      "The reference impedance of the corrected S-parameters: a real impedance, or the word line for the line's own Zo. Default: 50 ohm, or for a pair 100 ohm differential and 25 ohm common.",
    ),
  shift: quantity("length")
    .default(0)
    .describe("Moves both reference planes this far from the ends of the thru into the line."),
  covariance: list(word(...COVARIANCE_FORMATS), 0, COVARIANCE_FORMATS.length)
    .optional()
    .describe(
      "The formats in which the report also writes each device's uncertainty: sdatcv for METAS VNA Tools, and meas for NIST's Microwave Uncertainty Framework.",
    ),
});

declare module "../../scenario/kit-schema.js" {
  interface KitBlocks {
    correct?: z.output<typeof correctSchema>;
  }
}
