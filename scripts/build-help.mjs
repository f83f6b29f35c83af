// Puts the library's help where editors look for it, which is on the declarations in dist/types.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { keyTypeEdits } from "./build-key-types.mjs";

/**
 * @typedef {object} Edit
 * @property {ts.Node} node What to replace, together with its doc comment.
 * @property {string} text
 * @property {boolean} [commentOnly] Whether to keep the node, and replace only its doc comment.
 */

/** The files that take the studies out of a `Library`, which loses their comments, and the path from each to that type. */
const STUDY_EXPORTS = { core: "./catalogue/library.js", "node/library": "../catalogue/library.js" };

/** @type {(node: ts.Node) => string | undefined} */
const docCommentOf = (node) => ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc)?.getText();

/**
 * Declares each study on its own, with the comment that it has in `Library`.
 * @type {(program: ts.Program) => Edit[]}
 */
function studyEdits(program) {
  const library = program
    .getSourceFile("dist/types/catalogue/library.d.ts")
    .statements.find((statement) => ts.isInterfaceDeclaration(statement) && statement.name.text === "Library");
  const comments = new Map(
    library.members.map((member) => [member.name.text, docCommentOf(member)?.replace(/^ +/gm, " ") ?? ""]),
  );
  return Object.entries(STUDY_EXPORTS).map(([file, path]) => {
    const node = program
      .getSourceFile(`dist/types/${file}.d.ts`)
      .statements.filter(ts.isVariableStatement)
      .find(({ declarationList }) => comments.has(declarationList.declarations[0].name.text));
    const studies = node.declarationList.declarations.map(
      ({ name: { text: name } }) =>
        `${comments.get(name)}\nexport declare const ${name}: import("${path}").Library["${name}"];`,
    );
    return { node, text: studies.join("\n") };
  });
}

/**
 * Moves the comment on a line of public-types.ts to the type that the line exports.
 * @type {(program: ts.Program) => Edit[]}
 */
function publicTypeEdits(program) {
  const checker = program.getTypeChecker();
  const { statements } = program.getSourceFile("dist/types/catalogue/public-types.d.ts");
  return statements.filter(docCommentOf).map((statement) => {
    const exported = checker.getSymbolAtLocation(statement.exportClause.elements[0].name);
    const [declaration] = checker.getAliasedSymbol(exported).declarations;
    return { node: declaration, text: `${docCommentOf(statement)}\n`, commentOnly: true };
  });
}

/** @type {(file: ts.SourceFile, edits: Edit[]) => string} */
function edited(file, edits) {
  // From the end of the file backwards, so that no edit moves the place of the next.
  return edits
    .toSorted((a, b) => b.node.pos - a.node.pos)
    .reduce(
      (source, { node, text, commentOnly }) =>
        source.slice(0, node.getStart(file, true)) + text + source.slice(commentOnly ? node.getStart(file) : node.end),
      file.text,
    );
}

/** @type {(formats: Record<string, import("../src/schema/key-help.js").KeyHelp>) => void} */
export function buildHelp(formats) {
  const files = readdirSync("dist/types", { recursive: true })
    .filter((name) => name.endsWith(".d.ts"))
    .map((name) => join("dist/types", name));
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], types: [] };
  // A fixed order of the files gives a fixed order of the keys.
  const program = ts.createProgram(files.sort(), options);
  const edits = [...keyTypeEdits(program, formats), ...studyEdits(program), ...publicTypeEdits(program)];
  for (const file of new Set(edits.map(({ node }) => node.getSourceFile()))) {
    const own = edits.filter(({ node }) => node.getSourceFile() === file);
    writeFileSync(file.fileName, edited(file, own));
  }
}
