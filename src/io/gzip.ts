// Text that is gzipped: told by its bytes in reading, and by `.gz` in writing.

import type * as paths from 'node:path';
import { Gunzip, Gzip } from 'fflate';
import { NumfuseError, refuse } from '../../compiler/errors.js';
import { OpenFile, onFile } from '../../runtime/files/file.js';
import { builtin } from '../../runtime/platform.js';
import { describe } from '../array/arguments/describe.js';
import { Checksum } from './binary/zip-format.js';
import type { Saved, Sink } from './sink.js';
import { withSink } from './sink.js';
import type { Bytes } from './source.js';
import { bytesIn, bytesOfFile, isPath, joinBytes, withSource } from './source.js';

/** Inflating this much gives at most about 16 MiB. */
const PACKED_BYTES = 1 << 14;
/** Unpacked text beyond this goes to a temporary file. */
const KEPT_BYTES = 32 << 20;

export function firstBytes(bytes: Bytes, length: number): string {
  const first = new Uint8Array(Math.min(bytes.size, length));
  bytes.read(first, 0);
  return String.fromCharCode(...first);
}

/** Gives `sink` the contents of every member, and holds each against its checksum, which fflate does not. */
function unpack(packed: Bytes, sink: Sink): void {
  const fail = (fault: string): never => refuse('ValueError', `${packed.name} is a damaged gzip file: ${fault}`);
  let checksum = new Checksum();
  function endMember(end: number): void {
    const [trailer, { crc, size }] = [new Uint8Array(8), checksum.finish()];
    if (end < 18 || end > packed.size) fail('it is cut short');
    packed.read(trailer, end - 8);
    const words = new DataView(trailer.buffer);
    if (words.getUint32(0, true) !== crc || words.getUint32(4, true) !== size >>> 0)
      fail('it is cut short, or its checksum is wrong');
    checksum = new Checksum();
  }
  const inflater = new Gunzip((part) => {
    checksum.add(part);
    sink(part);
  });
  inflater.onmember = endMember;
  for (let at = 0; at < packed.size; at += PACKED_BYTES) {
    const part = new Uint8Array(Math.min(PACKED_BYTES, packed.size - at));
    packed.read(part, at);
    try {
      inflater.push(part, at + part.length === packed.size);
    } catch (error) {
      if (error instanceof NumfuseError) throw error;
      fail((error as Error).message);
    }
  }
  endMember(packed.size);
}

/** A file without a name, which is gone once it is closed. */
function temporaryFile(name: string): OpenFile {
  const path = (builtin('path') as typeof paths).join(builtin('os')?.tmpdir() ?? '', `numfuse-${crypto.randomUUID()}`);
  const file = OpenFile.open(path, 'wx+', name, 0o600);
  onFile('remove', path, (system) => system.rmSync(path));
  return file;
}

/** Calls `use` on `bytes`, or on what they unpack to. */
export function unpacking<T>(bytes: Bytes, use: (bytes: Bytes) => T): T {
  if (firstBytes(bytes, 2) !== '\x1f\x8b') return use(bytes);
  const parts: Uint8Array[] = [];
  let file: OpenFile | undefined;
  let size = 0;
  try {
    unpack(bytes, (part) => {
      size += part.length;
      parts.push(part.slice());
      if (size > KEPT_BYTES && builtin('fs')) file ??= temporaryFile('the unpacked text');
      if (file) for (const each of parts.splice(0)) file.write(each, null);
    });
    return use(file ? { ...bytesOfFile(file), name: bytes.name } : bytesIn(joinBytes(parts), bytes.name));
  } finally {
    file?.close();
  }
}

/** As `withSource`, for text. */
export const withText = <T>(source: unknown, use: (bytes: Bytes) => T): T =>
  withSource(source, (bytes) => unpacking(bytes, use));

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
