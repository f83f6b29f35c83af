import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { oneOrMoreNetworks } from "../../scenario/network-data.js";
import { block, either, list, POSITIVE, quantity, text, word } from "../../schema/fields.js";

export const correctSchema = block({
  files: list(text(), 1, LIMITS.devices).optional().describe("The devices' Touchstone files."),
  data: oneOrMoreNetworks(1, LIMITS.devices).optional().describe("Devices as arrays. They follow those of files."),
  reference: either({ line: word("line"), ohms: quantity("resistance", POSITIVE) }, (value) =>
    typeof value === "string" && /^\s*[a-z]/i.test(value) ? "line" : "ohms",
  )
    .optional()
    .describe("A real impedance, or line for the line's own Zo. Default: 50 ohm at each port."),
  shift: quantity("length").default(0).describe("Moves both planes this far into the line."),
});

declare module "../../scenario/kit-schema.js" {
  interface KitBlocks {
    correct?: z.output<typeof correctSchema>;
  }
}
