// Arrow's columns of text and of bytes, to values and back.

import { Binary, type Data, DataType, LargeBinary, LargeUtf8, makeData, Utf8 } from 'apache-arrow';
import { refuse } from '../../../compiler/errors.js';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import { textEncoder } from '../../../runtime/platform.js';
import { describe } from '../../array/arguments/describe.js';
import { textOrBytes } from '../columns.js';

/** A view is 16 bytes: a length, and then the text itself if it is this short, or else where to find it. */
export const INLINE_BYTES = 12;
const MAX_SMALL_BYTES = 2 ** 31 - 1;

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

export const isArrowBytes = (type: DataType): boolean =>
  DataType.isBinary(type) ||
  DataType.isLargeBinary(type) ||
  DataType.isBinaryView(type) ||
  DataType.isFixedSizeBinary(type);

/** Each row as text if it is UTF-8, as bytes if it is not, or `null`. */
export const cellsOf = (chunks: readonly Data[]): (string | Uint8Array | null)[] =>
  chunks.flatMap((chunk) => {
    const cell = cellReader(chunk);
    return Array.from({ length: chunk.length }, (_, row) => (chunk.getValid(row) ? textOrBytes(cell(row)) : null));
  });

/** The text of each row, or `null`. */
export function stringsOf(name: string, chunks: readonly Data[]): (string | null)[] {
  const cells = cellsOf(chunks);
  if (cells.some((cell) => cell !== null && typeof cell !== 'string'))
    refuse('ValueError', `the text${name && ` of ${describe(name)}`} is not UTF-8, as Arrow's must be`);
  return cells as (string | null)[];
}

/** The bytes of `cells` back to back, and where each ends. A null has none. */
function joined(cells: readonly (string | Uint8Array | null)[]): { data: Uint8Array; ends: Float64Array } {
  const [encoder, ends] = [textEncoder(), new Float64Array(cells.length + 1)];
  // One UTF-16 unit takes at most three bytes.
  const most = (cell: string | Uint8Array | null): number => (typeof cell === 'string' ? 3 : 1) * (cell?.length ?? 0);
  const room = new Uint8Array(newBuffer(cells.reduce((sum, cell) => sum + most(cell), 0)));
  for (const [row, cell] of cells.entries()) {
    const start = ends[row];
    if (typeof cell === 'string')
      ends[row + 1] = start + encoder.encodeInto(cell, room.subarray(start, start + most(cell))).written;
    else {
      if (cell) room.set(cell, start);
      ends[row + 1] = start + most(cell);
    }
  }
  return { data: room.slice(0, ends[cells.length]), ends };
}

/** `cells` as Utf8 or Binary, or as their large kinds where 32-bit offsets do not reach. */
export function variableData(
  cells: readonly (string | Uint8Array | null)[],
  isText: boolean,
  nulls: { nullBitmap?: Uint8Array },
): Data {
  const { data, ends } = joined(cells);
  const isLarge = data.length > MAX_SMALL_BYTES;
  const type = isText ? new (isLarge ? LargeUtf8 : Utf8)() : new (isLarge ? LargeBinary : Binary)();
  const valueOffsets = isLarge ? BigInt64Array.from(ends, BigInt) : Int32Array.from(ends);
  return makeData({ ...nulls, type, length: cells.length, data, valueOffsets } as Parameters<typeof makeData>[0]);
}
