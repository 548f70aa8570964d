// Arrow's UTF-8 columns, to text and back.

import { type Data, DataType, LargeUtf8, makeData, Utf8 } from 'apache-arrow';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import { textDecoder, textEncoder } from '../../../runtime/platform.js';
import { checkWhole, textOrBytes } from '../columns.js';

/** A view is 16 bytes: a length, and then the text itself if it is this short, or else where to find it. */
const INLINE_BYTES = 12;
const MAX_UTF8_BYTES = 2 ** 31 - 1;

/** Whether `type` is one of Arrow's three layouts of text. */
export const isArrowText = (type: DataType): boolean =>
  DataType.isUtf8(type) || DataType.isLargeUtf8(type) || DataType.isUtf8View(type);

function cellReader({ type, values, valueOffsets, variadicBuffers }: Data): (row: number) => Uint8Array {
  if (DataType.isFixedSizeBinary(type))
    return (row) => values.subarray(row * type.byteWidth, (row + 1) * type.byteWidth);
  if (!DataType.isUtf8View(type) && !DataType.isBinaryView(type))
    return (row) => values.subarray(Number(valueOffsets[row]), Number(valueOffsets[row + 1]));
  const views = new DataView(values.buffer, values.byteOffset, values.byteLength);
  return (row) => {
    const [length, , buffer, start] = [0, 4, 8, 12].map((at) => views.getInt32(16 * row + at, true));
    return length <= INLINE_BYTES
      ? values.subarray(16 * row + 4, 16 * row + 4 + length)
      : variadicBuffers[buffer].subarray(start, start + length);
  };
}

/** The text of each row, or `null`. */
export function stringsOf(chunks: readonly Data[]): (string | null)[] {
  const decoder = textDecoder('utf-8', { ignoreBOM: true });
  return chunks.flatMap((chunk) => {
    const cell = cellReader(chunk);
    return Array.from({ length: chunk.length }, (_, row) => (chunk.getValid(row) ? decoder.decode(cell(row)) : null));
  });
}

export const isArrowBytes = (type: DataType): boolean =>
  DataType.isBinary(type) ||
  DataType.isLargeBinary(type) ||
  DataType.isBinaryView(type) ||
  DataType.isFixedSizeBinary(type);

/** Each row as text if it is UTF-8, or else as bytes. */
export const cellsOf = (chunks: readonly Data[]): (string | Uint8Array)[] =>
  chunks.flatMap((chunk) => {
    const cell = cellReader(chunk);
    return Array.from({ length: chunk.length }, (_, row) => (chunk.getValid(row) ? textOrBytes(cell(row)) : ''));
  });

/** `texts` as Utf8, or as LargeUtf8 where 32-bit offsets do not reach. */
export function textData(texts: readonly string[], nulls: { nullBitmap?: Uint8Array }): Data {
  const [encoder, { length }] = [textEncoder(), texts];
  const ends = new Float64Array(length + 1);
  // One UTF-16 unit takes at most three bytes.
  const room = new Uint8Array(newBuffer(3 * texts.reduce((sum, text) => sum + text.length, 0)));
  for (const [row, text] of texts.entries()) {
    checkWhole(text);
    ends[row + 1] = ends[row] + encoder.encodeInto(text, room.subarray(ends[row], ends[row] + 3 * text.length)).written;
  }
  const common = { ...nulls, length, data: room.slice(0, ends[length]) };
  return ends[length] <= MAX_UTF8_BYTES
    ? makeData({ ...common, type: new Utf8(), valueOffsets: Int32Array.from(ends) })
    : makeData({ ...common, type: new LargeUtf8(), valueOffsets: BigInt64Array.from(ends, BigInt) });
}
