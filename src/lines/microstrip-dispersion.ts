/** How a microstrip departs from its static values. `u` is width over height, and `fh` is in GHz·mm. */

export interface Microstrip {
  u: number;
  permittivity: number;
  fh: number;
}

const oneMinusExp = (x: number): number => -Math.expm1(-x);

/** One mode of a coupled pair. `g` is spacing over height. */
export interface PairMode {
  g: number;
  isOdd: boolean;
}

/** P7 of Kirschning and Jansen, 1984, (6). It is 1 for strips that are far apart. */
function evenModeFactor({ permittivity, fh }: Microstrip, g: number): number {
  const p6 = (0.334 * Math.exp(-3.3 * (permittivity / 15) ** 3) + 0.746) * Math.exp(-((fh / 18) ** 0.368));
  return 1 + 4.069 * p6 * g ** 0.479 * Math.exp(-1.347 * g ** 0.595 - 0.17 * g ** 2.5);
}

/** P15 of the same paper, (7). */
function oddModeFactor({ u, permittivity, fh }: Microstrip, g: number): number {
  const contrast = Math.max(0, permittivity - 1);
  const p8 = 0.7168 * (1 + 1.076 / (1 + 0.0576 * contrast));
  const p9 = p8 - 0.7913 * oneMinusExp((fh / 20) ** 1.424) * Math.atan(2.481 * (permittivity / 8) ** 0.946);
  const p10 = 0.242 * contrast ** 0.55;
  const p11 = -0.6366 * oneMinusExp(0.3401 * fh) * Math.atan(1.263 * (u / 3) ** 1.629);
  const p12 = p9 + (1 - p9) / (1 + 1.183 * u ** 1.376);
  const p13 = (1.695 * p10) / (0.414 + 1.605 * p10);
  const p14 = 0.8928 + 0.1072 * oneMinusExp(0.42 * (fh / 20) ** 3.215);
  return Math.abs(1 - (0.8928 * (1 + p11) * p12 * Math.exp(-p13 * g ** 1.092)) / p14);
}

/**
 * How far ε_eff has risen from its static value towards the substrate's permittivity, as a fraction. Kirschning and
 * Jansen, 1982: P/(1 + P).
 */
export function dispersionFraction(shape: Microstrip, pair?: PairMode): number {
  const { u, permittivity, fh } = shape;
  const p7 = pair && !pair.isOdd ? evenModeFactor(shape, pair.g) : 1;
  const p15 = pair?.isOdd ? oddModeFactor(shape, pair.g) : 1;
  const p1 = 0.27488 + (0.6315 + 0.525 / (1 + 0.0157 * fh) ** 20) * u - 0.065683 * Math.exp(-8.7513 * u);
  const p2 = 0.33622 * oneMinusExp(0.03442 * permittivity);
  const p3 = 0.0363 * Math.exp(-4.6 * u) * oneMinusExp((fh / 38.7) ** 4.97);
  const p4 = 1 + 2.751 * oneMinusExp((permittivity / 15.916) ** 8);
  return 1 - 1 / (1 + p1 * p2 * ((0.1844 * p7 + p3 * p4) * fh * p15) ** 1.5763);
}

/** Jansen and Kirschning's fit for Zo has a pole near an ε_eff of 1.02, so it is not used below this. */
const MIN_FITTED_EREFF = 1.2;

/** The power-current Zo over its static value, for a static and a dispersed ε_eff. Jansen and Kirschning, 1983. */
export function impedanceRise(
  { u, permittivity, fh }: Microstrip,
  staticEreff: number,
  dispersedEreff: number,
): number {
  const r4 = 0.016 + (0.0514 * permittivity) ** 4.524;
  const [r5, contrast, r11] = [(fh / 28.843) ** 12, (permittivity - 1) ** 6, (fh / 19.47) ** 6];
  const r7 = 1.206 - 0.3144 * Math.exp(-0.03891 * permittivity ** 1.4) * oneMinusExp(0.267 * u ** 7);
  const r8 =
    1 +
    1.275 *
      oneMinusExp(0.004625 * 4.766 * Math.exp(-3.228 * u ** 0.641) * permittivity ** 1.674 * (fh / 18.365) ** 2.745);
  const r9 =
    ((5.086 * r4) / (0.3838 + 0.386 * r4)) *
    (r5 / (1 + 1.2992 * r5)) *
    Math.exp(-22.2 * u ** 1.92) *
    (contrast / (1 + 10 * contrast));
  // biome-ignore lint/suspicious/noApproximativeNumericConstant: it is a fitted coefficient.
  const r15 = 0.707 * (0.00044 * permittivity ** 2.136 + 0.0184) * (fh / 12.3) ** 1.097;
  const r16 = 1 + 0.0503 * permittivity ** 2 * (r11 / (1 + 0.0962 * r11)) * oneMinusExp((u / 15) ** 6);
  const r17 = r7 * (1 - (1.1241 * Math.exp(-0.026 * fh ** 1.15656 - r15)) / ((1 + 0.00245 * u ** 2) * r16));
  const ratio = (0.9408 * dispersedEreff ** r8 - 0.9603) / ((0.9408 - r9) * staticEreff ** r8 - 0.9603);
  if (staticEreff >= MIN_FITTED_EREFF && ratio > 0) return ratio ** r17;
  // Hammerstad and Jensen's form.
  return staticEreff > 1 + 1e-6
    ? (Math.sqrt(staticEreff / dispersedEreff) * (dispersedEreff - 1)) / (staticEreff - 1)
    : 1;
}
