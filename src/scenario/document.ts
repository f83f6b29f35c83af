/** YAML or JSON text to plain data, remembering where each value stood. */
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  visit,
} from "yaml";
import { InputError, messageOf, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { quoted } from "../base/text.js";
import type { Path } from "../schema/fields.js";
import { canonicalKey, parsePath, pathText } from "../schema/paths.js";

export interface ParsedText {
  data: unknown;
  document: Document;
  /** The place of a path's key or, if it is absent, of the nearest block above it. */
  locate(path: Path): string;
}

const BACKSLASH_FIX = "In double quotes a backslash starts an escape. Write a path with / or in single quotes.";

const SYNTAX_FIXES: Record<string, string> = {
  TAB_AS_INDENT: "Indent with spaces.",
  BLOCK_AS_IMPLICIT_KEY: "Check the indentation, and put text that holds a colon in quotes.",
  BAD_DQ_ESCAPE: BACKSLASH_FIX,
  MULTIPLE_DOCS: "Keep one document in the file.",
};

/** The parser recurses, so depth is estimated from brackets and indentation before it runs. */
function refuseDeepNesting(text: string, place: (offset: number) => string): void {
  let [brackets, offset] = [0, 0];
  const indents: number[] = [];
  for (const line of text.split("\n")) {
    const lead = /^[ ]*(?:[-?] +)*/.exec(line)?.[0] ?? "";
    const indent = lead.length - lead.trimStart().length;
    while (line.trim() && indents.length > 0 && indents[indents.length - 1] >= indent) indents.pop();
    if (line.trim()) indents.push(indent);
    let deepest = brackets;
    for (const [mark] of line.matchAll(/"[^"]*"|(?<!\S)#.*|[[\]{}]/g)) {
      if (mark.length === 1 && mark !== "#") brackets = Math.max(0, brackets + ("[{".includes(mark) ? 1 : -1));
      deepest = Math.max(deepest, brackets);
    }
    if (Math.max(deepest, indents.length + lead.replace(/ /g, "").length) > LIMITS.nesting) {
      refuse(
        place(offset),
        `The nesting is deeper than the limit of ${LIMITS.nesting} levels. Check the brackets and the indentation.`,
      );
    }
    offset += line.length + 1;
  }
}

/** Inside brackets, YAML would read `1,500 um` as the two entries 1 and 500 um. */
function refuseSplitNumbers(document: Document, text: string, place: (offset: number) => string): void {
  visit(document, {
    Scalar(key, { range, type }, ancestors) {
      if (!range || type !== "PLAIN") return;
      const [before, own] = [
        /[^\s,[{:]*\d,$/.exec(text.slice(Math.max(0, range[0] - 30), range[0])),
        text.slice(range[0], range[1]),
      ];
      const parent = ancestors.at(-1);
      // A list written with no spaces at all, as JSON often is, uses its commas in one way only.
      const spaced =
        isSeq(parent) &&
        parent.range &&
        /,\s/.test(text.slice(parent.range[0], Math.min(parent.range[1], parent.range[0] + 2000)));
      // There a leading 0 is the usual thru, as in [0,250um,700um].
      const thru = isSeq(parent) && !spaced && key === 1 && parent.items.length > 2 && before?.[0] === "0,";
      if (
        before &&
        !thru &&
        /^[-+−]?\d+,$/.test(before[0]) &&
        /^\d/.test(own) &&
        (key === "key" || /^0\d|^\d+\s*[^\d.eE\s]/.test(own) || (spaced && !own.includes(".")))
      ) {
        refuse(
          place(range[0] - before[0].length),
          `${quoted(before[0] + own)} is ambiguous: inside brackets a comma separates entries. Use a decimal point and no thousands separator, or put a space after the comma.`,
        );
      }
    },
  });
}

/** In "data\thru.s2p", \t is a tab. */
function refuseEscapedPaths(document: Document, text: string, place: (offset: number) => string): void {
  visit(document, {
    Scalar(_, { range, type, value }, ancestors) {
      const pair = ancestors.findLast(isPair);
      const isPath = isScalar(pair?.key) && /^files?$/i.test(String(pair.key.value));
      if (range && isPath && type === "QUOTE_DOUBLE" && /[\p{Cc}\u00a0\u2028\u2029]/u.test(String(value)))
        refuse(
          place(range[0]),
          `${text.slice(range[0], range[1]).slice(0, 80)} is not the path that it seems. ${BACKSLASH_FIX}`,
        );
    },
  });
}

function canonicalizeKeys(document: Document, place: (offset: number) => string): void {
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (!isScalar(key))
          refuse(place(map.range?.[0] ?? 0), "A key here is not a plain word. Check the brackets and colons.");
        if (typeof key.value === "symbol") continue;
        const written = String(key.value);
        const name = written.includes(".") ? pathText(parsePath(written)) : canonicalKey(written);
        if (seen.has(name) || name === "__proto__") {
          refuse(
            place(key.range?.[0] ?? 0),
            `${quoted(name)} is ${seen.has(name) ? "given twice. Remove one of the two." : "not a known key. Remove it."}`,
          );
        }
        seen.add(name);
        key.value = name;
      }
    },
  });
}

