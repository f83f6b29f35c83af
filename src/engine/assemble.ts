/**
 * Translates a recorded program into instructions in the kernels' memory. Columns are reused as soon as they are no
 * longer needed, so that they stay in the processor's cache.
 */
import { remembered } from "../base/lists.js";
import { streamLanes } from "../math/random.js";
import { OPERATIONS, type Program, SHAPES, type Stream } from "./program.js";
import type { Operand, Tape } from "./tape.js";
import { doublesAt, kernels, TILE, wordsAt } from "./wasm.js";

export interface Assembly {
  from: number;
  to: number;
  /** For each tallied column, the address of the instruction's word that points to its tally. */
  tallyWords: Map<number, number>;
  /** Where the inputs and any kept outputs are. */
  addresses: Int32Array;
}

/** What happens to an output: it is tallied in one of two ways, or kept for the caller to read. */
export type Sink = "moments" | "quantiles" | "keep";

/**
 * Generator states are cached, because seeding takes longer than a thousand draws and a search uses the same streams
 * many times.
 */
const seededStates = new Map<string, number[]>();
const MAX_CACHED_STREAMS = 20_000;

/** The initial states of a stream's four generators, interleaved for SIMD. */
function statesOf(seed: number, name: string): number[] {
  if (seededStates.size >= MAX_CACHED_STREAMS) seededStates.clear();
  return remembered(seededStates, `${seed}/${name}`, () => {
    const states = streamLanes(seed, name).map((generator) => generator.state());
    return (["a", "b", "c", "d"] as const).flatMap((word) => states.map((state) => state[word]));
  });
}

function storeStream({ seed, name, shape, size }: Stream): number {
  const address = kernels().allocate(80);
  const words = wordsAt(address, 20);
  words.set(statesOf(seed, name));
  doublesAt(address + 64, 1)[0] = size;
  words[18] = SHAPES.indexOf(shape);
  return address;
}

/** How often each column is read on the way to the outputs. */
function countUses({ length, starts, operands }: Tape, outputs: Iterable<number>): Int32Array {
  const uses = new Int32Array(length);
  for (const output of outputs) uses[output]++;
  for (let column = length - 1; column >= 0; column--) {
    if (uses[column] === 0) continue;
    for (let at = starts[column]; at < starts[column + 1]; at++) if (operands[at] >= 0) uses[operands[at]]++;
  }
  return uses;
}

/**
 * Each sum or difference that is the only reader of a product becomes one instruction with it. Returns, by column,
 * which operand that product is, counted from 1.
 */
function fuseProducts({ length, operations, starts, operands }: Tape, uses: Int32Array): Uint8Array {
  const fused = new Uint8Array(length);
  const isSingleUseProduct = (operand: Operand): boolean =>
    operand >= 0 && operations[operand] === OPERATIONS.mul && uses[operand] === 1;
  for (let column = 0; column < length; column++) {
    if ((operations[column] !== OPERATIONS.add && operations[column] !== OPERATIONS.sub) || uses[column] === 0)
      continue;
    const first = starts[column];
    fused[column] = isSingleUseProduct(operands[first + 1]) ? 2 : isSingleUseProduct(operands[first]) ? 1 : 0;
    if (fused[column] > 0) uses[operands[first + fused[column] - 1]] = 0;
  }
  return fused;
}

/** An instruction has three words before its operands, and a draw one more for its stream. */
const WORDS_PER_INSTRUCTION = 4;

/** Writes instructions straight into the kernels' memory. */
class Assembler {
  readonly addresses: Int32Array;
  readonly from: number;
  private code: Int32Array;
  private length = 0;
  private readonly free: number[] = [];
  private readonly pool: number;

  constructor(
    private readonly tape: Tape,
    private readonly uses: Int32Array,
    outputs: number,
  ) {
    const words = WORDS_PER_INSTRUCTION * (tape.length + outputs) + tape.starts[tape.length];
    this.addresses = new Int32Array(tape.length);
    this.from = kernels().allocate(4 * words + 64);
    this.pool = kernels().allocate(32 * tape.constantCount);
    this.code = wordsAt(this.from, words);
    const pairs = doublesAt(this.pool, 4 * tape.constantCount);
    for (let at = 0; at < pairs.length; at++) pairs[at] = tape.constants[at >> 1];
  }

