// Writes out the types of the input formats key by key, each key with the help that its schema gives.
import ts from "typescript";

/** @typedef {import("../src/schema/key-help.js").KeyHelp} KeyHelp */
/** @typedef {import("./build-help.mjs").Edit} Edit */

/** The types of catalogue/input-types.ts, each with the format that it follows. */
const INPUT_TYPES = { ScenarioInput: "scenario", LoadedScenario: "scenario", KitInput: "kit", LoadedKit: "kit" };

/** The source's own types, by their files. The loaders and the results use them, so they become the loaded types. */
const SOURCE_TYPES = { Scenario: "scenario/schema", Kit: "scenario/kit-schema" };

/** @type {(text: string, indent: string) => string} */
const commentOf = (text, indent) => `/** ${text.replaceAll("*/", "*\\/")} */\n${indent}`;

/** Prints types as source text. An interface keeps its name, and gets the help where it is declared. */
class TypeWriter {
  /** @type {Map<ts.Declaration, Edit>} The comments for the keys of those interfaces. */
  interfaceComments = new Map();

  /** @param {ts.TypeChecker} checker */
  constructor(checker) {
    this.checker = checker;
  }

  /** @type {(type: ts.Type, help: KeyHelp, path: string, indent: string) => string} */
  write(type, help, path, indent) {
    const { checker } = this;
    if (type.isUnion()) {
      const members = type.types.map((member) => this.write(member, help, path, indent));
      const undefinedLast = members.toSorted((a, b) => Number(a === "undefined") - Number(b === "undefined"));
      return undefinedLast.join(" | ").replace("false | true", "boolean");
    }
    if (checker.isArrayType(type)) {
      const [entry] = checker.getTypeArguments(type);
      const text = this.write(entry, help, path, indent);
      return entry.isUnion() ? `(${text})[]` : `${text}[]`;
    }
    if (type.isClassOrInterface()) return this.writeInterface(type, help, path);
    if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
      return this.writeBlock(type, help, path, indent);
    return checker.typeToString(type);
  }

  /** @type {(type: ts.Type, help: KeyHelp, path: string, indent: string) => string} */
  writeBlock(type, help, path, indent) {
    const inner = `${indent}    `;
    const keys = type.getProperties().map((key) => {
      const own = this.helpOfKey(type, key.name, help, path);
      const mark = key.flags & ts.SymbolFlags.Optional ? "?" : "";
      const value = this.write(this.checker.getTypeOfSymbol(key), own, `${path}.${key.name}`, inner);
      return `${commentOf(own.text, inner)}${key.name}${mark}: ${value};`;
    });
    const anyKey = this.checker.getIndexInfosOfType(type).map((index) => {
      const own = help.blocks.find((block) => "*" in block)["*"];
      return `[key: string]: ${this.write(index.type, own, `${path}.*`, inner)};`;
    });
    return `{\n${[...keys, ...anyKey].map((line) => `${inner}${line}\n`).join("")}${indent}}`;
  }

  /** @type {(type: ts.InterfaceType, help: KeyHelp, path: string) => string} */
  writeInterface(type, help, path) {
    for (const { name, valueDeclaration: key } of type.getProperties()) {
      const text = commentOf(this.helpOfKey(type, name, help, path).text, "    ");
      this.interfaceComments.set(key, { node: key, text: text + key.getText() });
    }
    // The text goes into dist/types/catalogue.
    const { fileName } = type.symbol.declarations[0].getSourceFile();
    return `import("${fileName.replace(/^.*dist\/types\/(.*)\.d\.ts$/, "../$1.js")}").${type.symbol.name}`;
  }

  /**
   * The help of one key, from the schema's block that has the same words as the type, such as its `model`.
   * @type {(type: ts.Type, name: string, help: KeyHelp, path: string) => KeyHelp}
   */
  helpOfKey(type, name, help, path) {
    const isSameKind = (block) =>
      type.getProperties().every((key) => {
        const value = this.checker.getTypeOfSymbol(key);
        return !value.isStringLiteral() || block[key.name]?.choices.includes(value.value);
      });
    const own = help.blocks.find((block) => name in block && isSameKind(block))?.[name];
    if (!own) throw new Error(`${path}.${name} is a key of the type, but not of the schema. Add it, or remove it.`);
    if (!own.text) throw new Error(`${path}.${name} has no help. Add .describe("…") to its schema.`);
    return own;
  }
}

/**
 * `program` must hold all of dist/types, since each study adds its keys to the formats from a file of its own.
 * @type {(program: ts.Program, formats: Record<string, KeyHelp>) => Edit[]}
 */
export function keyTypeEdits(program, formats) {
  const checker = program.getTypeChecker();
  const writer = new TypeWriter(checker);
  const aliasIn = (file, name) =>
    program
      .getSourceFile(`dist/types/${file}.d.ts`)
      .statements.find((statement) => ts.isTypeAliasDeclaration(statement) && statement.name.text === name);
  const writtenOut = Object.entries(INPUT_TYPES).map(([name, format]) => {
    const alias = aliasIn("catalogue/input-types", name);
    return { node: alias.type, text: writer.write(checker.getTypeAtLocation(alias), formats[format], name, "") };
  });
  const redirected = Object.entries(SOURCE_TYPES).map(([name, file]) => ({
    node: aliasIn(file, name).type,
    text: `import("../catalogue/input-types.js").Loaded${name}`,
  }));
  return [...writtenOut, ...redirected, ...writer.interfaceComments.values()];
}
