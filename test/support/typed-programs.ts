/** The built package as a TypeScript program sees it. */

import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { folderWith, ROOT } from "./files.js";

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: [],
  skipLibCheck: true,
};

/** A project that lasts for one test, with these files and with zolab installed. */
export function projectWith(files: Record<string, string>): string {
  const folder = folderWith({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/zolab"), "junction");
  return folder;
}

/** Compiles some of a project's programs to JavaScript beside them, and returns the compiler's errors. */
export function compileErrors(folder: string, names: string[]): string[] {
  const program = ts.createProgram(
    names.map((name) => join(folder, name)),
    OPTIONS,
  );
  program.emit();
  return ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
}

/** Runs a program that has been compiled, and returns what it prints. */
export function outputOf(folder: string, name: string): string {
  const script = name.replace(/ts$/, "js");
  const { status, stdout, stderr } = spawnSync(process.execPath, [script], { cwd: folder, encoding: "utf8" });
  if (status !== 0) throw new Error(`${name} failed: ${stderr}`);
  return stdout;
}

/** The exports of an entry in dist/types, by their names, and the checker that knows their types. */
export function publishedExports(entry: string): { checker: ts.TypeChecker; symbols: Record<string, ts.Symbol> } {
  const path = join(ROOT, "dist/types", `${entry}.d.ts`);
  const program = ts.createProgram([path], OPTIONS);
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(path));
  const declared = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const symbols = checker.getExportsOfModule(module).map((symbol) => [symbol.name, declared(symbol)]);
  return { checker, symbols: Object.fromEntries(symbols) };
}

export interface TypedBlock {
  /** As in `Kit.resistor`. A block that is one of several kinds has that kind's word, as in `Scenario.line(cpw)`. */
  path: string;
  name?: string;
  keys: ts.Symbol[];
}

/** Every block of keys in a type, at any depth. A list adds nothing to the path, and a key of the user's choice adds `*`. */
export function blocksIn(checker: ts.TypeChecker, type: ts.Type, above: string): TypedBlock[] {
  if (type.isUnion()) return type.types.flatMap((member) => blocksIn(checker, member, above));
  if (checker.isArrayType(type)) return blocksIn(checker, checker.getTypeArguments(type as ts.TypeReference)[0], above);
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  const keys = type.getProperties();
  const kind = keys.map((key) => checker.getTypeOfSymbol(key)).find((value) => value.isStringLiteral());
  const path = kind ? `${above}(${kind.value})` : above;
  return [
    { path, name: type.symbol?.name, keys },
    ...keys.flatMap((key) => blocksIn(checker, checker.getTypeOfSymbol(key), `${path}.${key.name}`)),
    ...checker.getIndexInfosOfType(type).flatMap((index) => blocksIn(checker, index.type, `${path}.*`)),
  ];
}
