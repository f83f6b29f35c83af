/** The 97.5 % point of the standard normal distribution. */
export const NORMAL_95 = 1.959963984540054;
/** 95 % of two independent standard normal numbers lie within this radius. */
export const NORMAL_95_IN_A_PLANE = Math.sqrt(-2 * Math.log(0.05));

/** P(|t| ≤ x) for a whole number of degrees of freedom, by the finite series in θ = atan(x/√ν). */
function studentCoverage(x: number, freedom: number): number {
  const theta = Math.atan(x / Math.sqrt(freedom));
  const odd = freedom % 2;
  let [series, term] = [0, odd ? Math.cos(theta) : 1];
  for (let power = odd; power <= freedom - 2; power += 2) {
    series += term;
    term *= (Math.cos(theta) ** 2 * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (theta + Math.sin(theta) * series) : Math.sin(theta) * series;
}

/** The 97.5 % point of Student's t. */
export function student95(freedom: number): number {
  let [low, high] = [NORMAL_95, 13];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (studentCoverage(middle, freedom) < 0.95) low = middle;
    else high = middle;
  }
  return low;
}

/** With the uncertainty rounded to `digits` digits as c·10^k, the tolerance ½·10^k. After JCGM 101, 7.9.2. */
export function numericalTolerance(uncertainty: number, digits: number): number {
  if (uncertainty === 0) return 0;
  // What rounds up to 10 is in the next decade.
  const exponent = Math.floor(Math.log10(uncertainty / (1 - 10 ** -digits / 2)));
  return 10 ** (exponent - digits + 1) / 2;
}

/** With fewer trials, each end of a 95 % interval rests on one or two of them and comes out too narrow. */
export const MIN_TRIALS = 100;
