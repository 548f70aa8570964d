// Text that is gzipped: told by its bytes in reading, and by `.gz` in writing.

import { Gunzip, Gzip } from 'fflate';
import { NumfuseError, refuse } from '../../compiler/errors.js';
import { describe } from '../array/arguments/describe.js';
import { countOf } from '../array/arguments/integers.js';
import { Checksum } from './binary/zip-format.js';
import { type Saved, type Sink, withSink } from './sink.js';
import { type Bytes, isPath, partOf, type TextBytes, textBytesOf, withSource } from './source.js';
import { Spool } from './spool.js';

/** The keyword that every reader of text has for gzip. */
export interface GzipOptions {
  /** The most bytes that gzipped text may unpack to; 1 GiB by default. `Infinity` lifts the limit. */
  max_unpacked_bytes?: number;
}

const MAX_UNPACKED_BYTES = 2 ** 30;
/** This much is unpacked even for one row, so that a small file is always held against its checksum. */
const CHECKED_BYTES = 1 << 20;
/** Packed bytes are inflated in steps that grow from the first of these sizes to the second. */
const [LEAST_STEP, MOST_STEP] = [1 << 10, 1 << 14];
/** At best, deflate spends two bits on a copy of 258 bytes. */
const MAX_RATIO = 1032;
/** A member ends with its checksum and its size modulo 2^32 (RFC 1952, section 2.3). */
const TRAILER_BYTES = 8;

export const firstBytes = (bytes: Bytes | TextBytes, length: number): string =>
  String.fromCharCode(...partOf('size' in bytes ? textBytesOf(bytes) : bytes, 0, length));

/** Where the zeros start that `bytes` end with. */
function startOfLastZeros(bytes: TextBytes): number {
  for (let end = bytes.sizeUpTo(Infinity); end > 0; end -= MOST_STEP) {
    const start = Math.max(0, end - MOST_STEP);
    const last = partOf(bytes, start, end - start).findLastIndex((byte) => byte !== 0);
    if (last >= 0) return start + last + 1;
  }
  return 0;
}

/** The contents of all members of a gzip file, unpacked as far as they are asked for. */
class Unpacked implements TextBytes {
  readonly name: string;
  private readonly spool = new Spool('the unpacked text');
  private readonly inflater = new Gunzip((part) => this.take(part));
  /** fflate does not hold a member against its checksum. */
  private checksum = new Checksum();
  private position = 0;
  /** Where the bytes end that are inflated. Padding is kept from fflate, which would take it for a member. */
  private readonly end: number;

  constructor(
    private readonly packed: TextBytes,
    private readonly limit: number,
  ) {
    this.name = packed.name;
    // The data of an empty member ends in one zero.
    this.end = packed.sizeUpTo(startOfLastZeros(packed) + 1);
    this.inflater.onmember = (start) => this.endMember(start, start);
  }

  sizeUpTo(most: number): number {
    while (this.spool.size < most && this.position < this.end) this.step();
    return Math.min(most, this.spool.size);
  }

  read(into: Uint8Array, position: number): void {
    this.spool.read(into, position);
  }

  /** Refuses at once a file whose last bytes state a size past the limit. */
  checkStatedSize(): void {
    const size = this.packed.sizeUpTo(Infinity);
    const stated = this.trailerBefore(size)?.size ?? 0;
    // One that deflate cannot reach is damage, which unpacking names.
    if (stated > this.limit && stated <= MAX_RATIO * size)
      this.refuseSize(`is cut short, or unpacks to at least ${stated} bytes, which is more than`);
  }

  close(): void {
    this.spool.close();
  }

  private step(): void {
    const length = Math.min(Math.max(this.position, LEAST_STEP), MOST_STEP, this.end - this.position);
    const part = partOf(this.packed, this.position, length);
    this.position += length;
    try {
      this.inflater.push(part, this.position === this.end);
    } catch (error) {
      if (error instanceof NumfuseError) throw error;
      this.refuseDamage((error as Error).message);
    }
    // A trailer may itself end in zeros.
    if (this.position === this.end) this.endMember(this.end - 1, this.packed.sizeUpTo(this.end + TRAILER_BYTES));
  }

  private take(part: Uint8Array): void {
    if (this.spool.size + part.length > this.limit) this.refuseSize('unpacks to more than');
    this.checksum.add(part);
    this.spool.append(part);
  }

  private trailerBefore(end: number): { crc: number; size: number } | undefined {
    if (end < 18 || this.packed.sizeUpTo(end) < end) return undefined;
    const words = new DataView(partOf(this.packed, end - TRAILER_BYTES, TRAILER_BYTES).buffer);
    return { crc: words.getUint32(0, true), size: words.getUint32(4, true) };
  }

  /** Checks the member that ends somewhere from `earliest` to `latest`. */
  private endMember(earliest: number, latest: number): void {
    const { crc, size } = this.checksum.finish();
    this.checksum = new Checksum();
    for (let end = earliest; end <= latest; end++) {
      const trailer = this.trailerBefore(end);
      if (trailer?.crc === crc && trailer.size === size >>> 0) return;
    }
    this.refuseDamage('it is cut short, or its checksum is wrong');
  }

  private refuseDamage(fault: string): never {
    return refuse('ValueError', `${this.name} is a damaged gzip file: ${fault}`);
  }

  private refuseSize(fault: string): never {
    return refuse(
      'MemoryError',
      `${this.name} ${fault} the ${this.limit} bytes allowed for gzip; raise max_unpacked_bytes, or pass max_rows`,
    );
  }
}

/** As `withSource`, for text, which may be gzipped. With `max_rows` it is unpacked only as far as it is read. */
export function withText<T>(
  source: unknown,
  { max_rows = null, max_unpacked_bytes: most = MAX_UNPACKED_BYTES }: GzipOptions & { max_rows?: number | null },
  use: (bytes: TextBytes) => T,
): T {
  const limit = most === Infinity ? most : countOf('max_unpacked_bytes', most);
  return withSource(source, (bytes) => {
    if (firstBytes(bytes, 2) !== '\x1f\x8b') return use(textBytesOf(bytes));
    const unpacked = new Unpacked(textBytesOf(bytes), limit);
    try {
      if (max_rows === null) unpacked.checkStatedSize();
      // Unpacking comes first, so that damage is named as such, and not as a fault in some row.
      unpacked.sizeUpTo(max_rows === null ? Infinity : Math.min(CHECKED_BYTES, limit / 2));
      return use(unpacked);
    } finally {
      unpacked.close();
    }
  });
}

/** As `withSink`, for text. */
export function withTextSink<Path>(path: Path, write: (sink: Sink) => void): Saved<Path> {
  const name = isPath(path) ? String(path) : '';
  if (/\.(bz2|xz|lzma|zst|zip)$/i.test(name))
    refuse(
      'ValueError',
      `text is compressed only with gzip, so ${describe(name)} cannot be written; end the name in .gz`,
    );
  if (!/\.gz$/i.test(name)) return withSink(path, write);
  return withSink(path, (sink) => {
    const deflater = new Gzip({ mtime: 0 }, (part) => sink(part));
    write((bytes) => deflater.push(bytes));
    deflater.push(new Uint8Array(), true);
  });
}
