/** The synthetic measurements of known truth in test/cases. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadKit } from "../../src/index.js";
import { ROOT } from "./files.js";
import { z } from "./numbers.js";

export const casePath = (...parts) => join(ROOT, "test/cases", ...parts);

export const caseKit = (
  name,
  set = [],
  file = ["kit.json", "kit.yaml"].find((one) => existsSync(casePath(name, one))),
) => loadKit(casePath(name, file), { set });

/** The γ and Zo that a case was made from, at each of its frequencies. */
export function truthOf(name) {
  const [header, ...rows] = readFileSync(casePath(name, "truth.csv"), "utf8").trim().split("\n");
  const names = header
    .replace("#", "")
    .split(",")
    .map((one) => one.trim());
  return rows.map((row) => {
    const cells = row.split(",").map(Number);
    // Cases come in two layouts, and the older one has γ first.
    const [alpha, beta, re, im] = (names[1] === "zo_re" ? [3, 4, 1, 2] : [1, 2, 4, 5]).map((at) => cells[at]);
    return { gamma: z(alpha, beta), zo: z(re, im) };
  });
}
