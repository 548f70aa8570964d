// The encoding ALP: floats as integers times a power of ten, and the exceptions to that as they are.

import { Cursor, viewOf } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import { bitsAt, newWords } from './bits.js';

const badPage = (): never => damaged('a page of ALP contradicts itself');

/** Decodes one vector into `output`, in the precision of its floats. */
function readVector(input: Cursor, output: Float32Array | Float64Array): void {
  const size = output.BYTES_PER_ELEMENT;
  const [exponent, factor, exceptions] = [input.byte(), input.byte(), input.unsigned(2)];
  const [least, width] = [viewOf(input.take(size)), input.byte()];
  if (Math.max(exponent, factor) > (size === 4 ? 10 : 18) || width > 8 * size) badPage();
  const packed = input.take(Math.ceil((output.length * width) / 8));
  const rounded = size === 4 ? Math.fround : Number;
  const [up, down] = [rounded(Number(`1e${factor}`)), rounded(Number(`1e-${exponent}`))];
  for (let at = 0; at < output.length; at++) {
    const low = least.getUint32(0, true) + (bitsAt(packed, at * width, Math.min(width, 32)) >>> 0);
    let whole = low | 0;
    if (size === 8) {
      const high = least.getInt32(4, true) + (width > 32 ? bitsAt(packed, at * width + 32, width - 32) : 0);
      whole = ((high + Math.floor(low / 2 ** 32)) | 0) * 2 ** 32 + (low >>> 0);
    }
    output[at] = rounded(rounded(whole) * up) * down;
  }
  const bytes = new Uint8Array(output.buffer, output.byteOffset, output.byteLength);
  for (const place of Array.from({ length: exceptions }, () => input.unsigned(2)))
    bytes.set(input.take(size), place < output.length ? place * size : badPage());
}

/** `count` floats of `size` bytes. */
export function readAlp(input: Cursor, count: number, size: number): Float32Array | Float64Array {
  const [modes, log, total] = [input.unsigned(2), input.byte(), input.unsigned(4)];
  if (modes !== 0 || log < 3 || log > 15 || total !== count) badPage();
  const { buffer } = newWords((count * size) / 4);
  const [output, base] = [size === 4 ? new Float32Array(buffer) : new Float64Array(buffer), input.at];
  for (let start = 0; start < count; start += 1 << log)
    readVector(
      new Cursor(input.bytes.subarray(base + input.unsigned(4)), 'a page'),
      output.subarray(start, start + (1 << log)),
    );
  return output;
}
