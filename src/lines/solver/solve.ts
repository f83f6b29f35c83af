/** A cross-section's fields, once for all frequencies and for any substrate and metal. */

import { largest, remembered } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { add, complex, div, mul, ONE, scale, sqrt, sub, total } from "../../math/complex.js";
import type { Box, CrossSection, Layer, Metal } from "./cross-section.js";
import { sizeOf } from "./cross-section.js";
import { Elements } from "./elements.js";
import type { Mesh } from "./mesh.js";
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
const isInAny = (boxes: Box[], x: number, y: number): boolean =>
  boxes.some((box) => within(x, box.x) && within(y, box.y));

const metalOf = ({ conductors, isOdd, undercut }: Metal): Metal => ({ conductors, isOdd, undercut });

/** The whole line's C over that of its right half. The halves are in parallel, and those of an odd pair in series. */
const halvesOf = ({ isOdd }: Metal): number => (isOdd ? 1 / 2 : 2);

/** Between the strips of an odd pair both potentials are 0. Otherwise the centre line is one of symmetry. */
const wallOf = ({ isOdd }: Metal, { y }: Mesh): Box[] => (isOdd ? [{ x: [0, 0], y: [y[0], y[y.length - 1]] }] : []);

/** The potential is 1 on the strip and 0 on the other conductors. `cover` is the permittivity of the section's cover. The result is a function of the substrate's permittivity: exact at `centre`, and converged out to each of `probes`. */
function electrostatic(section: CrossSection, cover: number, centre: number, probes: number[]): Energy {
  const elements = new Elements(meshOf(section));
  const layerAt = (x: number, y: number): Pick<Layer, "permittivity"> =>
    isInAny(section.cover ?? [], x, y)
      ? { permittivity: cover }
      : (section.layers.find((layer) => within(y, layer.y)) ?? { permittivity: 1 });
  const offset = elements.indicator(section.conductors.slice(0, 1));
  return reduce({
    elements,
    fixed: { matrix: elements.assemble("gradient", (x, y) => layerAt(x, y).permittivity ?? 0), offset },
    varying: {
      matrix: elements.assemble("gradient", (x, y) => Number(layerAt(x, y).permittivity === undefined)),
      offset,
    },
    held: elements.indicator([...section.conductors, ...wallOf(section, elements.mesh)]),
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

/** The energy of the right half for any substrate, under a cover of one real permittivity. */
const shuntEnergyOf = (section: CrossSection, cover: number): Energy =>
  solvedOnce(["shunt", section, cover], () => {
    const insulator = section.layers.find(({ permittivity }) => permittivity !== undefined);
    const substrate = section.layers.find(({ permittivity }) => permittivity === undefined) as Layer;
    if (!insulator)
      return electrostatic(section, cover, USUAL_PERMITTIVITY, [
        1,
        CONDUCTOR_PERMITTIVITY_FACTOR * USUAL_PERMITTIVITY ** 2,
      ]);
    const span = largest(section.conductors.filter(({ role }) => role !== "plane").map(({ x }) => x[1]));
    // With about this permittivity the substrate's capacitance equals the insulator's, and C turns from rising to level.
    const matching = Math.max(USUAL_PERMITTIVITY, ((insulator.permittivity ?? 1) * span) / sizeOf(insulator.y));
    const conducting = CONDUCTOR_PERMITTIVITY_FACTOR * matching * Math.max(1, span / sizeOf(substrate.y));
    // No current passes the insulator, so C must level off.
    return { ...electrostatic(section, cover, Math.sqrt(matching), [1, conducting]), slope: 0 };
  });

/**
 * C is nearly linear in a cover's permittivity, so it is solved at three powers of this ratio, and a parabola gives it
 * for the complex values around them. A fit that varies the permittivity then seldom needs another solution.
 */
const COVER_RATIO = 1.25;

/** C/ε0 of the whole line, for the complex relative permittivities of the substrate and of a cover near `usualCover`. */
export function capacitanceOf(section: CrossSection, usualCover = 1): (substrate: Complex, cover: Complex) => Complex {
  const nearest = Math.round(Math.log(usualCover) / Math.log(COVER_RATIO));
  const knots = section.cover ? [-1, 0, 1].map((step) => COVER_RATIO ** (nearest + step)) : [1];
  const energies = knots.map((knot) => shuntEnergyOf(section, knot));
  const lagrangeWeight = (knot: number, cover: Complex): Complex =>
    knots
      .filter((other) => other !== knot)
      .reduce((weight, other) => mul(weight, scale(sub(cover, complex(other)), 1 / (knot - other))), ONE);
  return (substrate, cover) =>
    scale(
      total(knots.map((knot, at) => mul(lagrangeWeight(knot, cover), energyAt(energies[at], substrate)))),
      halvesOf(section),
    );
}

/** C/ε0 with air for every dielectric. The inductance outside the metal is μ0 over it. */
export const airCapacitanceOf = (metal: Metal): number =>
  solvedOnce(
    ["air", metalOf(metal)],
    () => halvesOf(metal) * electrostatic({ ...metalOf(metal), layers: [] }, 1, 1, []).constant,
  );

/** The vector potential obeys ∇²A = p·(A − A₀) in the metal, with p = jωμ0/ρ and A₀ = 1 on the strip. Then L = μ0/E. */
function magnetostatic(metal: Metal): { energy: Energy; highest: number } {
  const { conductors } = metal;
  const elements = new Elements(meshOf({ ...metal, layers: [] }));
  const inMetal = (x: number, y: number): number => Number(isInAny(conductors, x, y));
  const zeros = new Float64Array(elements.size);
  // Current starts to crowd once the skin depth passes the geometric mean of a conductor's two sizes.
  const lowest = 1 / largest(conductors.map(({ x, y }) => sizeOf(x) * sizeOf(y)));
  const highest = elements.mesh.skin ** -2;
  const energy = reduce({
    elements,
    fixed: { matrix: elements.assemble("gradient", () => 1), offset: elements.indicator(conductors.slice(0, 1)) },
    varying: { matrix: elements.assemble("value", inMetal), offset: zeros },
    held: elements.indicator(wallOf(metal, elements.mesh)),
    centre: Math.sqrt(lowest * highest),
    probes: [
      { p: lowest / 10, beside: 0 },
      { p: highest, beside: airCapacitanceOf(metal) / halvesOf(metal) },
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
export function internalImpedanceOf(metal: Metal): (p: Complex) => Complex {
  const { energy, highest } = solvedOnce(["series", metalOf(metal)], () => magnetostatic(metalOf(metal)));
  const outside = complex(1 / airCapacitanceOf(metal));
  return (p) => {
    const excess = add(ONE, scale(p, 1 / highest));
    const limitedP = div(p, excess);
    return mul(
      mul(limitedP, sqrt(excess)),
      sub(div(complex(1 / halvesOf(metal)), energyAt(energy, limitedP)), outside),
    );
  };
}
