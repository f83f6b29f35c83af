/** A comment beside a value may have been worked out from it, and is then wrong once the value is changed. */

import { isCollection, isPair, isScalar, isSeq, parseDocument, visit } from "yaml";
import { oneLine } from "../base/text.js";

interface Commented {
  /** The value as it is written. */
  value: string;
  comment: string;
  /** Where the comment's own text starts. */
  at: number;
}

/** By their paths, the values that share their last line with a comment. A block in braces or brackets is one value. */
function commentedValues(text: string): Map<string, Commented> {
  const found = new Map<string, Commented>();
  visit(parseDocument(text), {
    Node(key, node, ancestors) {
      if (key === "key" || !node.range || !(isScalar(node) || (isCollection(node) && node.flow))) return undefined;
      const [start, end] = node.range;
      const [, gap, comment] = /^([ \t]+#[ \t]*)(.*)/.exec(text.slice(end)) ?? [];
      if (comment === undefined) return undefined;
      const path = [...ancestors, node].map((step, depth) => {
        const parent = ancestors[depth - 1];
        return isPair(step) ? String(step.key) : isSeq(parent) ? parent.items.indexOf(step) : "";
      });
      found.set(path.join("/"), { value: oneLine(text.slice(start, end)), comment, at: end + gap.length });
      return visit.SKIP;
    },
  });
  return found;
}

const MARK = /^written for .*?: /;

/**
 * The edited text, with each comment that holds a number marked with the value that it was written for, if that value
 * has changed since `saved`. A comment without a number, such as "the thru first", is taken to hold for any value.
 */
export function withStaleCommentsMarked(saved: string, edited: string): string {
  const before = commentedValues(saved);
  return [...commentedValues(edited)].toReversed().reduce((text, [path, { value, comment, at }]) => {
    const old = before.get(path);
    const isStale = old?.comment === comment && old.value !== value && /\d/.test(comment) && !MARK.test(comment);
    return isStale ? `${text.slice(0, at)}written for ${old.value}: ${text.slice(at)}` : text;
  }, edited);
}
