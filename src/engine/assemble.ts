/** Lays a program out in the kernels' memory, keeping few columns alive so that they stay in the cache. */
import { streamLanes } from "../math/random.js";
import { Column, OPERATIONS, type Program, SHAPES, type Stream, type Value } from "./program.js";
import { doublesAt, kernels, TILE, wordsAt } from "./wasm.js";

export interface Assembly {
  from: number;
  to: number;
  /** For each tallied output, the address of the instruction's word that points to its tally. */
  tallyWords: Map<Column, number>;
  /** Where the inputs and any kept outputs are. */
  addresses: Int32Array;
}

/** What happens to the outputs: they are tallied in one of two ways, or kept for the caller to read. */
export type Sink = "moments" | "quantiles" | "keep";

type Instruction = Pick<Column, "operation" | "operands">;

function storeStream({ seed, name, shape, size }: Stream): number {
  const address = kernels().allocate(80);
  const words = wordsAt(address, 20);
  streamLanes(seed, name).forEach((generator, lane) => {
    const { a, b, c, d } = generator.state();
    words[lane] = a;
    words[4 + lane] = b;
    words[8 + lane] = c;
    words[12 + lane] = d;
  });
  doublesAt(address + 64, 1)[0] = size;
  words[18] = SHAPES.indexOf(shape);
  return address;
}

/** How often each column is read on the way to the outputs. */
function countUses(columns: Column[], outputs: Set<Column>): Int32Array {
  const uses = new Int32Array(columns.length);
  for (const output of outputs) uses[output.id]++;
  for (let id = columns.length - 1; id >= 0; id--) {
    if (uses[id] === 0) continue;
    for (const operand of columns[id].operands) if (operand instanceof Column) uses[operand.id]++;
  }
  return uses;
}

/** Turns each sum or difference that is the only reader of a product into one instruction. Returns those, by column. */
function fuseProducts(columns: Column[], uses: Int32Array): (Instruction | undefined)[] {
  const isSpare = (value: Value): value is Column =>
    value instanceof Column && value.operation === OPERATIONS.mul && uses[value.id] === 1;
  return columns.map(({ id, operation, operands }) => {
    if ((operation !== OPERATIONS.add && operation !== OPERATIONS.sub) || uses[id] === 0) return undefined;
    const at = isSpare(operands[1]) ? 1 : 0;
    const product = operands[at];
    if (!isSpare(product)) return undefined;
    uses[product.id] = 0;
    const fused = operation === OPERATIONS.add ? OPERATIONS.mulAdd : at === 0 ? OPERATIONS.mulSub : OPERATIONS.subMul;
    return { operation: fused, operands: [product.operands[0], product.operands[1], operands[1 - at]] };
  });
}

/** Writes instructions straight into the kernels' memory. */
class Assembler {
  readonly addresses: Int32Array;
  readonly from: number;
  private readonly code: Int32Array;
  private length = 0;
  private readonly free: number[] = [];
  private readonly constants: number[] = [];
  private readonly constantWords: number[] = [];

  constructor(
    private readonly uses: Int32Array,
    mostWords: number,
  ) {
    this.addresses = new Int32Array(uses.length);
    this.code = new Int32Array(mostWords);
    this.from = kernels().allocate(4 * mostWords + 16);
  }

  /** Returns the address of the instruction's target word. */
  private begin(operation: number, operands: number, target: number): number {
    this.code[this.length++] = operation;
    this.code[this.length++] = operands;
    this.code[this.length++] = target;
    return this.from + 4 * (this.length - 1);
  }

  private read(operand: Value): void {
    if (operand instanceof Column) {
      this.code[this.length++] = this.addresses[operand.id];
      if (--this.uses[operand.id] === 0 && operand.operation !== OPERATIONS.input)
        this.free.push(this.addresses[operand.id]);
    } else {
      this.constantWords.push(this.length++);
      this.constants.push(operand.re, operand.re, operand.im, operand.im);
    }
  }

  compute({ id, stream }: Column, { operation, operands }: Instruction): void {
    const target = this.length + 2;
    this.begin(operation, stream ? 1 : operands.length, 0);
    if (stream) this.code[this.length++] = storeStream(stream);
    for (const operand of operands) this.read(operand);
    // Every kernel reads a trial before it writes it, so the target may be a column that ends here.
    this.addresses[id] = this.free.pop() ?? kernels().allocate(TILE * 16);
    this.code[target] = this.addresses[id];
  }

  tally(column: Column, operation: number): number {
    const word = this.begin(operation, 1, 0);
    this.read(column);
    return word;
  }

  /** Returns where the code ends. */
  finish(): number {
    const pool = kernels().allocate(this.constants.length * 8);
    for (const [index, word] of this.constantWords.entries()) this.code[word] = pool + 32 * index + 1;
    doublesAt(pool, this.constants.length).set(this.constants);
    wordsAt(this.from, this.code.length).set(this.code);
    return this.from + 4 * this.length;
  }
}

/** Replaces whatever program this thread held before. */
export function assemble({ columns }: Program, outputs: Set<Column>, sink: Sink): Assembly {
  kernels().release(0);
  const uses = countUses(columns, outputs);
  const fused = fuseProducts(columns, uses);
  const assembler = new Assembler(
    uses,
    4 * outputs.size + columns.reduce((words, { operands }) => words + 4 + operands.length, 0),
  );
  const tallied = new Uint8Array(columns.length);
  if (sink !== "keep") for (const { id } of outputs) tallied[id] = 1;
  const tallyWords = new Map<Column, number>();
  for (const column of columns) {
    if (column.operation === OPERATIONS.input) assembler.addresses[column.id] = kernels().allocate(TILE * 16);
    else if (uses[column.id] > 0) assembler.compute(column, fused[column.id] ?? column);
    if (sink !== "keep" && tallied[column.id]) tallyWords.set(column, assembler.tally(column, OPERATIONS[sink]));
  }
  return { from: assembler.from, to: assembler.finish(), tallyWords, addresses: assembler.addresses };
}
