/** The help that an editor shows for the published types, and for the files' keys. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/files.js";
import type { TypedBlock } from "../support/typed-programs.js";
import { blocksIn, publishedExports } from "../support/typed-programs.js";

interface JsonSchema {
  description?: string;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | false;
  items?: JsonSchema;
  anyOf?: JsonSchema[];
}

/** Every key of a JSON Schema with its description, by paths like those of `blocksIn` but without the kinds. */
function describedKeys(schema: JsonSchema, path: string): [string, string | undefined][] {
  const { properties = {}, additionalProperties, items, anyOf = [] } = schema;
  return [
    ...Object.entries(properties).flatMap(([key, child]): [string, string | undefined][] => [
      [`${path}.${key}`, child.description],
      ...describedKeys(child, `${path}.${key}`),
    ]),
    ...(additionalProperties ? describedKeys(additionalProperties, `${path}.*`) : []),
    ...[...anyOf, ...(items ? [items] : [])].flatMap((form) => describedKeys(form, path)),
  ];
}

const FORMATS = [
  { type: "Scenario", loader: "loadScenario", result: "RunResult", file: "scenario.schema.json" },
  { type: "Kit", loader: "loadKit", result: "ExtractResult", file: "kit.schema.json" },
];

describe.each(["index", "core"])("in %s.d.ts", (entry) => {
  const { checker, symbols } = publishedExports(entry);
  const helpOf = (symbol: ts.Symbol): string => ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const helpByPath = (blocks: TypedBlock[]): Record<string, string> =>
    Object.fromEntries(blocks.flatMap(({ path, keys }) => keys.map((key) => [`${path}.${key.name}`, helpOf(key)])));
  const helpIn = (type: string): Record<string, string> =>
    helpByPath(blocksIn(checker, checker.getDeclaredTypeOfSymbol(symbols[type]), type));

  test("every export has help", () => {
    expect(Object.keys(symbols).length).toBeGreaterThan(30);
    expect(Object.keys(symbols).filter((name) => !helpOf(symbols[name]))).toEqual([]);
  });

  describe.each(FORMATS)("$type", ({ type, loader, result, file }) => {
    const help = helpIn(type);

    test("has help for every key at every depth", () => {
      expect(Object.keys(help).length).toBeGreaterThan(200);
      expect(Object.keys(help).filter((path) => !help[path])).toEqual([]);
    });

    test("has the keys of its JSON Schema, with the same text", () => {
      const described = describedKeys(JSON.parse(readFileSync(join(ROOT, "dist", file), "utf8")), type);
      const typed = Object.entries(help).map(([path, text]) => [path.replace(/\(\w+\)/g, ""), text]);
      const isInTypes = ([path, description]: [string, string | undefined]): boolean =>
        typed.some(([other, text]) => other === path && description && text.startsWith(description));
      expect(described.filter((key) => !isInTypes(key))).toEqual([]);
    });

    test("has the same help where a loader or a result returns it", () => {
      const loaded = checker.getTypeOfSymbol(symbols[loader]).getCallSignatures()[0].getReturnType();
      const stored = checker.getTypeOfSymbol(checker.getDeclaredTypeOfSymbol(symbols[result]).getProperty("scenario"));
      for (const returned of [loaded, stored]) expect(helpByPath(blocksIn(checker, returned, type))).toEqual(help);
    });
  });

  test("a key's help is that of its own line model, with its unit and its default", () => {
    const help = helpIn("Scenario");
    expect(help["Scenario.line(cpw).substrate.height"]).toMatch(/infinitely thick\. Unit: m\.$/);
    expect(help["Scenario.line(stripline).substrate.height"]).toMatch(/between the two ground planes/);
    expect(help["Scenario.line(cpw).groundWidth"]).toMatch(/ Unit: m\. Default: 0\.00025\.$/);
  });
});
