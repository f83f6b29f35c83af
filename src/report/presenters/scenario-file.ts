/** A scenario file that a report offers for further studies. */

import { Document, isSeq } from "yaml";
import { LIMITS } from "../../base/limits.js";
import { oneLine } from "../../base/text.js";

/** `notes` become its opening comment. */
export function scenarioFile(title: string, keys: object, notes: string[]): string {
  const scenario = new Document({ version: 1, title: oneLine(title).slice(0, LIMITS.textLength), ...keys });
  for (const path of [["frequency"], ["kit", "noiseProfile"]]) {
    const list = scenario.getIn(path);
    if (isSeq(list)) list.flow = true;
  }
  return `${notes.map((note) => `# ${note}\n`).join("")}${scenario.toString({ lineWidth: 120 })}`;
}
