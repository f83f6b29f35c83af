/** The kits of known truth in ../shared/cases. */
import { existsSync, readFileSync } from "node:fs";
import { loadKit } from "../../src/index.js";
import { shared } from "./files.js";
import { z } from "./numbers.js";

export const caseKit = (
  name,
  set = [],
  file = ["kit.json", "kit.yaml"].find((one) => existsSync(shared("cases", name, one))),
) => loadKit(shared("cases", name, file), { set });

export const truthOf = (name) =>
  readFileSync(shared("cases", name, "truth.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").map(Number))
    .map(([, alpha, beta, , re, im]) => ({ gamma: z(alpha, beta), zo: z(re, im) }));
