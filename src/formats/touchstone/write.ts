import { asciiLine } from "../../base/text.js";
import type { Complex } from "../../math/complex.js";
import { USUAL_REFERENCE } from "../../network/conversion.js";
import type { NetworkPoint } from "./network.js";

/** `JSON.stringify` gives the same digits as `String`, which would keep each text in a cache that fills the heap. */
const digits = (value: number): string => (Number.isFinite(value) ? JSON.stringify(value) : String(value));
const pairs = (values: Complex[]): string => values.map(({ re, im }) => `${digits(re)} ${digits(im)}`).join("  ");

/**
 * Touchstone 1 with every digit. A reference that is complex, or that differs between ports or frequencies, goes
 * into Port Impedance comments, as field solvers write it.
 */
export function writeTouchstone(
  points: NetworkPoint[],
  comments: string[],
  ports: 1 | 2 = 2,
  resistance = points[0]?.references[0].re ?? USUAL_REFERENCE,
): string {
  const uniform = points.every(({ references }) => references.every(({ re, im }) => re === resistance && im === 0));
  const rows = points.flatMap(({ frequency, s, references }) => [
    `${frequency}  ${pairs(ports === 1 ? [s.s11] : [s.s11, s.s21, s.s12, s.s22])}`,
    ...(uniform ? [] : [`! Port Impedance ${pairs(references.slice(0, ports))}`]),
  ]);
  const notes = uniform ? comments : [...comments, "S-parameter uses the pseudo definition"];
  return [...notes.map((comment) => `! ${asciiLine(comment)}`), `# Hz S RI R ${resistance}`, ...rows, ""].join("\n");
}
