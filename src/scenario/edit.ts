/** Changes one value in a file's text, and leaves its comments, layout and units as they are. */

import { isAlias, isCollection, isScalar, stringify } from "yaml";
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

  const { node, whole } = findNode(document, path);
  if (
    whole &&
    isScalar(node) &&
    node.range &&
    node.range[1] > node.range[0] &&
    (typeof value !== "object" || Array.isArray(value))
  ) {
    // Written as an entry of a list in brackets, it is quoted well enough for any place.
    const written = stringify([value], { collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0 })
      .trim()
      .slice(1, -1);
    return text.slice(0, node.range[0]) + written + text.slice(node.range[1]);
  }
  const edited = document.clone();
  if (value === null) edited.deleteIn(path);
  else {
    const replacement = edited.createNode(value, { flow: path.length > 1 });
    if (whole && node) Object.assign(replacement, { comment: node.comment, commentBefore: node.commentBefore });
    edited.setIn(path, replacement);
  }
  return edited.toString({ lineWidth: 0 });
}
