// Finds the members of a zip archive.

import { refuse } from '../../../compiler/errors.js';
import { textDecoder } from '../../../runtime/platform.js';
import { describe } from '../../array/arguments/describe.js';
import type { Bytes } from '../source.js';
import { latin1 } from './header.js';
import {
  CENTRAL,
  DEFLATED,
  END,
  END64,
  IN_ZIP64,
  IS_ENCRYPTED,
  LOCAL,
  LOCATOR,
  type Member,
  STORED,
  ZIP64_EXTRA,
} from './zip-format.js';

const [END_BYTES, LOCATOR_BYTES, END64_BYTES, CENTRAL_BYTES, LOCAL_BYTES] = [22, 20, 56, 46, 30];
const MAX_COMMENT_BYTES = 0xffff;
/** Deflate cannot shrink anything further. */
const MAX_RATIO = 1032;

function refuseArchive({ name }: Bytes, fault: string): never {
  return refuse('ValueError', `${name} is a truncated or corrupt archive: ${fault}`);
}

function readPart(bytes: Bytes, position: number, length: number): Uint8Array {
  if (position + length > bytes.size)
    refuseArchive(bytes, `expected at least ${position + length} bytes, but found ${bytes.size}`);
  const part = new Uint8Array(length);
  bytes.read(part, position);
  return part;
}

const numberAt = (part: Uint8Array, at: number, width: number): number =>
  part.subarray(at, at + width).reduceRight((sum, byte) => sum * 256 + byte, 0);

function readRecord(bytes: Bytes, position: number, length: number, mark: number, what: string): Uint8Array {
  const record = readPart(bytes, position, length);
  const found = numberAt(record, 0, 4);
  if (found !== mark) refuseArchive(bytes, `expected ${what} at byte ${position}, but found 0x${found.toString(16)}`);
  return record;
}

export const isArchive = (bytes: Bytes): boolean =>
  bytes.size >= 4 && [LOCAL, END].includes(numberAt(readPart(bytes, 0, 4), 0, 4));

function findDirectory(bytes: Bytes): { count: number; length: number; start: number } {
  const length = Math.min(bytes.size, LOCATOR_BYTES + END_BYTES + MAX_COMMENT_BYTES);
  const tail = readPart(bytes, bytes.size - length, length);
  let at = length - END_BYTES;
  while (at >= 0 && (numberAt(tail, at, 4) !== END || at + END_BYTES + numberAt(tail, at + 20, 2) > length)) at--;
  if (at < 0) refuseArchive(bytes, `expected a directory at the end of its ${bytes.size} bytes, but found none`);
  if (at < LOCATOR_BYTES || numberAt(tail, at - LOCATOR_BYTES, 4) !== LOCATOR)
    return { count: numberAt(tail, at + 10, 2), length: numberAt(tail, at + 12, 4), start: numberAt(tail, at + 16, 4) };
  const end = readRecord(bytes, numberAt(tail, at - 12, 8), END64_BYTES, END64, 'the zip64 directory');
  return { count: numberAt(end, 32, 8), length: numberAt(end, 40, 8), start: numberAt(end, 48, 8) };
}

function zip64Fields(extra: Uint8Array): Uint8Array {
  for (let at = 0; at + 4 <= extra.length; at += 4 + numberAt(extra, at + 2, 2)) {
    if (numberAt(extra, at, 2) === ZIP64_EXTRA) return extra.subarray(at + 4, at + 4 + numberAt(extra, at + 2, 2));
  }
  return new Uint8Array();
}

/** Some writers use UTF-8 without saying so. */
function nameFrom(encoded: Uint8Array): string {
  const name = textDecoder('utf-8', { ignoreBOM: true }).decode(encoded);
  return name.includes('\ufffd') ? latin1(encoded) : name;
}

export function readDirectory(bytes: Bytes): Member[] {
  const { count, length, start } = findDirectory(bytes);
  const members: Member[] = [];
  for (let at = start; at < start + length; ) {
    const entry = readRecord(bytes, at, CENTRAL_BYTES, CENTRAL, 'an entry of the directory');
    const [flags, method, nameBytes, extraBytes, commentBytes] = [8, 10, 28, 30, 32].map((field) =>
      numberAt(entry, field, 2),
    );
    const rest = readPart(bytes, at + CENTRAL_BYTES, nameBytes + extraBytes);
    const wide = zip64Fields(rest.subarray(nameBytes));
    let used = 0;
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      const value = numberAt(entry, field, 4);
      return value === IN_ZIP64 && 8 * used + 8 <= wide.length ? numberAt(wide, 8 * used++, 8) : value;
    });
    const name = nameFrom(rest.subarray(0, nameBytes));
    members.push({ name, flags, method, crc: numberAt(entry, 16, 4), size, packedSize, offset });
    at += CENTRAL_BYTES + rest.length + commentBytes;
  }
  // Without zip64, the count of a long directory wraps around.
  if (members.length % 2 ** 16 !== count % 2 ** 16)
    refuseArchive(bytes, `expected ${count} members, but found ${members.length}`);
  return members;
}

/** Where the data of `member` start, once its claims are checked against the archive. */
export function locate(bytes: Bytes, { name, flags, method, size, packedSize, offset }: Member): number {
  const shown = describe(name);
  if (flags & IS_ENCRYPTED) refuse('ValueError', `${shown} in ${bytes.name} is encrypted; unpack it first`);
  if (method !== STORED && method !== DEFLATED)
    refuse(
      'ValueError',
      `${shown} in ${bytes.name} has the compression method ${method}, not deflate; unpack it first`,
    );
  const header = readRecord(bytes, offset, LOCAL_BYTES, LOCAL, `the header of ${shown}`);
  const encoded = readPart(bytes, offset + LOCAL_BYTES, numberAt(header, 26, 2));
  if (nameFrom(encoded) !== name)
    refuseArchive(bytes, `expected ${shown} at byte ${offset}, but found ${describe(nameFrom(encoded))}`);
  const start = offset + LOCAL_BYTES + encoded.length + numberAt(header, 28, 2);
  if (start + packedSize > bytes.size)
    refuseArchive(bytes, `expected ${start + packedSize} bytes with ${shown}, but found ${bytes.size}`);
  if (method === STORED ? size !== packedSize : size > packedSize * MAX_RATIO)
    refuseArchive(bytes, `${shown} claims ${size} bytes, which its ${packedSize} in the archive cannot give`);
  return start;
}
