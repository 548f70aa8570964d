// The two entropy codes of Zstandard (RFC 8878, section 4): finite state entropy, and Huffman's.

import { Cursor, viewOf } from '../cursor.js';
import { damaged } from '../damage.js';

const badCode = (): never => damaged('a Zstandard block holds an impossible code');

const highestBit = (value: number): number => 31 - Math.clz32(value);

/** More bytes than one step of a decoder can read before the start of its stream. */
const MARGIN = 16;

/** A stream of bits that is read from its end. A decoder must stop once `left` is negative. */
export class BackwardBits {
  private readonly words: DataView;
  left: number;

  constructor(bytes: Uint8Array) {
    const padded = new Uint8Array(MARGIN + bytes.length + 4);
    padded.set(bytes, MARGIN);
    this.words = viewOf(padded);
    // The highest bit that is set marks the end.
    this.left = 8 * (bytes.length - 1) + highestBit(bytes.at(-1) || badCode());
  }

  /** The next `count` bits, of which there may be up to 25. */
  peek(count: number): number {
    const bit = 8 * MARGIN + this.left - count;
    return (this.words.getInt32(bit >> 3, true) >> (bit & 7)) & ((1 << count) - 1);
  }

  read(count: number): number {
    const value = this.peek(count);
    this.left -= count;
    return value;
  }
}

/** For each of 2^`log` states: its symbol, and how many bits to add to which base for the next state. */
export interface States {
  readonly log: number;
  readonly symbols: Uint8Array;
  readonly bits: Uint8Array;
  readonly bases: Uint16Array;
}

/** `counts` are the states of each symbol, and add up to 2^`log`. A count of -1 is one state, at the table's end. */
export function statesOf(counts: readonly number[], log: number): States {
  const size = 1 << log;
  const [symbols, bits, bases] = [new Uint8Array(size), new Uint8Array(size), new Uint16Array(size)];
  let [common, place] = [size, 0];
  for (const [symbol, count] of counts.entries()) if (count < 0) symbols[--common] = symbol;
  for (const [symbol, count] of counts.entries()) {
    for (let done = 0; done < count; done++) {
      symbols[place] = symbol;
      do place = (place + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (place >= common);
    }
  }
  const ranks = counts.map(Math.abs);
  for (let state = 0; state < size; state++) {
    const rank = ranks[symbols[state]]++;
    bits[state] = log - highestBit(rank);
    bases[state] = (rank << bits[state]) - size;
  }
  return { log, symbols, bits, bases };
}

/** The table of a code that has only `symbol`. */
export const onlyState = (symbol: number): States => ({ ...statesOf([-1], 0), symbols: Uint8Array.of(symbol) });

export const nextState = ({ bits, bases }: States, state: number, input: BackwardBits): number =>
  bases[state] + input.read(bits[state]);

export function readStates(input: Cursor, maxLog: number, symbolCount: number): States {
  const { bytes, at: start } = input;
  let bit = 0;
  function read(count: number): number {
    const at = start + (bit >> 3);
    const value = (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16)) >> (bit & 7);
    bit += count;
    return value & ((1 << count) - 1);
  }
  const [log, counts] = [5 + read(4), [] as number[]];
  if (log > maxLog) badCode();
  for (let left = 1 << log; left > 0; ) {
    // The smallest values are spelt with one bit less than the others.
    const width = highestBit(left + 1);
    const shortValues = (2 << width) - 2 - left;
    let value = read(width);
    if (value >= shortValues && read(1)) value += (1 << width) - shortValues;
    counts.push(value - 1);
    left -= Math.abs(value - 1);
    for (let zeros = value === 1 ? 3 : 0; zeros === 3 && counts.length <= symbolCount; ) {
      zeros = read(2);
      for (let done = 0; done < zeros; done++) counts.push(0);
    }
    if (counts.length > symbolCount) badCode();
  }
  input.skip(Math.ceil(bit / 8));
  return statesOf(counts, log);
}

/** For each value of the next `log` bits: the symbol that they start with, and the length of its code. */
export type Huffman = Omit<States, 'bases'>;

const MAX_CODE_BITS = 11;

function readWeights(input: Cursor): number[] {
  const head = input.byte();
  if (head >= 128) {
    const pairs = input.take((head - 126) >> 1);
    return Array.from({ length: head - 127 }, (_, at) => (pairs[at >> 1] >> (at & 1 ? 0 : 4)) & 15);
  }
  const packed = new Cursor(input.take(head), 'a Zstandard block');
  const table = readStates(packed, 6, MAX_CODE_BITS + 1);
  const stream = new BackwardBits(packed.take(packed.left));
  // Two states take turns until the bits run out, and then the other one has the last word.
  const [states, weights] = [[stream.read(table.log), stream.read(table.log)], [] as number[]];
  while (stream.left >= 0 && weights.length < 256) {
    const turn = weights.length & 1;
    weights.push(table.symbols[states[turn]]);
    states[turn] = nextState(table, states[turn], stream);
  }
  return [...weights, table.symbols[states[weights.length & 1]]];
}

export function readHuffman(input: Cursor): Huffman {
  const weights = readWeights(input);
  const total = weights.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
  const log = highestBit(total) + 1;
  // The last weight is whatever fills the table.
  const rest = (1 << log) - total;
  if (total === 0 || log > MAX_CODE_BITS || rest & (rest - 1) || weights.length > 255) badCode();
  weights.push(highestBit(rest) + 1);
  const [symbols, bits] = [new Uint8Array(1 << log), new Uint8Array(1 << log)];
  for (let weight = 1, place = 0; weight <= log; weight++) {
    for (let symbol = weights.indexOf(weight); symbol >= 0; symbol = weights.indexOf(weight, symbol + 1)) {
      for (const end = place + (1 << (weight - 1)); place < end; place++) {
        symbols[place] = symbol;
        bits[place] = log + 1 - weight;
      }
    }
  }
  return { log, symbols, bits };
}

/** Fills `output` from `stream`, which must hold just that many symbols. */
export function decodeHuffman({ log, symbols, bits }: Huffman, stream: Uint8Array, output: Uint8Array): void {
  const input = new BackwardBits(stream);
  for (let at = 0; at < output.length && input.left >= 0; at++) {
    const code = input.peek(log);
    output[at] = symbols[code];
    input.left -= bits[code];
  }
  if (input.left !== 0) badCode();
}