  /** Allocating can move the memory, so the view of the code is taken again. */
  private allocated(allocate: () => number): number {
    const words = this.code.length;
    const address = allocate();
    if (this.code.length === 0) this.code = wordsAt(this.from, words);
    return address;
  }

  newColumn(): number {
    return this.allocated(() => kernels().allocate(TILE * 16));
  }

  /** Returns the place of the instruction's target word. */
  private begin(operation: number, operands: number): number {
    this.code[this.length++] = operation;
    this.code[this.length++] = operands;
    return this.length++;
  }

  private read(operand: Operand): void {
    this.code[this.length++] = operand >= 0 ? this.addresses[operand] : this.pool + 32 * ~operand + 1;
    if (operand >= 0 && --this.uses[operand] === 0 && this.tape.operations[operand] !== OPERATIONS.input)
      this.free.push(this.addresses[operand]);
  }

  private end(column: number, target: number): void {
    // Every kernel reads a trial before it writes it, so the result may overwrite an operand that is not needed again.
    this.addresses[column] = this.free.pop() ?? this.newColumn();
    this.code[target] = this.addresses[column];
  }

  compute(column: number): void {
    const { operations, starts, operands } = this.tape;
    const target = this.begin(operations[column], starts[column + 1] - starts[column]);
    for (let at = starts[column]; at < starts[column + 1]; at++) this.read(operands[at]);
    this.end(column, target);
  }

  /** `place` is that of the product among the operands. */
  computeFused(column: number, place: number): void {
    const { operations, starts, operands } = this.tape;
    const isSum = operations[column] === OPERATIONS.add;
    const target = this.begin(isSum ? OPERATIONS.mulAdd : place === 0 ? OPERATIONS.mulSub : OPERATIONS.subMul, 3);
    const factors = starts[operands[starts[column] + place]];
    this.read(operands[factors]);
    this.read(operands[factors + 1]);
    this.read(operands[starts[column] + 1 - place]);
    this.end(column, target);
  }

  draw(column: number, stream: Stream): void {
    const [target, address] = [this.begin(OPERATIONS.draw, 1), this.allocated(() => storeStream(stream))];
    this.code[this.length++] = address;
    this.end(column, target);
  }

  /** Returns the address of the word that is to point to the tally. */
  tally(column: number, operation: number): number {
    const target = this.begin(operation, 1);
    this.read(column);
    return this.from + 4 * target;
  }

  get to(): number {
    return this.from + 4 * this.length;
  }
}

/** Replaces whatever program this thread held before. `outputs` are by column. */
export function assemble({ tape, streams }: Program, outputs: Map<number, Sink>): Assembly {
  kernels().release(0);
  const uses = countUses(tape, outputs.keys());
  const fused = fuseProducts(tape, uses);
  const assembler = new Assembler(tape, uses, outputs.size);
  const tallied = new Uint8Array(tape.length);
  for (const [column, sink] of outputs) if (sink !== "keep") tallied[column] = OPERATIONS[sink];
  const tallyWords = new Map<number, number>();
  for (let column = 0; column < tape.length; column++) {
    const operation = tape.operations[column];
    if (operation === OPERATIONS.input) assembler.addresses[column] = assembler.newColumn();
    else if (uses[column] === 0) continue;
    else if (operation === OPERATIONS.draw) assembler.draw(column, streams.get(column) as Stream);
    else if (fused[column] > 0) assembler.computeFused(column, fused[column] - 1);
    else assembler.compute(column);
    if (tallied[column] > 0) tallyWords.set(column, assembler.tally(column, tallied[column]));
  }
  return { from: assembler.from, to: assembler.to, tallyWords, addresses: assembler.addresses };
}
