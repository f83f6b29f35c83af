/** A line's ladder as a SPICE subcircuit of resistors, inductors and capacitors. */

import { indices } from "../base/lists.js";
import { asciiLine } from "../base/text.js";
import type { LineLadder, SizedTerm } from "../lines/line-ladder.js";

type CircuitElement = [kind: "R" | "L" | "C", value: number];

/** Elements in parallel, for a stretch of line. */
function seriesParts(term: SizedTerm, stretch: number): CircuitElement[] {
  const size = term.size * stretch;
  if (term.kind === "constant") return [["R", size]];
  if (term.kind === "reactive") return [["L", size]];
  if (term.kind === "relaxing")
    return [
      ["L", size],
      ["R", size * term.omega],
    ];
  return [
    ["L", size],
    ["R", size * term.omega * term.q],
    ["C", 1 / (size * term.omega ** 2)],
  ];
}

/**
 * Elements in series: the dual of those. With the inductor next to the line, SPICE's matrix stays sparse, and a
 * transient runs a hundred times faster.
 */
const shuntParts = (term: SizedTerm, stretch: number): CircuitElement[] =>
  seriesParts(term, stretch)
    .map(([kind, value]): CircuitElement => (kind === "R" ? ["R", 1 / value] : [kind === "L" ? "C" : "L", value]))
    .reverse();

const LTSPICE_NOTE =
  "LTspice gives every inductor 1 milliohm unless told otherwise, which adds up over these sections. Switch that default off in its settings, under Hacks.";

export function writeSubcircuit(
  { series, shunt, length, sections }: LineLadder,
  name: string,
  comments: string[],
): string {
  const rows: string[] = [];
  let nodes = 0;
  const place = ([kind, value]: CircuitElement, from: string, to: string): void => {
    rows.push(`${kind}${rows.length + 1} ${from} ${to} ${value.toExponential(8)}`);
  };
  /** Connects the elements of each group in parallel, and the groups in series. Returns the last node. */
  const chain = (groups: CircuitElement[][], from: string, end?: string): string =>
    groups.reduce((node, parts, at) => {
      const next = (at === groups.length - 1 && end) || `n${++nodes}`;
      for (const part of parts) place(part, node, next);
      return next;
    }, from);
  const step = length / sections;
  const along = (stretch: number): CircuitElement[][] => series.map((term) => seriesParts(term, stretch));
  let node = "in";
  for (const section of indices(sections)) {
    node = chain(along(section === 0 ? step / 2 : step), node);
    for (const term of shunt)
      chain(
        shuntParts(term, step).map((part) => [part]),
        node,
        "ref",
      );
  }
  chain(along(step / 2), node, "out");
  const notes = [...comments, LTSPICE_NOTE].map((comment) => `* ${asciiLine(comment)}`);
  return [...notes, `.subckt ${name} in out ref`, ...rows, `.ends ${name}`, ""].join("\n");
}
