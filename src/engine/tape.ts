/**
 * A list of operations, kept in flat arrays. A study of a kit records millions of them, and as objects they would cost
 * more time in garbage collection than the trials take.
 */

/** The index of a column or, if negative, the bitwise complement of the index of a constant. */
export type Operand = number;

function doubled<A extends Int32Array | Float64Array>(old: A): A {
  const larger = new (old.constructor as new (length: number) => A)(2 * old.length);
  larger.set(old);
  return larger;
}

const NONE = -1;

export class Tape {
  length = 0;
  operations = new Int32Array(1024);
  /** A column's operands run from its start to the next one's. */
  starts = new Int32Array(1024);
  operands = new Int32Array(4096);
  /** Real and imaginary parts in turn. */
  constants = new Float64Array(1024);
  constantCount = 0;
  private operandCount = 0;
  /**
   * For each column, a linked list of the operations that have it as their most recent operand. `once` searches it for
   * a duplicate.
   */
  private firstReaders = new Int32Array(1024);
  private nextReaders = new Int32Array(1024);

  /** Adds an operand to the operation that comes next. */
  push(operand: Operand): void {
    if (this.operandCount === this.operands.length) this.operands = doubled(this.operands);
    this.operands[this.operandCount++] = operand;
  }

  pushConstant(re: number, im: number): void {
    if (2 * this.constantCount === this.constants.length) this.constants = doubled(this.constants);
    this.constants[2 * this.constantCount] = re;
    this.constants[2 * this.constantCount + 1] = im;
    this.push(~this.constantCount++);
  }

  /** Records an operation on the pushed operands, unless the same one is there already. Returns its column. */
  once(operation: number): number {
    const from = this.starts[this.length];
    let latest = NONE;
    for (let at = from; at < this.operandCount; at++) latest = Math.max(latest, this.operands[at]);
    for (
      let reader = latest < 0 ? NONE : this.firstReaders[latest];
      reader !== NONE;
      reader = this.nextReaders[reader]
    ) {
      if (this.operations[reader] !== operation || !this.hasOperandsOf(reader)) continue;
      while (this.operandCount > from) if (this.operands[--this.operandCount] < 0) this.constantCount--;
      return reader;
    }
    if (this.length + 2 > this.starts.length) this.grow();
    const column = this.length++;
    this.operations[column] = operation;
    this.starts[this.length] = this.operandCount;
    this.firstReaders[column] = NONE;
    if (latest >= 0) {
      this.nextReaders[column] = this.firstReaders[latest];
      this.firstReaders[latest] = column;
    }
    return column;
  }

  private hasOperandsOf(column: number): boolean {
    const { operands, constants, starts } = this;
    for (let at = starts[column], pushed = starts[this.length]; pushed < this.operandCount; at++, pushed++) {
      const a = operands[at];
      const b = operands[pushed];
      if (
        a >= 0 || b >= 0
          ? a !== b
          : constants[2 * ~a] !== constants[2 * ~b] || constants[2 * ~a + 1] !== constants[2 * ~b + 1]
      )
        return false;
    }
    return true;
  }

  private grow(): void {
    for (const list of ["operations", "starts", "firstReaders", "nextReaders"] as const)
      this[list] = doubled(this[list]);
  }
}
