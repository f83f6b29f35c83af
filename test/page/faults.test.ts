import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { faultsOf } from "../../src/page/worker/faults.js";
import { DRAFT_PATH, kitFileOf } from "../../src/page/worker/kits.js";

test("a fault in a draft's text is shown beside the file of that row", () => {
  const names = ["a.s2p", "b.s2p", "c.s2p"];
  const planned = names.map((name, at) => ({ name, block: "", role: "line", length: `${at + 1} mm` }));
  const kit = { plan: { title: "", files: planned, settings: {} }, keys: {} };
  const line =
    1 +
    kitFileOf(kit)
      .text.split("\n")
      .findIndex((row) => row.includes("b.s2p"));
  const error = new InputError({ place: `${DRAFT_PATH}:${line}:9`, text: "lines.1.length is wrong." });
  expect(faultsOf(error, { files: names.map((path) => ({ path })), kit })).toEqual([
    { file: "b.s2p", text: "The length is wrong." },
  ]);
});
