// The codecs of pages. None gives more or less than the size that a page states.

import type { CompressionCodec, Compressors } from 'hyparquet';
import { compressors, decompressBrotli, decompressGzip } from 'hyparquet-compressors';
import { builtin } from '../../../runtime/platform.js';
import { addLz4Block, LZ4_RATIO } from '../columnar/codecs/lz4.js';
import { Output, unpackedBy } from '../columnar/codecs/output.js';
import { decodeZstd, ZSTD_RATIO } from '../columnar/codecs/zstd.js';
import { Cursor, liesWithin, viewOf } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import { crc32 } from './pages.js';

const DEFLATE_RATIO = 1032;
/** Three bytes repeat at most 64. */
const SNAPPY_RATIO = 22;

/** The library holds a block against the size that starts it, but never that size against the one it is given. */
function decodeSnappy(input: Uint8Array, size: number): Uint8Array {
  if (new Cursor(input, 'a Snappy block').varint() !== size) damaged('a page and its Snappy block differ in size');
  return (compressors as Required<Compressors>).SNAPPY(input, size);
}

function decodeLz4(input: Uint8Array, size: number, blocks: readonly Uint8Array[] = [input]): Uint8Array {
  const output = new Output(size, input.length);
  for (const block of blocks) addLz4Block(block, output);
  return output.finish();
}

/** Hadoop puts two sizes before each block of LZ4. Under the same codec, other writers put one bare block. */
function hadoopBlocks(input: Uint8Array, size: number): Uint8Array[] {
  const [view, blocks] = [viewOf(input), [] as Uint8Array[]];
  let [at, total] = [0, 0];
  while (liesWithin(at, 8, input.length)) {
    total += view.getUint32(at);
    const end = at + 8 + view.getUint32(at + 4);
    blocks.push(input.subarray(at + 8, end));
    at = end;
  }
  return at === input.length && total === size ? blocks : [input];
}

/** Node's decoders check more than those in JavaScript, and are faster. Their Buffers become plain bytes. */
function decodeInNode(
  name: 'gunzipSync' | 'brotliDecompressSync',
  input: Uint8Array,
  size: number,
): Uint8Array | undefined {
  const output = builtin('zlib')?.[name](input, { maxOutputLength: size });
  return output && new Uint8Array(output.buffer, output.byteOffset, output.length);
}

/** The library checks nothing, so the last member is held against its checksum here. */
function decodeGzip(input: Uint8Array, size: number): Uint8Array {
  const [output, trailer] = [decompressGzip(input, size), viewOf(input.subarray(-8))];
  const last = output.subarray(Math.max(0, size - trailer.getUint32(4, true)));
  return crc32(last) === trailer.getInt32(0, true) ? output : damaged('a page does not match its gzip checksum');
}

const CODECS: {
  [Name in CompressionCodec]?: [decode: (input: Uint8Array, size: number) => Uint8Array, ratio: number];
} = {
  UNCOMPRESSED: [(input) => input, 1],
  SNAPPY: [decodeSnappy, SNAPPY_RATIO],
  GZIP: [(input, size) => decodeInNode('gunzipSync', input, size) ?? decodeGzip(input, size), DEFLATE_RATIO],
  BROTLI: [
    (input, size) => decodeInNode('brotliDecompressSync', input, size) ?? decompressBrotli(input, size),
    2 ** 31,
  ],
  LZ4: [(input, size) => decodeLz4(input, size, hadoopBlocks(input, size)), LZ4_RATIO],
  ZSTD: [decodeZstd, ZSTD_RATIO],
  LZ4_RAW: [decodeLz4, LZ4_RATIO],
};

export const canUnpack = (codec: CompressionCodec): boolean => codec in CODECS;

export function unpacked(codec: CompressionCodec, input: Uint8Array, size: number): Uint8Array {
  // Writers differ on whether no bytes are packed as an empty stream or as nothing at all.
  if (size === 0) return new Uint8Array();
  const [decode, ratio] = CODECS[codec] ?? damaged(`${codec} is no codec that can be read`);
  return unpackedBy(decode, ratio, input, size);
}
