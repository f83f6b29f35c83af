/**
 * R + jωL of a quasi-TEM line as a smooth, passive and causal function: an inductance, a resistance, and conductors
 * R·√(1 + 2jf/fc) that pass into skin effect at different corners fc. No coefficient may be negative.
 *
 * Simulated lines are often given loss with no reactance to match, so a fit may also be allowed terms that are not causal.
 */
import type { Complex } from "../math/complex.js";
import { add, complex, div, ONE, sqrt, ZERO } from "../math/complex.js";
import { expand } from "../math/grid.js";
import { dot, gramOf, solveNonNegative } from "../math/least-squares.js";

export interface SeriesSample {
  frequency: number;
  series: Complex;
  /**
   * The relative uncertainty of `series`, in magnitude (re) and in phase (im). On a low-loss line these are the
   * relative uncertainties of Re Zo and Im Zo.
   */
  band: Complex;
}

/** With corner frequencies this closely spaced, the fit can approximate any corner between them. */
const CORNERS_PER_DECADE = 2;

function basisFor(lowest: number, highest: number, causal: boolean): ((frequency: number) => Complex)[] {
  const count = Math.min(16, Math.ceil(CORNERS_PER_DECADE * Math.log10((10 * highest) / lowest)) + 1);
  const corners = expand({ start: lowest / 10, stop: highest, points: count, spacing: "log" });
  return [
    (frequency) => complex(0, frequency / highest),
    () => ONE,
    (frequency) => sqrt(complex(0, frequency / highest)),
    ...(causal ? [] : [1 / 2, 1]).map((power) => (frequency: number) => complex((frequency / highest) ** power)),
    ...corners.map((corner) => (frequency: number) => sqrt(complex(1, (2 * frequency) / corner))),
  ];
}

/** A weighted fit to some samples, which can be made again for the same samples with errors added. */
export class SeriesFit {
  /** For each frequency wanted, each basis function's value. */
  private readonly wanted: { re: number[]; im: number[] }[];
  private readonly columns: Float64Array[];
  private readonly gram: number[][];

  constructor(
    private readonly samples: SeriesSample[],
    frequencies: number[],
    causal: boolean,
  ) {
    const basis = basisFor(samples[0].frequency, samples[samples.length - 1].frequency, causal);
    this.wanted = frequencies.map((frequency) => {
      const values = basis.map((term) => term(frequency));
      return { re: values.map(({ re }) => re), im: values.map(({ im }) => im) };
    });
    this.columns = basis.map((term) => this.weighted(({ frequency, series }) => div(term(frequency), series)));
    this.gram = gramOf(this.columns);
  }

  /** The fit at each wanted frequency, with each sample first moved by a fraction of itself. */
  values(error: (sample: number) => Complex = () => ZERO): Complex[] {
    const data = this.weighted((_, at) => add(ONE, error(at)));
    const coefficients = solveNonNegative(
      this.gram,
      this.columns.map((column) => dot(column, data)),
    );
    return this.wanted.map(({ re, im }) => complex(dot(re, coefficients), dot(im, coefficients)));
  }

  private weighted(relative: (sample: SeriesSample, at: number) => Complex): Float64Array {
    const rows = new Float64Array(2 * this.samples.length);
    for (const [at, sample] of this.samples.entries()) {
      const { re, im } = relative(sample, at);
      rows[2 * at] = re / sample.band.re;
      rows[2 * at + 1] = im / sample.band.im;
    }
    return rows;
  }
}
