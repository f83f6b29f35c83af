/**
 * Model order reduction: the minimum energy of a field for every value of one parameter p, from a single factorization.
 *
 * E(p) is the minimum over v of (a + v)ᵀA(a + v) + p·(b + v)ᵀB(b + v). The Lanczos process about one p gives it as a
 * sum of poles with positive residues, so a line model built from it is passive and causal.
 */

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Complex } from "../../math/complex.js";
import { complex } from "../../math/complex.js";
import { dot } from "../../math/least-squares.js";
import { Cholesky } from "./cholesky.js";
import type { Elements, MeshStencil } from "./elements.js";

/** E(p) = constant + slope·p + Σ residue·p/(p + pole). */
export interface Energy {
  constant: number;
  slope: number;
  terms: { residue: number; pole: number }[];
}

export function energyAt({ constant, slope, terms }: Energy, p: Complex): Complex {
  let [re, im] = [constant + slope * p.re, slope * p.im];
  for (const { residue, pole } of terms) {
    const weight = residue / ((p.re + pole) ** 2 + p.im ** 2);
    re += weight * (p.re * (p.re + pole) + p.im ** 2);
    im += weight * p.im * pole;
  }
  return complex(re, im);
}

export interface FieldProblem {
  elements: Elements;
  /** A and a, then B and b. */
  fixed: { matrix: MeshStencil; offset: Float64Array };
  varying: { matrix: MeshStencil; offset: Float64Array };
  /** Nonzero at the nodes where v is fixed at 0. */
  held: Float64Array;
  /** The p about which to expand. */
  centre: number;
  /** The values of p at which E must converge. The change of E is measured relative to E − `beside`. */
  probes: { p: number; beside: number }[];
}

/**
 * The iteration ends when its steps change E by less than this fraction at every probe. The remaining error is then
 * under 1e-4.
 */
const CONVERGENCE_TOLERANCE = 2e-6;
/** Far more than the widest allowed geometry takes. */
const MAX_STEPS = 400;
/** A pole that carries less of the energy than this is rounding error, and is dropped. */
const NEGLIGIBLE_WEIGHT = 1e-14;

function addTo(target: Float64Array, factor: number, other: Float64Array): Float64Array {
  for (let at = 0; at < target.length; at++) target[at] += factor * other[at];
  return target;
}

const scaled = (vector: Float64Array, factor: number): Float64Array =>
  addTo(new Float64Array(vector.length), factor, vector);

/** The field at the centre: its energy, dE/dp, and the force with which a change of p disturbs it. */
function solveCentre({ elements, fixed, varying, held, centre }: FieldProblem): {
  factor: Cholesky;
  energy: number;
  slope: number;
  force: Float64Array;
} {
  const factor = new Cholesky(elements, addTo(scaled(varying.matrix, centre), 1, fixed.matrix), held);
  const [pullA, pullB] = [fixed, varying].map(({ matrix, offset }) => elements.times(matrix, offset));
  const change = factor.solve(addTo(scaled(pullB, -centre), -1, pullA));
  const [a, b] = [fixed, varying].map(({ offset }) => addTo(scaled(offset, 1), 1, change));
  const force = elements.times(varying.matrix, b);
  const slope = dot(b, force);
  return { factor, energy: dot(a, elements.times(fixed.matrix, a)) + centre * slope, slope, force };
}

/** With Δ = p − centre and the tridiagonal T, E = energy + Δ·slope − Δ²·weight·[(1 + ΔT)⁻¹]₁₁. */
function lanczos(
  { elements, varying, centre, probes }: FieldProblem,
  { factor, energy, slope, force }: ReturnType<typeof solveCentre>,
): { weight: number; diagonal: number[]; beside: number[] } {
  const [basis, forces]: Float64Array[][] = [[], []];
  const [diagonal, norms]: number[][] = [[], []];
  // Each probe is updated by a separate continued fraction.
  const probeStates = probes.map(({ p, beside }) => ({
    shift: p - centre,
    left: energy + (p - centre) * slope - beside,
    pivot: 1,
    carried: 1,
  }));
  for (let [residual, convergedSteps] = [force, 0]; convergedSteps < 3 && diagonal.length < MAX_STEPS; ) {
    const response = factor.solve(residual);
    const norm = Math.sqrt(dot(response, residual));
    if (!(norm > NEGLIGIBLE_WEIGHT / centre)) break;
    const direction = scaled(response, 1 / norm);
    basis.push(direction);
    forces.push(scaled(residual, 1 / norm));
    residual = elements.times(varying.matrix, direction);
    const entry = dot(direction, residual);
    // Orthogonalize against the newest directions first. They have the largest components, so this order loses the
    // least precision.
    for (let at = basis.length - 1; at >= 0; at--) addTo(residual, -dot(basis[at], residual), forces[at]);
    convergedSteps++;
    for (const probe of probeStates) {
      const coupling = probe.shift * norm;
      probe.carried *= coupling / probe.pivot;
      probe.pivot = 1 + probe.shift * entry - (diagonal.length > 0 ? coupling ** 2 / probe.pivot : 0);
      const change = probe.carried ** 2 / probe.pivot;
      probe.left -= change;
      if (Math.abs(change) > CONVERGENCE_TOLERANCE * Math.abs(probe.left)) convergedSteps = 0;
    }
    diagonal.push(entry);
    norms.push(norm);
  }
  return { weight: (norms[0] ?? 0) ** 2, diagonal, beside: norms.slice(1) };
}

/** Without probes, the result holds at the centre alone. */
export function reduce(problem: FieldProblem): Energy {
  const [{ centre }, start] = [problem, solveCentre(problem)];
  const { weight, diagonal, beside } =
    problem.probes.length > 0 ? lanczos(problem, start) : { weight: 0, diagonal: [], beside: [] };
  const found: Energy = { constant: start.energy, slope: start.slope, terms: [] };
  if (diagonal.length > 0) {
    const tridiagonal = Matrix.diag(diagonal);
    for (const [at, entry] of beside.entries()) tridiagonal.set(at, at + 1, entry).set(at + 1, at, entry);
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(tridiagonal, { assumeSymmetric: true });
    for (const [at, value] of realEigenvalues.entries()) {
      const [part, pole] = [weight * eigenvectorMatrix.get(0, at) ** 2, 1 / value - centre];
      if (!(pole > 0 && part / value ** 2 > NEGLIGIBLE_WEIGHT * start.energy)) continue;
      const residue = part / (value ** 3 * pole);
      found.terms.push({ residue, pole });
      found.slope -= part / value;
      found.constant -= residue * centre * value;
    }
  }
  return { ...found, constant: found.constant - found.slope * centre };
}
