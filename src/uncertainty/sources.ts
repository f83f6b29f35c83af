/**
 * The independent sources that uncertain values are written in. A source is allocated from a list, by name, and is then
 * used only through its handle. So no two files need to agree on where its slopes lie.
 */

import { indices } from "../base/lists.js";
import type { Complex } from "../math/complex.js";
import { ZERO } from "../math/complex.js";
import type { Uncertain } from "./uncertain.js";
import { bothParts, slopeOf, uncertain } from "./uncertain.js";

/** One source of unit variance, or several that were allocated together. */
export class SourceHandle {
  constructor(
    /** The index of the first of the sources. Only a hot loop that writes slopes itself should need it. */
    readonly first: number,
    readonly count: number,
  ) {}

  /** An error about `value` that has one slope for each of these sources. */
  error(slopes: Complex[], value = ZERO): Uncertain {
    if (slopes.length !== this.count)
      throw new RangeError(`${slopes.length} slopes were given for ${this.count} sources`);
    return uncertain(value, this.first, slopes);
  }

  /** An error about `value` that has this sigma in its real and in its imaginary part. It needs a complex source. */
  complexError(sigma: number, value = ZERO): Uncertain {
    return this.error(bothParts(sigma), value);
  }

  /** The slope of a quantity with each of these sources. */
  slopesOf(quantity: Uncertain): Complex[] {
    return indices(this.count).map((at) => slopeOf(quantity, this.first + at));
  }
}

/** Allocates sources one after another, and keeps the name of each for the budget. */
export class SourceList<Name> {
  /** One name for each source of this list. */
  readonly names: Name[] = [];

  /** `first` leaves room for the sources of another list, which this list continues. */
  constructor(private readonly first = 0) {}

  real(name: Name): SourceHandle {
    return this.several(name, 1);
  }

  /** A complex error takes two sources, one for each of its parts. */
  complex(name: Name): SourceHandle {
    return this.several(name, 2);
  }

  several(name: Name, count: number): SourceHandle {
    return this.each(indices(count).map(() => name));
  }

  each(names: readonly Name[]): SourceHandle {
    const handle = new SourceHandle(this.first + this.names.length, names.length);
    this.names.push(...names);
    return handle;
  }
}
