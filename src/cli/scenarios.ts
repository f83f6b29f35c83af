import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf, refuse } from "../base/errors.js";
import { oneLine } from "../base/text.js";
import { bundledEntries } from "../catalogue/entries.js";
import { parseSource } from "../scenario/document.js";
import { bundledPath } from "../scenario/input-files.js";
import { tableLines } from "../ui/plain.js";
import type { Flags } from "./flags.js";

export function initCommand(file: string): void {
  if (existsSync(file))
    refuse("", `${file} already exists, and is left as it is. Give another name, as in "zolab init my-line.yaml".`);
  const starter = readFileSync(bundledPath("starter"), "utf8");
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(
      file,
      /\.json$/i.test(file) ? `${JSON.stringify(parseSource(starter, file).data, null, 2)}\n` : starter,
      { flag: "wx" },
    );
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${causeOf(error)}.`);
  }
  console.log(`Wrote ${oneLine(file)}. Edit it, then give it to "zolab run".`);
}

export function listCommand({ json }: Flags): void {
  const entries = bundledEntries().map(({ name, commands, title }) => ({ name, commands, title }));
  console.log(
    json
      ? JSON.stringify(entries)
      : tableLines(
          {
            header: ["Name", "Made for", "Title"],
            rows: entries.map(({ name, commands, title }) => [name, commands.join(", "), title]),
          },
          3,
        ).join("\n"),
  );
}
