// The encodings of a page's values, apart from that by a dictionary.

import type { ParquetType } from 'hyparquet';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import { Cursor } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import { readAlp } from './alp.js';
import { newWords, readDeltas, readRuns, unpackBits } from './bits.js';

/** The encodings, by their number in parquet.thrift. */
export const [PLAIN, PLAIN_DICTIONARY, RLE, RLE_DICTIONARY] = [0, 2, 3, 8];
const [DELTA_BINARY_PACKED, DELTA_LENGTH_BYTE_ARRAY, DELTA_BYTE_ARRAY, BYTE_STREAM_SPLIT, ALP] = [5, 6, 7, 9, 10];

/** How a column's values are stored. */
export interface Physical {
  readonly type: ParquetType;
  /** The bytes of each. It is 0 for byte arrays, and 4 for booleans, which are unpacked to words. */
  readonly width: number;
}

/** Values of one width lie back to back in `bytes`. Others have a start and an end there. */
export interface Values {
  readonly count: number;
  readonly bytes: Uint8Array;
  readonly bounds?: Int32Array;
}

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** Runs that come after their length in bytes. */
export const sizedRuns = (input: Cursor): Cursor => new Cursor(input.take(input.unsigned(4)), 'a page');

/** `count` byte arrays of `input`, each after whatever `lengthOf` reads there. */
function byteArrays(input: Cursor, count: number, lengthOf: (at: number) => number): Values {
  const bounds = newWords(2 * count);
  for (let at = 0; at < count; at++) {
    bounds[2 * at] = input.skip(lengthOf(at));
    bounds[2 * at + 1] = input.at;
  }
  return { count, bytes: input.bytes, bounds };
}

function plain(input: Cursor, count: number, { type, width }: Physical): Values {
  if (count * (type === 'BOOLEAN' ? 1 / 8 : width || 4) > input.left) damaged('a page is cut short');
  if (type === 'BYTE_ARRAY') return byteArrays(input, count, () => input.unsigned(4));
  if (type !== 'BOOLEAN') return { count, bytes: input.take(count * width) };
  const flags = newWords(count);
  unpackBits(input, 1, flags, 0, count);
  return { count, bytes: bytesOf(flags) };
}

/** Each value is so many bytes of the one before it, and then bytes of its own. */
function prefixed(input: Cursor, count: number, width: number): Values {
  const [shared, own] = [readDeltas(input, count, 1), readDeltas(input, count, 1)];
  const bounds = newWords(2 * count);
  let [size, last, unread] = [0, 0, input.left];
  for (let at = 0; at < count; at++) {
    const length = shared[at] + own[at];
    unread -= own[at];
    if (shared[at] < 0 || shared[at] > last || own[at] < 0 || unread < 0 || (width > 0 && length !== width))
      damaged('a page has a value of an impossible length');
    bounds[2 * at] = size;
    size += length;
    bounds[2 * at + 1] = size;
    last = length;
  }
  if (size >= 2 ** 31) damaged('a page holds more than 2 GiB');
  const bytes = new Uint8Array(newBuffer(size));
  for (let at = 0; at < count; at++) {
    const start = bounds[2 * at];
    if (shared[at] > 0) bytes.copyWithin(start, bounds[2 * at - 2], bounds[2 * at - 2] + shared[at]);
    bytes.set(input.take(own[at]), start + shared[at]);
  }
  return { count, bytes, bounds };
}

/** The first bytes of all values, then their second bytes, and so on. */
function joinedStreams(input: Cursor, count: number, width: number): Uint8Array {
  const streams = input.take(count * width);
  const bytes = new Uint8Array(newBuffer(streams.length));
  for (let stream = 0; stream < width; stream++)
    for (let at = 0; at < count; at++) bytes[at * width + stream] = streams[stream * count + at];
  return bytes;
}

/** `count` values, of which there is at least one. */
export function readValues(input: Cursor, encoding: number, count: number, physical: Physical): Values {
  const { type, width } = physical;
  const packed = (view: ArrayBufferView): Values => ({ count, bytes: bytesOf(view) });
  if (encoding === PLAIN) return plain(input, count, physical);
  if (encoding === RLE && type === 'BOOLEAN') return packed(readRuns(sizedRuns(input), 1, count));
  if (encoding === DELTA_BINARY_PACKED && (type === 'INT32' || type === 'INT64'))
    return packed(readDeltas(input, count, width / 4));
  if (encoding === DELTA_LENGTH_BYTE_ARRAY && type === 'BYTE_ARRAY') {
    const lengths = readDeltas(input, count, 1);
    return byteArrays(input, count, (at) => lengths[at]);
  }
  if (encoding === DELTA_BYTE_ARRAY && type.endsWith('BYTE_ARRAY')) return prefixed(input, count, width);
  if (encoding === BYTE_STREAM_SPLIT && type !== 'BOOLEAN' && width > 0)
    return packed(joinedStreams(input, count, width));
  if (encoding === ALP && (type === 'FLOAT' || type === 'DOUBLE')) return packed(readAlp(input, count, width));
  return damaged(`a page of ${type} has the encoding ${encoding}, which is unknown or not for that type`);
}
