/** What a contact adds on the analyzer's side of its transition: a shunt C, and then a series R and L. */

import { angular } from "../lines/line.js";
import type { Arithmetic } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import { abs, complex, div, mul, ONE } from "../math/complex.js";
import type { SParameters } from "../network/two-port.js";
import type { KitSource, TruePoint } from "./source.js";

/** A transition behind one lumped element, whose impedance or admittance is `size` in units of the reference. */
function behindElement<T>(
  { add, sub, mul, div }: Arithmetic<T>,
  place: "series" | "shunt",
  size: T,
  { s11, s12, s21, s22 }: SParameters<T>,
): SParameters<T> {
  const through = div(complex(2), add(complex(2), size));
  const reflection = place === "series" ? sub(ONE, through) : sub(through, ONE);
  const loop = div(ONE, sub(ONE, mul(reflection, s11)));
  const passed = mul(through, loop);
  return {
    s11: add(reflection, mul(mul(through, passed), s11)),
    s12: mul(passed, s12),
    s21: mul(passed, s21),
    s22: add(s22, mul(mul(s12, s21), mul(reflection, loop))),
  };
}

export type ContactPart = "capacitance" | "inductance" | "resistance";

export interface ContactSource extends KitSource {
  /** Its key within `contact`. The same word names the kind of unit that it takes. */
  dimension: ContactPart;
  /** A larger sigma is refused. No real contact comes near this limit, but a number written without its unit exceeds it. */
  most: number;
}

const contactSource = (
  part: ContactPart,
  place: "series" | "shunt",
  sizes: Pick<ContactSource, "example" | "step" | "most">,
  perUnit: (point: TruePoint) => Complex,
): ContactSource => ({
  key: `contact.${part}`,
  label: `contact ${part}`,
  help: `The standard deviation of the ${place} ${part} that each contact adds.`,
  dimension: part,
  shape: "realNormal",
  scope: "measurement",
  ...sizes,
  wavesPerUnit: (point) => abs(perUnit(point)) / Math.SQRT2,
  onContact: ({ math, point, draw }, transition, contact) =>
    behindElement(math, place, math.mul(perUnit(point), draw(contact)), transition),
});

const jOmega = ({ frequency }: TruePoint): Complex => complex(0, angular(frequency));

/** From the analyzer inwards. */
export const CONTACT_SOURCES = [
  contactSource("capacitance", "shunt", { example: "0.3 fF", step: 1e-19, most: 1e-9 }, (point) =>
    mul(jOmega(point), point.reference),
  ),
  contactSource("inductance", "series", { example: "1 pH", step: 1e-16, most: 1e-6 }, (point) =>
    div(jOmega(point), point.reference),
  ),
  contactSource("resistance", "series", { example: "0.02 ohm", step: 1e-4, most: Infinity }, ({ reference }) =>
    div(ONE, reference),
  ),
];
