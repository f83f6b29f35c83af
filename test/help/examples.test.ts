/** The example in each study's help. A comment at the end of a `console.log` says what that line prints. */

import ts from "typescript";
import { expect, test } from "vitest";
import { STUDIES } from "../../src/catalogue/index.js";
import { loadScenario, synth } from "../../src/index.js";
import { compileErrors, outputOf, projectWith, publishedExports } from "../support/typed-programs.js";

const NAMES = [...STUDIES.map(({ name }) => name), "exportLine", "synth"];

function examplesIn(entry: string): Record<string, string> {
  const { checker, symbols } = publishedExports(entry);
  const exampleOf = (name: string): string =>
    ts.displayPartsToString(symbols[name].getJsDocTags(checker).find((tag) => tag.name === "example")?.text);
  return Object.fromEntries(NAMES.map((name) => [`${name}.ts`, exampleOf(name)]));
}

/** The measured files that the examples name. */
async function measurements(): Promise<Record<string, string>> {
  const { files } = await synth(
    loadScenario({
      frequency: { start: "5 GHz", stop: "25 GHz", points: 11 },
      line: { length: "1 mm", zo: "60 ohm", ereff: 5, loss: "0.5 dB/cm" },
      kit: { lengths: ["200 um", "2 mm"] },
    }),
  );
  const [thru, line, device, short] = Object.values(files);
  return { "thru.s2p": thru, "line.s2p": line, "device.s2p": device, "short.s2p": short };
}

test("each study has an example that compiles, and prints what it says", async () => {
  const examples = examplesIn("index");
  expect(Object.keys(examples).filter((name) => !examples[name])).toEqual([]);
  expect(examplesIn("core")).toEqual(examples);
  const folder = projectWith({ ...examples, ...(await measurements()) });
  expect(compileErrors(folder, Object.keys(examples))).toEqual([]);
  for (const [name, example] of Object.entries(examples)) {
    const promised = [...example.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, printed]) => printed);
    expect.soft(outputOf(folder, name).trim().split("\n"), name).toEqual(promised);
  }
});
