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
export const truthOf = (name) =>
  readFileSync(casePath(name, "truth.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").map(Number))
    .map(([, alpha, beta, , re, im]) => ({ gamma: z(alpha, beta), zo: z(re, im) }));