/** The node of a path, and of its key. The search stops at the deepest part that exists. */
export function findNode(document: Document, path: Path): { key?: Node; node?: Node; whole: boolean } {
  let found: { key?: Node; node?: Node } = { node: document.contents ?? undefined };
  for (const step of path) {
    const parent = isAlias(found.node) ? found.node.resolve(document) : found.node;
    const pair = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && key.value === String(step))
      : undefined;
    const node = isSeq(parent) ? parent.items[Number(step)] : pair?.value;
    if (!pair && !isNode(node)) return { ...found, whole: false };
    found = { key: pair?.key as Node | undefined, node: isNode(node) ? node : undefined };
  }
  return { ...found, whole: true };
}

function parse(source: string, label: string, positions: boolean): ParsedText {
  // Non-breaking spaces come with text pasted from documents.
  const text = source.replace(/[\u00a0\u202f]/g, " ");
  const lineCounter = new LineCounter();
  lineCounter.addNewLine(0);
  for (const { index } of text.matchAll(/\n/g)) lineCounter.addNewLine(index + 1);
  const place = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return positions ? `${label}:${line}:${col}` : label;
  };
  refuseDeepNesting(text, place);
  const document = parseDocument(text, { prettyErrors: false, merge: true, uniqueKeys: false, logLevel: "error" });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const fence = /^\s*(```|~~~)/m.exec(text);
    if (fence)
      refuse(
        place(fence.index),
        `This is a Markdown code fence, and no YAML. Remove the lines that start with ${fence[1]}.`,
      );
    const fix = SYNTAX_FIXES[fault.code] ?? "Check the indentation, brackets and quotes here.";
    refuse(place(fault.pos[0]), `This is not valid YAML: ${fault.message.split(/[;\n]/)[0]}. ${fix}`);
  }
  refuseSplitNumbers(document, text, place);
  refuseEscapedPaths(document, text, place);
  canonicalizeKeys(document, place);
  const locate = (path: Path): string => {
    const { key, node } = findNode(document, path);
    return place((key ?? node)?.range?.[0] ?? 0);
  };
  try {
    return { data: document.toJS({ maxAliasCount: LIMITS.aliases }), document, locate };
  } catch (error) {
    const text = /excessive/i.test(messageOf(error))
      ? `Aliases expand past the limit of ${LIMITS.aliases}`
      : messageOf(error);
    throw new InputError({ place: place(0), text: `${text}. Write the values out.` });
  }
}

let last: { text: string; label: string; source: ParsedText } | undefined;

/** `label` names the file in messages. The workbench asks for one text several times over, so the last is remembered. */
export function parseSource(text: string, label: string): ParsedText {
  if (last?.text !== text || last.label !== label) last = { text, label, source: parse(text, label, true) };
  return last.source;
}

/** A value given on the command line, at `place`. */
export const parseValue = (text: string, place: string): unknown => parse(text, place, false).data;
