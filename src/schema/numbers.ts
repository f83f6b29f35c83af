/** Numbers as people type them. */
import { type Complex, complex } from "../math/complex.js";

export const UNSIGNED = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?`;
const NUMBER = new RegExp(`^[+-]?${UNSIGNED}$`);
const IMAGINARY = String.raw`(?:(${UNSIGNED})\s*\*?\s*[ij]|[ij]\s*\*?\s*(${UNSIGNED}))`;
const COMPLEX = new RegExp(String.raw`^(?:([+-]?${UNSIGNED})\s*(?=[+-]))?([+-]?)\s*${IMAGINARY}$`, "i");

/** Typographic minus signs, odd spaces and full-width digits become their plain forms. */
export function plainSigns(text: string): string {
  if (/^[\t\n -~]*$/.test(text)) return text;
  return text
    .normalize("NFKC")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[\u200b\ufeff]/g, "");
}

/** A comma is a decimal comma. NaN if the text is no number, or too large to be one. */
export function parseNumber(text: string): number {
  const value = NUMBER.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Whether the text holds a number such as 1,500, which is 1.5 to some and 1500 to others. */
export const hasAmbiguousComma = (text: string): boolean => /(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\deE])/.test(text);

/** `85`, `0.01j`, `85-2j`, `85 - j2` or `(85-2i)`. */
export function parseComplex(text: string): Complex | undefined {
  const bare = text.replace(/^\((.*)\)$/, "$1").trim();
  const match = COMPLEX.exec(bare);
  const value = match
    ? complex(parseNumber(match[1] ?? "0"), parseNumber(match[2] + (match[3] ?? match[4])))
    : complex(parseNumber(bare));
  return Number.isNaN(value.re + value.im) ? undefined : value;
}
