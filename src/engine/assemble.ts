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
  addresses: number[];
}

/** What happens to the outputs: they are tallied in one of two ways, or kept for the caller to read. */
export type Sink = "moments" | "quantiles" | "keep";

function storeStream({ seed, name, shape, size }: Stream): number {
  const address = kernels().allocate(80);
  const words = wordsAt(address, 20);
  streamLanes(seed, name).forEach((generator, lane) => {
    const { a, b, c, d } = generator.state();
    [words[lane], words[4 + lane], words[8 + lane], words[12 + lane]] = [a, b, c, d];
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

/** Turns each sum that is the only reader of a product into one instruction. Returns their operands. */
function fuseProducts(columns: Column[], uses: Int32Array): Map<Column, Value[]> {
  const fused = new Map<Column, Value[]>();
  for (const column of columns) {
    if (column.operation !== OPERATIONS.add || uses[column.id] === 0) continue;
    const at = column.operands.findLastIndex(
      (operand) => operand instanceof Column && operand.operation === OPERATIONS.mul && uses[operand.id] === 1,
    );
    if (at < 0) continue;
    const product = column.operands[at] as Column;
    uses[product.id] = 0;
    fused.set(column, [...product.operands, column.operands[1 - at]]);
  }
  return fused;
}

/** Replaces whatever program this thread held before. */
export function assemble({ columns }: Program, outputs: Set<Column>, sink: Sink): Assembly {
  const { allocate, release } = kernels();
  release(0);
  const uses = countUses(columns, outputs);
  const fused = fuseProducts(columns, uses);
  const addresses = new Array<number>(columns.length).fill(0);
  const [code, free, constants]: number[][] = [[], [], []];
  const constantWords: number[] = [];
  const tallyOffsets = new Map<Column, number>();
  const done = (column: Column): void => {
    if (--uses[column.id] === 0 && column.operation !== OPERATIONS.input) free.push(addresses[column.id]);
  };

  for (const column of columns) {
    const { id, operation, stream } = column;
    if (operation === OPERATIONS.input) addresses[id] = allocate(TILE * 16);
    else if (uses[id] > 0) {
      const operands = fused.get(column) ?? column.operands;
      // Every kernel reads a trial before it writes it, so the target may be a column that ends here.
      for (const operand of operands) if (operand instanceof Column) done(operand);
      addresses[id] = free.pop() ?? allocate(TILE * 16);
      code.push(fused.has(column) ? OPERATIONS.mulAdd : operation, stream ? 1 : operands.length, addresses[id]);
      if (stream) code.push(storeStream(stream));
      for (const operand of operands) {
        if (operand instanceof Column) code.push(addresses[operand.id]);
        else {
          constantWords.push(code.push(constants.length * 8 + 1) - 1);
          constants.push(operand.re, operand.re, operand.im, operand.im);
        }
      }
    }
    if (sink !== "keep" && outputs.has(column)) {
      tallyOffsets.set(column, code.push(OPERATIONS[sink], 1, 0, addresses[id]) - 2);
      done(column);
    }
  }

  const [pool, from] = [allocate(constants.length * 8), allocate(code.length * 4 + 16)];
  for (const word of constantWords) code[word] += pool;
  doublesAt(pool, constants.length).set(constants);
  wordsAt(from, code.length).set(code);
  const tallyWords = new Map([...tallyOffsets].map(([column, offset]) => [column, from + 4 * offset]));
  return { from, to: from + 4 * code.length, tallyWords, addresses };
}
