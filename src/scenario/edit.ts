/** Changes one value in a file's text, and leaves its comments, layout and units as they are. */

import type { YAMLMap, YAMLSeq } from "yaml";
import { isAlias, isCollection, isNode, isPair, isSeq, stringify } from "yaml";
import type { Path } from "../schema/fields.js";
import { keepingNeighbours } from "../schema/lookup.js";
import { valueAt, withValue } from "../schema/paths.js";
import { findNode, parseSource } from "./document.js";
import { schemaOf } from "./settings.js";

/** `resolved` is the checked content of the text. */
export function editedText(text: string, file: string, resolved: object, path: Path, value: unknown): string {
  const change = keepingNeighbours(schemaOf(resolved), parseSource(text, file).data, { path, value, place: file });
  return withLiteralEdit(text, file, resolved, change.path, change.value);
}

function withLiteralEdit(text: string, file: string, resolved: object, path: Path, value: unknown): string {
  const { document, data } = parseSource(text, file);
  // A path cannot go through a single value, an alias or a merged block, so that part is written out.
  const stop = path.findIndex((_, depth) => {
    const { node, whole } = findNode(document, path.slice(0, depth));
    return whole ? isAlias(node) || !isCollection(node) : valueAt(data, path.slice(0, depth)) !== undefined;
  });
  if (stop > 0) {
    const above = path.slice(0, stop);
    return withLiteralEdit(
      text,
      file,
      resolved,
      above,
      withValue(valueAt(resolved, above), path.slice(stop), value, file),
    );
  }
  if (/\.json$/i.test(file)) return `${JSON.stringify(withValue(data, path, value, file), null, 2)}\n`;

  const spliced = (from: number, to: number, inserted: string): string =>
    text.slice(0, from) + inserted + text.slice(to);
  const { key, node, whole } = findNode(document, path);
  if (whole && value !== null) {
    const isInPlace = node?.range && node.range[1] > node.range[0] && !(isCollection(node) && !node.flow);
    if (isInPlace || !key) return spliced(node?.range?.[0] ?? 0, endOf(node), inFlow(value));
    const colon = text.indexOf(":", endOf(key)) + 1;
    return spliced(colon, Math.max(colon, endOf(node)), ` ${inFlow(value)}`);
  }
  if (!whole && value === null) return text;

  // The deepest block that is written, in which the key is to be added or removed.
  const depth = whole ? path.length - 1 : path.findIndex((_, at) => !findNode(document, path.slice(0, at + 1)).whole);
  const above = path.slice(0, depth);
  const parent = findNode(document, above).node as YAMLMap | YAMLSeq;
  const lineStart = (offset: number): number => text.lastIndexOf("\n", offset - 1) + 1;
  const lineEnd = (offset: number): number => `${text}\n`.indexOf("\n", offset);
  const start = (key ?? node)?.range?.[0] ?? 0;
  const ownsLines =
    !parent.flow && parent.items.length > 1 && (key ? /^ *$/ : /^ *- *$/).test(text.slice(lineStart(start), start));
  if (whole && ownsLines) return spliced(lineStart(start), lineEnd(Math.max(endOf(node), endOf(key))) + 1, "");
  if (whole || parent.flow) {
    const changed = withValue(valueAt(data, above), path.slice(depth), value, file);
    return depth > 0
      ? withLiteralEdit(text, file, resolved, above, changed)
      : spliced(parent.range?.[0] ?? 0, endOf(parent), inFlow(changed));
  }
  const first = parent.range?.[0] ?? 0;
  const added = inFlow(withValue(undefined, path.slice(depth + 1), value, file));
  const end = lineEnd(endOf(parent));
  return spliced(
    end,
    end,
    `\n${" ".repeat(first - lineStart(first))}${isSeq(parent) ? "-" : `${inFlow(path[depth])}:`} ${added}`,
  );
}

/** Written as an entry of a list in brackets, a value is quoted well enough for any place. */
const inFlow = (value: unknown): string =>
  stringify([value], { collectionStyle: "flow", lineWidth: 0 })
    .trim()
    .slice(2, -2)
    .replace(/^\[ (.*) \]$/, "[$1]");

/** Where a node's own text ends, before any comments that follow it. */
function endOf(node: unknown): number {
  if (isPair(node)) return Math.max(endOf(node.key), endOf(node.value));
  if (isCollection(node) && !node.flow) return endOf(node.items.at(-1));
  return isNode(node) ? (node.range?.[1] ?? 0) : 0;
}
