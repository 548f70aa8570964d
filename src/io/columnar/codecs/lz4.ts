// LZ4's block format.

import { Cursor } from '../cursor.js';
import type { Output } from './output.js';

/** One more byte makes a repeat at most this much longer. */
export const LZ4_RATIO = 255;
const MIN_MATCH = 4;

function lengthFrom(start: number, input: Cursor): number {
  let length = start;
  for (let byte = start === 15 ? 255 : 0; byte === 255; length += byte) byte = input.byte();
  return length;
}

/** Adds a block to `output`, into whose earlier bytes it may refer. */
export function addLz4Block(block: Uint8Array, output: Output): void {
  const input = new Cursor(block, 'an LZ4 block');
  while (input.left > 0) {
    const token = input.byte();
    const length = lengthFrom(token >> 4, input);
    output.add(block, input.skip(length), length);
    // The last sequence has no repeat. In an empty block it is a lone zero.
    if (input.left > 0) output.repeat(input.byte() | (input.byte() << 8), MIN_MATCH + lengthFrom(token & 15, input));
  }
}
