// Parquet's encodings of integers in a few bits each.

import { newBuffer } from '../../../runtime/memory/allocate.js';
import type { Cursor } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';

export const newWords = (length: number): Int32Array => new Int32Array(newBuffer(4 * length));

/** The `width` bits, at most 32, from `bit` on, the lowest first. Those past the end are zeros. */
export function bitsAt(bytes: Uint8Array, bit: number, width: number): number {
  const at = Math.floor(bit / 8);
  const shift = bit & 7;
  let value = (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> shift;
  if (shift + width > 32) value |= bytes[at + 4] << (32 - shift);
  return width === 32 ? value | 0 : value & ~(-1 << width);
}

/** Fills `output` from `start` up to `end` with values of `width` bits. */
export function unpackBits(input: Cursor, width: number, output: Int32Array, start: number, end: number): void {
  const { bytes } = input;
  let from = input.skip(Math.ceil(((end - start) * width) / 8));
  if (width > 24) {
    for (let at = start; at < end; at++) output[at] = bitsAt(bytes, 8 * from + (at - start) * width, width);
    return;
  }
  const mask = (1 << width) - 1;
  let held = 0;
  let heldBits = 0;
  for (let at = start; at < end; at++) {
    for (; heldBits < width; heldBits += 8) held |= bytes[from++] << heldBits;
    output[at] = held & mask;
    held >>>= width;
    heldBits -= width;
  }
}

/** `count` values from runs that are each one value repeated, or groups of eight packed ones. */
export function readRuns(input: Cursor, width: number, count: number): Int32Array {
  if (width > 32) damaged(`a page has values of ${width} bits`);
  const output = newWords(count);
  for (let at = 0; at < count && width > 0; ) {
    const head = input.varint();
    const isPacked = head % 2 === 1;
    // The last run may hold more values than are wanted, and some writers leave out the bytes of those.
    const end = Math.min(count, at + (isPacked ? 4 * (head - 1) : head / 2));
    if (isPacked) unpackBits(input, width, output, at, end);
    else {
      const value = input.unsigned((width + 7) >> 3);
      if (value >= 2 ** width) damaged(`a page has a value of more than its ${width} bits`);
      output.fill(value, at, end);
    }
    at = end;
  }
  return output;
}

/** A signed varint, as the low and the high word of an int64. */
function signedWords(input: Cursor): [low: number, high: number] {
  const start = input.at;
  input.varint();
  const zigzag = input.bytes
    .subarray(start, input.at)
    .reduceRight((high, byte) => (high << 7n) | BigInt(byte & 127), 0n);
  const value = (zigzag >> 1n) ^ -(zigzag & 1n);
  return [Number(BigInt.asUintN(32, value)), Number(BigInt.asIntN(32, value >> 32n))];
}

/** `count` integers of one or two `words`, from blocks of their differences. The sums wrap. */
export function readDeltas(input: Cursor, count: number, words: number): Int32Array {
  const [blockLength, parts, total] = [input.varint(), input.varint(), input.varint()];
  const partLength = blockLength / parts;
  if (total !== count || !(partLength > 0 && partLength % 8 === 0)) damaged('a page of differences miscounts them');
  const output = newWords(count * words);
  let [low, high] = signedWords(input);
  output.set([low, high].slice(0, words));
  for (let at = 1; at < count; ) {
    const [leastLow, leastHigh] = signedWords(input);
    const widths = input.take(parts);
    for (let part = 0; part < parts && at < count; part++) {
      const [width, end] = [widths[part], Math.min(count, at + partLength)];
      if (width > 64) damaged(`a page has differences of ${width} bits`);
      // The last part is padded, though not by every writer at the end of a page.
      const needed = Math.ceil(((end - at) * width) / 8);
      const bytes = input.take(Math.max(needed, Math.min(input.left, (partLength * width) / 8)));
      for (let bit = 0; at < end; at++, bit += width) {
        const sum = low + leastLow + (width > 0 ? bitsAt(bytes, bit, Math.min(width, 32)) >>> 0 : 0);
        low = sum >>> 0;
        output[at * words] = low;
        if (words === 1) continue;
        high = (high + leastHigh + (sum - low) / 2 ** 32 + (width > 32 ? bitsAt(bytes, bit + 32, width - 32) : 0)) | 0;
        output[2 * at + 1] = high;
      }
    }
  }
  return output;
}
