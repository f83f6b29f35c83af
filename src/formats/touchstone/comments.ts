/** What instruments and field solvers say in comments, where Touchstone has no place for it. */

import { indices } from "../../base/lists.js";
import { angular } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { add, complex, div, mul, ONE } from "../../math/complex.js";
import { parseNumber } from "../../schema/numbers.js";
import { modalTermsIn } from "./mixed-mode.js";

export type WaveDefinition = "pseudo" | "power" | "traveling";

export interface Remarks {
  waves?: WaveDefinition;
  /** The data are referred to each port's characteristic impedance. */
  notRenormalized?: boolean;
  /** The comment that says that no error correction was applied. */
  raw?: string;
  /** The mixed-mode terms that comments name, each once, in their order. */
  modalTerms?: string[];
  /** From Sonnet's `! TERM`, which has R and X for each port, or `! FTERM`, which has L and C too. */
  terms?: { perPort: 2 | 4; numbers: number[]; line: number; continues: boolean };
}

const RAW = /\bcorrection\s*[:=]?\s*(s\d\d\s*\(\s*)?(off|none)\b|\braw_data\b|\buncorrected\b|\buncalibrated\b/i;
const ROW_TERMS = 4;
const NUMBERS = /^[-+.\deE\s]+&?\s*$/;

/** Notes what a comment says of the whole file. */
export function noteComment(remarks: Remarks, comment: string, line: number): void {
  const waves = /uses the (pseudo|power|traveling) definition/i.exec(comment);
  if (waves) remarks.waves = waves[1].toLowerCase() as WaveDefinition;
  if (/\bnot renormali[sz]ed\b/i.test(comment)) remarks.notRenormalized = true;
  if (RAW.test(comment)) remarks.raw ??= comment.trim();
  const named = modalTermsIn(comment);
  if (named.length > 0) {
    // A row of the matrix sets its terms' places. A passing mention, as of a marker, moves none that is already known.
    const earlier = (remarks.modalTerms ?? []).filter((one) => named.length < ROW_TERMS || !named.includes(one));
    remarks.modalTerms = [...new Set([...earlier, ...named])];
  }
  const term = /^\s*(F?TERM)\s+(\S.*)$/.exec(comment);
  if (term && NUMBERS.test(term[2]))
    remarks.terms = { perPort: term[1] === "TERM" ? 2 : 4, numbers: [], line, continues: true };
  continueTerms(remarks, term ? term[2] : comment);
}

/** A trailing & continues the list of terminations on the next line. Returns whether `text` was such a continuation. */
export function continueTerms({ terms }: Remarks, text: string): boolean {
  if (!terms?.continues || !NUMBERS.test(text)) return false;
  terms.numbers.push(...text.replace("&", "").trim().split(/\s+/).map(parseNumber));
  terms.continues = text.includes("&");
  return true;
}

/** Each port's reference at one frequency: R + jX + jωL, with C across that. */
export function terminationsAt({ perPort, numbers }: NonNullable<Remarks["terms"]>, frequency: number): Complex[] {
  return indices(numbers.length / perPort).map((port) => {
    const [r, x, l = 0, c = 0] = numbers.slice(port * perPort, (port + 1) * perPort);
    const series = complex(r, x + angular(frequency) * l);
    return div(series, add(ONE, mul(series, complex(0, angular(frequency) * c))));
  });
}
