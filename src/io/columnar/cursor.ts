// Reading bytes whose lengths and offsets come from a file, and so cannot be trusted.

import { newBuffer } from '../../../runtime/memory/allocate.js';
import type { Bytes } from '../source.js';
import { damaged } from './damage.js';

/** Whether `length` items from `start` on lie among `size`. */
export const liesWithin = (start: number, length: number, size: number): boolean =>
  start >= 0 && length >= 0 && start + length <= size;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A copy of a part of `file`. */
export function partOf(file: Bytes, start: number, length: number): Uint8Array {
  if (!liesWithin(start, length, file.size)) damaged('it is cut short, or points outside itself');
  const part = new Uint8Array(newBuffer(length));
  file.read(part, start);
  return part;
}

/** Whether `file` has the ASCII letters of `mark` at `start`. */
export const hasMark = (file: Bytes, start: number, mark: string): boolean =>
  liesWithin(start, mark.length, file.size) && String.fromCharCode(...partOf(file, start, mark.length)) === mark;

/** Reads bytes in order, and never past their end. */
export class Cursor {
  at = 0;

  /** `what` names the bytes in a refusal. */
  constructor(
    readonly bytes: Uint8Array,
    private readonly what: string,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Passes `length` bytes, and gives the place of the first. */
  skip(length: number): number {
    const start = this.at;
    if (!(length >= 0 && length <= this.bytes.length - start)) damaged(`${this.what} is cut short`);
    this.at = start + length;
    return start;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  /** A number of `length` bytes, the lowest first. */
  unsigned(length: number): number {
    const start = this.skip(length);
    let value = 0;
    for (let at = start + length - 1; at >= start; at--) value = value * 256 + this.bytes[at];
    return value;
  }

  /** A number in groups of seven bits, the lowest first. It is exact up to 2^53. */
  varint(): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 70; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    return damaged(`${this.what} holds a number without an end`);
  }
}
