/** A cross-section's fields, once for all frequencies and for any substrate and metal. */

import { largest, remembered } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { add, complex, div, mul, ONE, scale, sqrt, sub } from "../../math/complex.js";
import type { CrossSection, Layer } from "./cross-section.js";
import { sizeOf } from "./cross-section.js";
import { Elements } from "./elements.js";
import { meshOf } from "./mesh.js";
import type { Energy } from "./reduction.js";
import { energyAt, reduce } from "./reduction.js";

/** Solutions are a few hundred numbers each, and this many serve the largest sweep. */
const MAX_CACHED_SOLUTIONS = 30_000;
const solved = new Map<string, unknown>();

function solvedOnce<T>(problem: unknown, solve: () => T): T {
  if (solved.size >= MAX_CACHED_SOLUTIONS) solved.clear();
  return remembered(solved, JSON.stringify(problem), solve) as T;
}

const within = (at: number, [from, to]: [number, number]): boolean => at > from && at < to;

/** The potential is 1 on the strip and 0 on the other conductors. */
function electrostatic(section: CrossSection, centre: number, probes: number[]): Energy {
  const elements = new Elements(meshOf(section));
  const layerAt = (y: number): Layer =>
    section.layers.find((layer) => within(y, layer.y)) ?? { y: [y, y], permittivity: 1 };
  const offset = elements.indicator(section.conductors.slice(0, 1));
  return reduce({
    elements,
    fixed: { matrix: elements.assemble("gradient", (_, y) => layerAt(y).permittivity ?? 0), offset },
    varying: { matrix: elements.assemble("gradient", (_, y) => Number(layerAt(y).permittivity === undefined)), offset },
    held: elements.indicator(section.conductors),
    centre,
    probes: probes.map((p) => ({ p, beside: 0 })),
  });
}

/** A typical substrate's permittivity, about which an uninsulated one is expanded. */
const USUAL_PERMITTIVITY = 4;
/**
 * Above some permittivity the capacitance levels off. At this multiple of that permittivity, the substrate behaves as a
 * conductor.
 */
const CONDUCTOR_PERMITTIVITY_FACTOR = 100;

/** C/ε0 of the whole line, for the substrate's complex relative permittivity. */
export function capacitanceOf(section: CrossSection): (permittivity: Complex) => Complex {
  const energy = solvedOnce(["shunt", section], () => {
    const insulator = section.layers.find(({ permittivity }) => permittivity !== undefined);
    const substrate = section.layers.find(({ permittivity }) => permittivity === undefined) as Layer;
    if (!insulator)
      return electrostatic(section, USUAL_PERMITTIVITY, [1, CONDUCTOR_PERMITTIVITY_FACTOR * USUAL_PERMITTIVITY ** 2]);
    const span = largest(section.conductors.filter(({ role }) => role !== "plane").map(({ x }) => x[1]));
    const matching = Math.max(USUAL_PERMITTIVITY, ((insulator.permittivity ?? 1) * span) / sizeOf(insulator.y));
    const conducting = CONDUCTOR_PERMITTIVITY_FACTOR * matching * Math.max(1, span / sizeOf(substrate.y));
    // No current passes the insulator, so C must level off.
    return { ...electrostatic(section, Math.sqrt(matching), [1, conducting]), slope: 0 };
  });
  return (permittivity) => scale(energyAt(energy, permittivity), 2);
}

/** C/ε0 with air for every dielectric. The inductance outside the metal is μ0 over it. */
export const airCapacitanceOf = ({ conductors }: CrossSection): number =>
  solvedOnce(["air", conductors], () => 2 * electrostatic({ conductors, layers: [] }, 1, []).constant);

/** The vector potential obeys ∇²A = p·(A − A₀) in the metal, with p = jωμ0/ρ and A₀ = 1 on the strip. Then L = μ0/E. */
function magnetostatic({ conductors }: CrossSection): { energy: Energy; highest: number } {
  const section = { conductors, layers: [] };
  const elements = new Elements(meshOf(section));
  const inMetal = (x: number, y: number): number =>
    Number(conductors.some((one) => within(x, one.x) && within(y, one.y)));
  const zeros = new Float64Array(elements.size);
  // Current starts to crowd once the skin depth passes the geometric mean of a conductor's two sizes.
  const lowest = 1 / largest(conductors.map(({ x, y }) => sizeOf(x) * sizeOf(y)));
  const highest = elements.mesh.skin ** -2;
  const energy = reduce({
    elements,
    fixed: { matrix: elements.assemble("gradient", () => 1), offset: elements.indicator(conductors.slice(0, 1)) },
    varying: { matrix: elements.assemble("value", inMetal), offset: zeros },
    held: zeros,
    centre: Math.sqrt(lowest * highest),
    probes: [
      { p: lowest / 10, beside: 0 },
      { p: highest, beside: airCapacitanceOf(section) / 2 },
    ],
  });
  // At DC the field penetrates the metal freely, so the constant term of E is 0.
  return { energy: { ...energy, constant: 0, slope: Math.max(0, energy.slope) }, highest };
}

/**
 * The metal's internal impedance per metre divided by its resistivity, for p = jωμ0/ρ. Once the skin depth is thinner
 * than the mesh resolves, the impedance must grow as √p. So the solution is evaluated at p/(1 + p/p_max), and a causal
 * square-root factor supplies the remaining growth.
 */
export function internalImpedanceOf(section: CrossSection): (p: Complex) => Complex {
  const { energy, highest } = solvedOnce(["series", section.conductors], () => magnetostatic(section));
  const outside = complex(1 / airCapacitanceOf(section));
  return (p) => {
    const excess = add(ONE, scale(p, 1 / highest));
    const limitedP = div(p, excess);
    return mul(mul(limitedP, sqrt(excess)), sub(div(complex(0.5), energyAt(energy, limitedP)), outside));
  };
}
