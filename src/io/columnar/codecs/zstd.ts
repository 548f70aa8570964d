// Zstandard's frames and blocks (RFC 8878, section 3). The library fzstd trusts the lengths of a block's repeats,
// which only decoding reveals, so that one wrong bit can keep it busy for seconds.

import { Cursor } from '../cursor.js';
import { damaged } from '../damage.js';
import type { Huffman, States } from './entropy.js';
import { BackwardBits, decodeHuffman, nextState, onlyState, readHuffman, readStates, statesOf } from './entropy.js';
import { Output } from './output.js';

const MAGIC = 0xfd2fb528;
/** The magic numbers of frames that are to be skipped, without their last four bits. */
const SKIPPABLE = 0x184d2a5;
const MAX_BLOCK_BYTES = 1 << 17;
/** Four bytes can fill a block. */
export const ZSTD_RATIO = MAX_BLOCK_BYTES / 4;

const badBlock = (): never => damaged('a Zstandard block contradicts itself');
const times = (count: number, value: number): number[] => Array(count).fill(value);

/** A code of lengths: each symbol stands for a base, to which it adds so many bits. */
function lengthCode(shortest: number, bits: number[]): { bits: Uint8Array; bases: Int32Array } {
  const bases = new Int32Array(bits.length).fill(shortest);
  for (let symbol = 1; symbol < bits.length; symbol++) bases[symbol] = bases[symbol - 1] + (1 << bits[symbol - 1]);
  return { bits: Uint8Array.from(bits), bases };
}
const LONG_BITS = [7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const LITERAL_LENGTHS = lengthCode(0, [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, ...LONG_BITS]);
const MATCH_LENGTHS = lengthCode(3, [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, ...LONG_BITS]);

/** The codes of literal lengths, of offsets and of match lengths, in the order in which a block describes them. */
const CODES = [
  {
    maxLog: 9,
    symbolCount: 36,
    predefined: statesOf([4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)], 6),
  },
  { maxLog: 8, symbolCount: 32, predefined: statesOf([...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)], 5) },
  { maxLog: 9, symbolCount: 53, predefined: statesOf([1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)], 6) },
];

/** The compressed blocks of one frame, each of which may reuse the codes and offsets of those before it. */
class Blocks {
  private huffman: Huffman | undefined;
  private tables: States[] = [];
  private readonly offsets = Float64Array.of(1, 4, 8);

  constructor(private readonly output: Output) {}

  add(block: Uint8Array): void {
    const input = new Cursor(block, 'a Zstandard block');
    const literals = this.readLiterals(input);
    const head = input.byte();
    const count = head < 128 ? head : head < 255 ? ((head - 128) << 8) + input.byte() : 0x7f00 + input.unsigned(2);
    let used = 0;
    if (count > 0) {
      this.readTables(input);
      used = this.addSequences(new BackwardBits(input.take(input.left)), count, literals);
    }
    if (input.left > 0) badBlock();
    this.output.add(literals, used, literals.length - used);
  }

  private readLiterals(input: Cursor): Uint8Array {
    const head = input.byte();
    const [kind, format] = [head & 3, (head >> 2) & 3];
    if (kind < 2) {
      const length = format & 1 ? (head >> 4) + 16 * input.unsigned(format === 1 ? 1 : 2) : head >> 3;
      return kind === 0 ? input.take(length) : new Uint8Array(length).fill(input.byte());
    }
    const sizeBits = [10, 10, 14, 18][format];
    const sizes = (head >> 4) + 16 * input.unsigned((sizeBits - 2) / 4);
    const literals = new Uint8Array(sizes % 2 ** sizeBits);
    const packed = new Cursor(input.take(Math.floor(sizes / 2 ** sizeBits)), 'a Zstandard block');
    if (kind === 2) this.huffman = readHuffman(packed);
    // There is one stream or four, and the last has whatever the others leave.
    const lengths = format === 0 ? [] : [packed.unsigned(2), packed.unsigned(2), packed.unsigned(2)];
    const share = Math.ceil(literals.length / (lengths.length + 1));
    for (let at = 0; at <= lengths.length; at++) {
      const part = literals.subarray(at * share, (at + 1) * share);
      decodeHuffman(this.huffman ?? badBlock(), packed.take(lengths[at] ?? packed.left), part);
    }
    return literals;
  }

