/** Numbers and users' text as people read them. */

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];

export function significant(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** The SI prefix that suits a value, and the factor that it stands for. */
export function prefixFor(value: number): { prefix: string; factor: number } {
  const wanted = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)) / 3 + 1e-12);
  const step = Math.max(-5, Math.min(4, wanted));
  return { prefix: PREFIXES[step + 5], factor: 1000 ** step };
}

export function withUnit(value: number, unit: string, digits = 3): string {
  const { prefix, factor } = prefixFor(Number(value.toPrecision(digits)));
  return `${significant(value / factor, digits)} ${prefix}${unit}`;
}

export const hertz = (frequency: number): string => withUnit(frequency, "Hz", 4);
export const metres = (length: number): string => withUnit(length, "m", 5);
export const microns = (lengths: number[]): string => `${lengths.map((l) => significant(l * 1e6, 9)).join(", ")} µm`;
/** A length as zolab writes it into a scenario or a kit file. */
export const lengthText = (length: number): string => `${significant(length * 1e6, 12)} um`;
export const grouped = (count: number): string => count.toFixed(0).replace(/\B(?=(\d{3})+$)/g, ",");
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;

export function percent(fraction: number | null | undefined, digits = 2): string {
  if (fraction === null || fraction === undefined || !Number.isFinite(fraction)) return "undefined";
  // A share that rounded to 100 % would be read as "all".
  if (fraction < 1 - 1e-9 && significant(100 * fraction, digits) === "100") return percent(fraction, digits + 1);
  return Math.abs(fraction) < 1e-13 ? "0 %" : `${significant(100 * fraction, digits)} %`;
}

export function complexText({ re, im }: { re: number; im: number }, digits = 4): string {
  const size = Math.hypot(re, im);
  if (Math.abs(im) <= 1e-12 * size) return significant(re, digits);
  if (Math.abs(re) <= 1e-12 * size) return `${significant(im, digits)}j`;
  return `${significant(re, digits)} ${im < 0 ? "−" : "+"} ${significant(Math.abs(im), digits)}j`;
}

export function listed(items: string[], conjunction = "and", most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** Text with no character that a terminal or an XML parser would act on. Line feeds stay. */
export function printable(text: string): string {
  return text.replace(/[^\n\P{Cc}]|[\u202a-\u202e\u2066-\u2069\ufffe\uffff]|\p{Cs}/gu, "\ufffd");
}

/** Text that stays text in HTML or XML, in an element or an attribute. */
export const asMarkup = (text: string): string =>
  printable(String(text)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export const oneLine = (text: string): string => printable(text.replace(/\s+/g, " ").trim());

/** A piece of the user's input, short enough for a message. */
export const quoted = (text: string): string => `"${oneLine(text.length > 60 ? `${text.slice(0, 57)}...` : text)}"`;

function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

/** The known word that a misspelt one most likely meant. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = word.slice(0, 60).toLowerCase();
  return known
    .map((name) => ({ name, distance: editDistance(typed, name.toLowerCase()) }))
    .filter(({ name, distance }) => distance <= Math.min(3, Math.max(1, name.length / 3)))
    .sort((a, b) => a.distance - b.distance)[0]?.name;
}

/** Drops the sentences that do not apply. */
export const sentences = (...candidates: (string | false | null | undefined)[]): string[] =>
  candidates.filter((text): text is string => Boolean(text));

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const ASCII_NAMES: Record<string, string> = {
  Ω: "ohm",
  μ: "u",
  γ: "gamma",
  ε: "eps",
  "±": "+/-",
  "°": " deg",
  "−": "-",
  "–": "-",
};

/** One line of plain ASCII, for files that older programs read. Accents are dropped, and other letters become "?". */
export const asciiLine = (text: string): string =>
  oneLine(text.normalize("NFKD").replace(/\p{M}/gu, "")).replace(/[^ -~]/gu, (sign) => ASCII_NAMES[sign] ?? "?");
