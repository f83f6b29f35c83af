export interface Complex {
  readonly re: number;
  readonly im: number;
}

// Complex numbers are plain objects, but made by a dedicated constructor. As literals they would share V8's hidden
// class with every other { re, im }, intervals and settings included, which makes scalar formulas a third slower.
function Pair(this: { re: number; im: number }, re: number, im: number): void {
  this.re = re;
  this.im = im;
}
Pair.prototype = Object.prototype;
const PairOf = Pair as unknown as new (re: number, im: number) => Complex;

export const complex = (re: number, im = 0): Complex => new PairOf(re, im);
// The first instance decides how V8 stores the fields, so it must hold fractions and not small integers.
complex(0.5, 0.5);

export const ZERO = complex(0);
export const ONE = complex(1);
export const J = complex(0, 1);

export const polar = (size: number, angle: number): Complex => complex(size * Math.cos(angle), size * Math.sin(angle));
export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const mul = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (z: Complex, factor: number): Complex => complex(z.re * factor, z.im * factor);
export const square = (z: Complex): Complex => mul(z, z);
export const conj = (z: Complex): Complex => complex(z.re, -z.im);
export const absSquared = (z: Complex): number => z.re * z.re + z.im * z.im;
export const abs = (z: Complex): number => Math.sqrt(absSquared(z));
export const arg = (z: Complex): number => Math.atan2(z.im, z.re);
export const exp = (z: Complex): Complex => polar(Math.exp(z.re), z.im);
export const log = (z: Complex): Complex => complex(Math.log(absSquared(z)) / 2, arg(z));
export const sinh = (z: Complex): Complex =>
  complex(Math.sinh(z.re) * Math.cos(z.im), Math.cosh(z.re) * Math.sin(z.im));
export const total = (terms: Complex[]): Complex => terms.reduce(add, ZERO);
export const isFiniteComplex = (z: Complex): boolean => Number.isFinite(absSquared(z));
export const finiteOrNull = (z: Complex): Complex | null => (isFiniteComplex(z) ? z : null);

export function div(a: Complex, b: Complex): Complex {
  const norm = absSquared(b);
  return complex((a.re * b.re + a.im * b.im) / norm, (a.im * b.re - a.re * b.im) / norm);
}

/** The root with Re ≥ 0, in a form that does not cancel near either axis. */
export function sqrt(z: Complex): Complex {
  const larger = Math.sqrt((abs(z) + Math.abs(z.re)) / 2);
  if (larger === 0) return ZERO;
  const smaller = z.im / (2 * larger);
  return z.re >= 0 ? complex(larger, smaller) : complex(Math.abs(smaller), z.im < 0 ? -larger : larger);
}

/** An angle brought into [−π, π]. */
export const wrap = (angle: number): number => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

export const PARTS = ["re", "im"] as const;

/** How far two values are apart, over the size of their mean. */
export const relativeGap = (a?: Complex | null, b?: Complex | null): number | undefined =>
  a && b ? (2 * abs(sub(a, b))) / abs(add(a, b)) : undefined;