  private readTables(input: Cursor): void {
    const modes = input.byte();
    if (modes & 3) badBlock();
    this.tables = CODES.map(({ maxLog, symbolCount, predefined }, at) => {
      const mode = (modes >> (6 - 2 * at)) & 3;
      if (mode === 0) return predefined;
      if (mode === 2) return readStates(input, maxLog, symbolCount);
      if (mode === 3) return this.tables[at] ?? badBlock();
      const symbol = input.byte();
      return symbol < symbolCount ? onlyState(symbol) : badBlock();
    });
  }

  /** Values up to 3 choose among the last three offsets. */
  private offsetOf(value: number, hasLiterals: boolean): number {
    const { offsets } = this;
    const choice = value > 3 ? 3 : value - Number(hasLiterals);
    if (choice === 0) return offsets[0];
    const offset = value > 3 ? value - 3 : choice === 3 ? offsets[0] - 1 : offsets[choice];
    if (choice > 1) offsets[2] = offsets[1];
    offsets[1] = offsets[0];
    offsets[0] = offset;
    return offset;
  }

  /** Each sequence is some literals and then a repeat. Gives the number of literals that they took. */
  private addSequences(input: BackwardBits, count: number, literals: Uint8Array): number {
    const { output, tables } = this;
    const [literalTable, offsetTable, matchTable] = tables;
    let literalState = input.read(literalTable.log);
    let offsetState = input.read(offsetTable.log);
    let matchState = input.read(matchTable.log);
    let used = 0;
    for (let left = count; left > 0 && input.left >= 0; left--) {
      const offsetBits = offsetTable.symbols[offsetState];
      const matchSymbol = matchTable.symbols[matchState];
      const literalSymbol = literalTable.symbols[literalState];
      const offset =
        offsetBits <= 24
          ? (1 << offsetBits) + input.read(offsetBits)
          : 2 ** offsetBits + input.read(offsetBits - 16) * 2 ** 16 + input.read(16);
      const matchLength = MATCH_LENGTHS.bases[matchSymbol] + input.read(MATCH_LENGTHS.bits[matchSymbol]);
      const literalLength = LITERAL_LENGTHS.bases[literalSymbol] + input.read(LITERAL_LENGTHS.bits[literalSymbol]);
      if (left > 1) {
        literalState = nextState(literalTable, literalState, input);
        matchState = nextState(matchTable, matchState, input);
        offsetState = nextState(offsetTable, offsetState, input);
      }
      if (literalLength > literals.length - used) badBlock();
      output.add(literals, used, literalLength);
      used += literalLength;
      output.repeat(this.offsetOf(offset, literalLength > 0), matchLength);
    }
    return input.left === 0 ? used : badBlock();
  }
}

function addFrame(input: Cursor, output: Output): void {
  const flags = input.byte();
  const [hasWindow, hasChecksum] = [!(flags & 32), flags & 4];
  // All of the output is kept, so the size of the window does not matter.
  if (hasWindow) input.skip(1);
  if (flags & 8 || input.unsigned([0, 1, 2, 4][flags & 3]) !== 0) damaged('a Zstandard frame needs a dictionary');
  const sizeBytes = [hasWindow ? 0 : 1, 2, 4, 8][flags >> 6];
  const end = output.size + input.unsigned(sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  const blocks = new Blocks(output);
  for (let isLast = false; !isLast; ) {
    const head = input.unsigned(3);
    const [kind, length] = [(head >> 1) & 3, head >> 3];
    isLast = (head & 1) === 1;
    if (kind === 3 || length > MAX_BLOCK_BYTES) badBlock();
    if (kind === 0) output.add(input.bytes, input.skip(length), length);
    else if (kind === 1) output.add(new Uint8Array(length).fill(input.byte()), 0, length);
    else blocks.add(input.take(length));
  }
  if (sizeBytes > 0 && output.size !== end) damaged('a Zstandard frame is not of its stated size');
  if (hasChecksum) input.skip(4);
}

/** The contents of all frames, which may be at most `most` bytes. */
export function decodeZstd(bytes: Uint8Array, most: number): Uint8Array {
  const [input, output] = [new Cursor(bytes, 'a Zstandard frame'), new Output(most, bytes.length)];
  while (input.left > 0) {
    const magic = input.unsigned(4);
    if (magic === MAGIC) addFrame(input, output);
    else if (magic >>> 4 === SKIPPABLE) input.skip(input.unsigned(4));
    else damaged('a Zstandard frame lacks its mark');
  }
  return output.finish();
}
