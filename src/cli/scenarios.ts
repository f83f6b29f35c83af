import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { causeOf, refuse } from "../base/errors.js";
import { oneLine } from "../base/text.js";
import { bundledEntries } from "../node/entries.js";
import { createFile } from "../node/files.js";
import { bundledPath } from "../node/input-files.js";
import { listFolder } from "../node/list-folder.js";
import { parseSource } from "../scenario/document.js";
import { draftKit } from "../studies/draft/draft.js";
import { tableLines } from "../ui/plain.js";
import type { Flags } from "./flags.js";
import { interruptibly } from "./interrupts.js";

function writeNew(file: string, contents: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    createFile(file, contents);
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${causeOf(error)}.`);
  }
}

function initKit(folder: string): void {
  const file = join(folder, "kit.yaml");
  if (existsSync(file))
    refuse("", `${file} already exists, and is left as it is. Rename or remove it to draft another.`);
  const { text, doubts } = interruptibly(() => draftKit(listFolder(folder)));
  writeNew(file, text);
  const opening = `Wrote ${file}. Check ${doubts.length > 0 ? "these" : "it"}, then give it to "zolab extract"${doubts.length > 0 ? ":" : "."}`;
  console.log([opening, ...doubts.map((doubt) => `- ${doubt}`)].map(oneLine).join("\n"));
}

export function initCommand(name: string | undefined, kitFolder?: string): void {
  if (kitFolder !== undefined) {
    if (name !== undefined) refuse("--kit", "The kit file is always the folder's kit.yaml. Remove the other name.");
    initKit(kitFolder);
    return;
  }
  const file = name ?? "scenario.yaml";
  if (existsSync(file))
    refuse("", `${file} already exists, and is left as it is. Give another name, as in "zolab init my-line.yaml".`);
  const starter = readFileSync(bundledPath("starter"), "utf8");
  writeNew(file, /\.json$/i.test(file) ? `${JSON.stringify(parseSource(starter, file).data, null, 2)}\n` : starter);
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
