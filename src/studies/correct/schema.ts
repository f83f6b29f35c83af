import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { oneOrMoreNetworks } from "../../scenario/network-data.js";
import { block, either, list, POSITIVE, quantity, text, word } from "../../schema/fields.js";

const COVARIANCE_FORMATS = ["sdatcv", "meas"] as const;
export type CovarianceFormat = (typeof COVARIANCE_FORMATS)[number];

export const correctSchema = block({
  files: list(text(), 1, LIMITS.devices).optional().describe("The devices' files. Each block of a file is corrected."),
  data: oneOrMoreNetworks(1, LIMITS.devices).optional().describe("Devices as arrays. They follow those of files."),
  reference: either({ line: word("line"), ohms: quantity("resistance", POSITIVE) }, (value) =>
    typeof value === "string" && /^\s*[a-z]/i.test(value) ? "line" : "ohms",
  )
    .optional()
    .describe("A real impedance, or line for the line's own Zo. Default: 50 ohm at each port."),
  shift: quantity("length").default(0).describe("Moves both planes this far into the line."),
  covariance: list(word(...COVARIANCE_FORMATS), 0, COVARIANCE_FORMATS.length)
    .optional()
    .describe("Also writes each device's uncertainty, for METAS VNA Tools (sdatcv) or NIST's framework (meas)."),
});

declare module "../../scenario/kit-schema.js" {
  interface KitBlocks {
    correct?: z.output<typeof correctSchema>;
  }
}
