/** The option line and the keywords of a Touchstone file. */

import { quoted } from "../../base/text.js";
import { type Complex, complex } from "../../math/complex.js";
import type { ParameterKind } from "../../network/conversion.js";
import { USUAL_REFERENCE } from "../../network/conversion.js";
import { parseComplex } from "../../schema/numbers.js";
import type { Fail } from "../number-rows.js";

export interface Options {
  unit: number;
  kind: "s" | ParameterKind;
  format: "db" | "ma" | "ri";
  references: Complex[];
}

export interface Header {
  options?: Options;
  version2: boolean;
  ports?: number;
  /** Version 1 always has S21 before S12. */
  order?: "12_21" | "21_12";
  triangle?: "lower" | "upper";
  frequencyCount?: number;
  references?: Complex[];
  section: "header" | "reference" | "information" | "network" | "noise" | "end";
}

export const FREQUENCY_UNITS = new Map(Object.entries({ hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 }));

export function parseReference(token: string, fail: Fail): Complex {
  const value = parseComplex(token);
  if (!value || value.re <= 0) fail(`The reference impedance ${quoted(token)} must be a number above 0, such as 50.`);
  return value;
}

/** What follows the `#`. Tokens come in any order, and a missing one takes the standard's default. */
export function parseOptions(text: string, fail: Fail): Options {
  const found: Partial<Options> = {};
  const once = <K extends keyof Options>(key: K, value: Options[K], token: string): void => {
    if (key in found)
      fail(`${quoted(token)} repeats or contradicts another token of the option line. Keep one of them.`);
    found[key] = value;
  };
  const tokens = text
    .toLowerCase()
    .replace(/\br(?=[\d(])/, "r ")
    .split(/[\s;]+/)
    .filter(Boolean);
  while (tokens.length > 0) {
    const token = tokens.shift() as string;
    const unit = FREQUENCY_UNITS.get(token);
    if (unit) once("unit", unit, token);
    else if (/^[syzhg]$/.test(token)) once("kind", token as Options["kind"], token);
    else if (/^(db|ma|ri)$/.test(token)) once("format", token as Options["format"], token);
    else if (token === "r") {
      // An R with no number is written where each row has a Port Impedance comment.
      const references = [
        tokens.length > 0 ? parseReference(tokens.shift() as string, fail) : complex(USUAL_REFERENCE),
      ];
      while (tokens.length > 0 && parseComplex(tokens[0]))
        references.push(parseReference(tokens.shift() as string, fail));
      if (/^(ohms?|ω)$/.test(tokens[0] ?? "")) tokens.shift();
      once("references", references, token);
    } else fail(`${quoted(token)} is not a known token of the option line. It should read like "# GHz S RI R 50".`);
  }
  return { unit: 1e9, kind: "s", format: "ma", references: [complex(USUAL_REFERENCE)], ...found };
}

export function checkPorts(ports: number, fail: Fail): number {
  if (![1, 2, 4].includes(ports)) {
    fail(
      `This file has ${ports} ports, and zolab reads one, two or four. Export the ports of one line as an .s2p file, or those of a pair as an .s4p.`,
    );
  }
  return ports;
}

/** Applies a version 2 keyword, given in lower case without its brackets. */
export function applyKeyword(header: Header, keyword: string, value: string, fail: Fail): void {
  const expect = (pattern: RegExp, wanted: string): string => {
    if (!pattern.test(value)) fail(`[${keyword}] is ${quoted(value)}. It must be ${wanted}.`);
    return value.toLowerCase();
  };
  if (header.section === "network" && !["noise data", "end"].includes(keyword)) {
    fail(`[${keyword}] stands among the data. Move it above [Network Data].`);
  }
  if (header.section === "reference") header.section = "header";
  switch (keyword) {
    case "version":
      header.version2 = expect(/^[12]([.,]\d)?$/, "2.0 or 2.1").startsWith("2");
      break;
    case "number of ports":
      header.ports = checkPorts(Number(expect(/^\d+$/, "a whole number")), fail);
      break;
    case "two port data order":
      header.order = expect(/^(12_21|21_12)$/, "12_21 or 21_12") as Header["order"];
      break;
    case "number of frequencies":
      header.frequencyCount = Number(expect(/^\d+$/, "a whole number"));
      break;
    case "matrix format":
      header.triangle = (["lower", "upper"] as const).find(
        (half) => half === expect(/^(full|lower|upper)$/i, "Full, Lower or Upper"),
      );
      break;
    case "reference":
      header.references = value
        .split(/\s+/)
        .filter(Boolean)
        .map((token) => parseReference(token, fail));
      header.section = "reference";
      break;
    case "number of noise frequencies":
      break;
    case "begin information":
      header.section = "information";
      break;
    case "network data":
      header.section = "network";
      break;
    case "noise data":
      header.section = "noise";
      break;
    case "end":
      header.section = "end";
      break;
    default:
      fail(`The keyword ${quoted(keyword)} is not one that zolab reads. Export single-ended S-parameters without it.`);
  }
}
