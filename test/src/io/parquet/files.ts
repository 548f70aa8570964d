// Files as other programs write them.
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';

/** One block of LZ4 that has only literals. Of no bytes it is a lone zero. */
function lz4(bytes: Uint8Array): Uint8Array {
  const extra = bytes.length - 15;
  const lengths = extra < 0 ? [] : [...Array(Math.floor(extra / 255)).fill(255), extra % 255];
  return Uint8Array.from([Math.min(bytes.length, 15) << 4, ...lengths, ...bytes]);
}

function hadoop(bytes: Uint8Array): Uint8Array {
  const [block, sizes] = [lz4(bytes), Buffer.alloc(8)];
  sizes.writeUInt32BE(bytes.length);
  sizes.writeUInt32BE(block.length, 4);
  return Buffer.concat([sizes, block]);
}

const compressors = { GZIP: gzipSync, BROTLI: brotliCompressSync, LZ4_RAW: lz4, LZ4: hadoop, LZO: (bytes) => bytes };

/** A file of columns that are each an element of the schema with its `data`, and perhaps an `encoding`. */
export const foreignFile = (columns, options = {}): Uint8Array =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: columns.map(({ name, data, encoding }) => ({ name, data, encoding })),
      schema: [
        { name: 'root', num_children: columns.length },
        ...columns.map(({ data, encoding, ...element }) => ({ repetition_type: 'OPTIONAL', ...element })),
      ],
      compressors,
      ...options,
    }),
  );

/** Columns of `rows` rows with nulls, in every encoding that hyparquet-writer has. */
export function encodedColumns(rows: number) {
  const column = (type, encoding, value) => ({
    name: `${type} ${encoding}`,
    type,
    encoding,
    converted_type: type === 'BYTE_ARRAY' ? 'UTF8' : undefined,
    data: Array.from({ length: rows }, (_, row) => (row % 7 === 3 ? null : value(row))),
  });
  const scattered = (row) => BigInt.asIntN(64, BigInt(row) * 0x9e3779b97f4a7c15n);
  return [
    column('BOOLEAN', 'PLAIN', (row) => row % 3 === 0),
    column('BOOLEAN', 'RLE', (row) => row > 20),
    column('INT32', 'DELTA_BINARY_PACKED', (row) => Number(scattered(row) >> 32n)),
    column('INT64', 'DELTA_BINARY_PACKED', (row) => scattered(row) >> BigInt(row % 64)),
    column('DOUBLE', 'BYTE_STREAM_SPLIT', (row) => row / 3),
    column('DOUBLE', 'RLE_DICTIONARY', (row) => (row % 5) / 2),
    column('BYTE_ARRAY', 'PLAIN', (row) => 'é'.repeat(row % 4)),
    column('BYTE_ARRAY', 'DELTA_BYTE_ARRAY', (row) => `key ${row}`),
    column('BYTE_ARRAY', 'DELTA_LENGTH_BYTE_ARRAY', (row) => `${row * row}`),
  ];
}

/**
 * From pyarrow, with LZ4, checksums and the first version of pages: `wait` is duration[us] [90, null, -5], `at` is an
 * INT96 of [1, null, -86400001] milliseconds, and `none` has three nulls.
 */
export const FROM_PYARROW = Buffer.from(
  'UEFSMRUEFSAVHBW16OXmCjwVBBUAEgAAIloAAQCA+/////////8VABUSFRQVuZe/+wgcFQYVEBUGFQYcAAAAkAIAAAADBQEDAhUEFTAVMhWU' +
    'k+fnBzwVBBUAEgAAQEBCDwABAPABjD0lAMC9P5GUTgAAij0lABUAFRIVFBW5l7/7CBwVBhUQFQYVBhwAAACQAgAAAAMFAQMCFQQVABUCFeXB' +
    '6N8FPBUAFQASAAAAFQAVDhUQFcSNgaYLHBUGFRAVBhUGHAAAAHACAAAABgAAFQQZTDUAGAZzY2hlbWEVBgAVBCUCGAR3YWl0ABUGJQIYAmF0' +
    'ABUKJQIYBG5vbmUAFgYZHBk8JgAcFQQZNQAGEBkYBHdhaXQVDhYGFowBFooBJkwmCCksFQQVABUCABUAFRAVAgA8KQYZJgIEAAAAJgAcFQYZ' +
    'NQAGEBkYAmF0FQ4WBhacARagASbsASaSASksFQQVABUCABUAFRAVAgA8KQYZJgIEAAAAJgAcFQoZNQAGEBkYBG5vbmUVDhYGFmgWbCbcAiay' +
    'AiksFQQVABUCABUAFRAVAgA8KQYZJgYAAAAAFpADFgYmCBaWAwAZHBgMQVJST1c6c2NoZW1hGKACLy8vLy85QUFBQUFRQUFBQUFBQUtBQXdB' +
    'QmdBRkFBZ0FDZ0FBQUFBQkJBQU1BQUFBQ0FBSUFBQUFCQUFJQUFBQUJBQUFBQU1BQUFCd0FBQUFOQUFBQUFRQUFBQ3MvLy8vQUFBQkF4QUFB' +
    'QUFZQUFBQUJBQUFBQUFBQUFBRUFBQUFibTl1WlFBQUFBQ2UvLy8vQUFBQ0FOai8vLzhBQUFFS0VBQUFBQlFBQUFBRUFBQUFBQUFBQUFJQUFB' +
    'QmhkQUFBeHYvLy93QUFBUUFRQUJRQUNBQUdBQWNBREFBQUFCQUFFQUFBQUFBQUFSSVFBQUFBSEFBQUFBUUFBQUFBQUFBQUJBQUFBSGRoYVhR' +
    'QUFBWUFDQUFHQUFZQUFBQUFBQUlBABggcGFycXVldC1jcHAtYXJyb3cgdmVyc2lvbiAyNS4wLjAZPBwAABwAABwAAABOAgAAUEFSMQ==',
  'base64',
);
