/** Other formats in which instruments and simulators save S-parameters. */
import { refuse } from "../../base/errors.js";

const OTHER_FORMATS: [RegExp, name: string, how: string][] = [
  [/^\s*CITIFILE\b/im, "a CITI file", "On the analyzer or in ADS, save the data as Touchstone"],
  [/^\s*BEGIN_(HEADER|DB)\b/m, "an IC-CAP MDM file", "Export the data from IC-CAP or WaferPro as Touchstone"],
  [
    /^\s*BEGIN\s+(ACDATA\b|\w+\s*\n(?:\s*[!#].*\n)*\s*%)/im,
    "an MDIF file",
    "In ADS or AWR, export each sweep as Touchstone",
  ],
  [
    /^!CSV A\.|^\W*freq[^\n]{0,60}[,;\t][^\n]{0,60}S\W?[12]\W?[12]/im,
    "a CSV table",
    "On the analyzer, save the data as SnP",
  ],
];

/** Only this many characters are searched, which is enough for the header of any of these formats. */
const HEADER_CHARACTERS = 20_000;

/** Refuses a file by its format's name, if it is one of those. */
export function refuseForeignFormat(text: string, file: string): void {
  const head = text.slice(0, HEADER_CHARACTERS).replace(/^!(?!CSV).*\n/gm, "");
  const [, name, how] = OTHER_FORMATS.find(([pattern]) => pattern.test(head)) ?? [];
  if (name) refuse(file, `This is ${name}, and zolab reads Touchstone. ${how}: an .s2p with all four S-parameters.`);
}
