// Arrow's buffers of values and of bits, as arrays.

import type { Data } from 'apache-arrow';
import { refuse } from '../../../compiler/errors.js';
import type { DType } from '../../../compiler/types/dtype.js';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import { fromNode, viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { filledNode } from '../../array/nodes/filled.js';
import { frombuffer } from '../../operations/bytes.js';

/** The rows of all `chunks`. */
export const rowsIn = (chunks: readonly Data[]): number => chunks.reduce((rows, { length }) => rows + length, 0);

export function bytesAt(view: ArrayBufferView | undefined, length: number): Uint8Array {
  if (length === 0) return new Uint8Array();
  if (!view || view.byteLength < length)
    refuse('ValueError', `an Arrow buffer has ${view?.byteLength ?? 0} of its ${length} bytes; was it transferred?`);
  return new Uint8Array(view.buffer, view.byteOffset, length);
}

/** Values of a fixed width. One chunk is borrowed, and read-only since Arrow's data is shared; several are joined. */
export function fixedValues(chunks: readonly Data[], dtype: DType): NDArray {
  const parts = chunks.map(({ values, length }) => bytesAt(values, length * dtype.itemsize));
  if (parts.length === 1) return viewAs(frombuffer(parts[0], dtype), {}, false);
  return fromNode(
    filledNode(dtype, [rowsIn(chunks)], (memory, start) => {
      let address = start;
      for (const part of parts) {
        memory.write(part, address);
        address += part.length;
      }
    }),
  );
}

/** A byte for each row: 1 where its bit is `wanted`. A chunk without bits gives zeros. */
export function flagsOf(
  chunks: readonly Data[],
  bitsOf: (chunk: Data) => Uint8Array | undefined,
  wanted: 0 | 1,
): Uint8Array {
  const flags = new Uint8Array(newBuffer(rowsIn(chunks)));
  let row = 0;
  for (const chunk of chunks) {
    const [{ offset, length }, given] = [chunk, bitsOf(chunk)];
    if (given) {
      const bits = bytesAt(given, Math.ceil((offset + length) / 8));
      for (let at = 0, bit = offset; at < length; at++, bit++)
        flags[row + at] = Number(((bits[bit >>> 3] >> (bit & 7)) & 1) === wanted);
    }
    row += length;
  }
  return flags;
}

/** A byte for each row, 1 where it is null; nothing if none is. */
export const nullsOf = (chunks: readonly Data[]): Uint8Array | undefined =>
  chunks.some(({ nullCount }) => nullCount > 0)
    ? flagsOf(chunks, ({ nullCount, nullBitmap }) => (nullCount > 0 ? nullBitmap : undefined), 0)
    : undefined;
