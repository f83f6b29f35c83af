/** The user's own options for sbatch. They are split here, and no shell ever reads them. */
import { refuse } from "../../../base/errors.js";
import { quoted } from "../../../base/text.js";

export interface SbatchOptions {
  words: string[];
  /** From --array: the most tasks, and the most that run at once. */
  tasks?: number;
  atOnce?: number;
}

const fail = (text: string): never => refuse("--slurm", text);

/** At spaces, except within quotes, which are dropped. Nothing is expanded. */
function wordsOf(text: string): string[] {
  const quotedPart = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(text.replace(quotedPart, ""))) fail("A quote is not closed. Close it.");
  return (text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(quotedPart, "$1$2"));
}

/** zolab sets these itself, or they would keep it from following the job. */
const RESERVED = ["job-name", "output", "error", "chdir", "open-mode", "wrap", "wait", "test-only"];
/** Their short forms, which may follow flags that take no value in one word, as in -vW. */
const RESERVED_LETTERS = /^-[HOQsv]*[JoeDW]|^-[HOQsv]+a/;

/** sbatch takes any start of a long option's name for that option. */
function abbreviates(word: string, name: string): boolean {
  const [, written] = /^--([^=]+)/.exec(word) ?? [];
  return written !== undefined && name.startsWith(written);
}

export function sbatchOptionsOf(text: string): SbatchOptions {
  const [all, options]: [string[], SbatchOptions] = [wordsOf(text), { words: [] }];
  for (let at = 0; at < all.length; at++) {
    const word = all[at];
    // sbatch would take it for the script.
    if (!word.startsWith("-") && !/^-[^=]*$/.test(all[at - 1] ?? ""))
      fail(`${quoted(word)} is no option of sbatch. Write them as in --slurm="--partition=main --time=30".`);
    if (RESERVED_LETTERS.test(word) || RESERVED.some((name) => abbreviates(word, name)))
      fail(`zolab cannot follow a job with ${quoted(word)}. Leave it out.`);
    const array = (abbreviates(word, "array") ? /^[^=]*=?(.*)/ : /^-a(.*)/).exec(word);
    if (!array) {
      options.words.push(word);
      continue;
    }
    const [, first, last, atOnce] = /^(\d+)-(\d+)(?:%(\d+))?$/.exec(array[1] || all[++at] || "") ?? [];
    options.tasks = Number(last) - Number(first) + 1;
    if (!(options.tasks > 0)) fail("Give --array as 0-99 for at most 100 tasks, or as 0-99%10 to run 10 at a time.");
    options.atOnce = atOnce === undefined ? undefined : Number(atOnce);
  }
  return options;
}
