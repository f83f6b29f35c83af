/** Numbers on a line of a data file. */

import { quoted } from "../base/text.js";
import { parseNumber } from "../schema/numbers.js";

export type Fail = (text: string) => never;

/** A comma separates numbers if a space follows it or the line has decimal points. Otherwise it is a decimal comma. */
export const tokensOf = (text: string): string[] =>
  text.split(text.includes(".") ? /[\s,;]+/ : /,?[\s;]+/).filter(Boolean);

/** The usual row. In these characters `Number` accepts just what `parseNumber` does, and is far quicker. */
const PLAIN_ROW = /^[-+.\deE \t]+$/;

export function numbersOf(text: string, fail: Fail): number[] {
  const plain = PLAIN_ROW.test(text) ? text.match(/\S+/g)?.map(Number) : undefined;
  if (plain?.every(Number.isFinite)) return plain;
  return tokensOf(text).map((token) => {
    // Fortran writes an exponent with a D.
    const value = parseNumber(/d/i.test(token) ? token.replace(/(?<=[\d.])d(?=[+-]?\d)/i, "e") : token);
    if (Number.isNaN(value))
      fail(`${quoted(token)} is not a number. Fix it, or start the line with ! if it is a comment.`);
    return value;
  });
}
