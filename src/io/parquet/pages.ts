// The pages of a chunk: their headers and their checksums.

import { builtin } from '../../../runtime/platform.js';
import { Checksum } from '../binary/zip-format.js';
import { Cursor } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import { readStruct, type Struct, structBytes } from './thrift.js';

/** The kinds of pages, by their number in parquet.thrift. */
const KINDS = ['data', 'index', 'dictionary', 'data2'] as const;
/** The ids of a header's fields, and of the struct in it that each kind has. */
const [KIND, SIZE, PACKED_SIZE, CHECKSUM] = [1, 2, 3, 4];
const DETAILS = { data: 5, index: 6, dictionary: 7, data2: 8 };

export interface Page {
  readonly kind: 'data' | 'dictionary' | 'data2';
  readonly body: Uint8Array;
  /** The bytes of the body once it is unpacked. */
  readonly size: number;
  readonly checksum: number | undefined;
  /** Its values, with the nulls. */
  readonly count: number;
  readonly encoding: number;
  /** Set in the first version of data pages. */
  readonly levelEncoding?: number;
  /** Set in the second version, whose levels come first and are never compressed. */
  readonly levels?: { readonly nulls: number; readonly skipped: number; readonly size: number };
  readonly isPacked: boolean;
}

function natural(fields: Struct, id: number): number {
  const value = fields[id];
  return typeof value === 'number' && value >= 0 && value < 2 ** 31
    ? value
    : damaged('a page has an impossible header');
}

/** The next page. Nothing for an index page, which holds no values. */
function readPage(input: Cursor): Page | undefined {
  const header = readStruct(input);
  const [kind, body] = [KINDS[natural(header, KIND)], input.take(natural(header, PACKED_SIZE))];
  const details = header[DETAILS[kind]];
  if (!Array.isArray(details)) damaged('a page has an impossible header');
  if (kind === 'index') return undefined;
  const isSecond = kind === 'data2';
  return {
    kind,
    body,
    size: natural(header, SIZE),
    checksum: header[CHECKSUM] === undefined ? undefined : Number(header[CHECKSUM]),
    count: natural(details, 1),
    encoding: natural(details, isSecond ? 4 : 2),
    levelEncoding: kind === 'data' ? natural(details, 3) : undefined,
    levels: isSecond
      ? { nulls: natural(details, 2), size: natural(details, 5), skipped: natural(details, 6) }
      : undefined,
    isPacked: !isSecond || details[7] !== false,
  };
}

/** The pages of a chunk, which must hold exactly `rows`. */
export function pagesOf(chunk: Uint8Array, rows: number): Page[] {
  const [input, pages] = [new Cursor(chunk, 'a page'), [] as Page[]];
  let found = 0;
  while (found < rows && input.left > 0) {
    const page = readPage(input);
    if (page) pages.push(page);
    if (page && page.kind !== 'dictionary') found += page.count;
  }
  return found === rows ? pages : damaged(`a row group has ${rows} rows, but its pages hold ${found}`);
}

/** The CRC-32 of `bytes`, as the signed number that Thrift stores. Node's own is several times as fast as fflate's. */
export function crc32(bytes: Uint8Array): number {
  const native = builtin('zlib')?.crc32;
  if (native) return native(bytes) | 0;
  const checksum = new Checksum();
  checksum.add(bytes);
  return checksum.finish().crc | 0;
}

export function verify({ body, checksum }: Page): void {
  if (checksum !== undefined && checksum !== crc32(body)) damaged('a page does not match its checksum');
}

/** Each page of a chunk that hyparquet-writer made, with the checksum in its header that it leaves out. */
export function withChecksums(chunk: Uint8Array): { header: Uint8Array; body: Uint8Array }[] {
  const [input, pages] = [new Cursor(chunk, 'a page'), [] as { header: Uint8Array; body: Uint8Array }[]];
  while (input.left > 0) {
    const header = readStruct(input);
    const body = input.take(natural(header, PACKED_SIZE));
    header[CHECKSUM] = crc32(body);
    pages.push({ header: Uint8Array.from(structBytes(header)), body });
  }
  return pages;
}
