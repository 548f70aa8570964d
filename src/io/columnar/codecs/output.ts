import { newBuffer } from '../../../../runtime/memory/allocate.js';
import { viewOf } from '../cursor.js';
import { damaged } from '../damage.js';

/** From this length on, one call copies faster than a loop. */
const LONG = 48;
const USUAL_RATIO = 16;

/** What LZ4 and Zstandard unpack to: bytes as they are, and repeats of earlier ones. It cannot overflow. */
export class Output {
  private bytes: Uint8Array = new Uint8Array();
  private words = viewOf(this.bytes);
  private room = 0;
  size = 0;

  /** A stated size may be wrong, so beyond a usual multiple of `packedSize` it gets memory only as it is filled. */
  constructor(
    private readonly most: number,
    packedSize: number,
  ) {
    this.grow(USUAL_RATIO * packedSize);
  }

  private grow(wanted: number): void {
    this.room = Math.min(this.most, wanted);
    // Short repeats go by words, and so may write a little past their end.
    const larger = new Uint8Array(newBuffer(this.room + 4));
    larger.set(this.finish());
    [this.bytes, this.words] = [larger, viewOf(larger)];
  }

  private reserve(length: number): number {
    const start = this.size;
    if (length > this.room - start) {
      if (length > this.most - start) damaged('compressed data unpacks to more than its stated size');
      this.grow(4 * (start + length));
    }
    this.size = start + length;
    return start;
  }

  /** Adds `length` bytes of `input` from `from` on, which the caller knows to be there. */
  add(input: Uint8Array, from: number, length: number): void {
    const start = this.reserve(length);
    const { bytes } = this;
    if (length >= LONG) bytes.set(input.subarray(from, from + length), start);
    else for (let at = 0; at < length; at++) bytes[start + at] = input[from + at];
  }

  /** Adds `length` bytes that repeat those from `back` bytes earlier on. */
  repeat(back: number, length: number): void {
    if (back < 1 || back > this.size) damaged('compressed data refers to bytes before its start');
    const start = this.reserve(length);
    const { bytes, words, size: end } = this;
    if (length >= LONG) {
      // Where the two overlap, each copy doubles what the next one may take.
      const from = start - back;
      for (let at = start; at < end; at += at - from) bytes.copyWithin(at, from, Math.min(at, from + end - at));
    } else if (back >= 4)
      for (let at = start; at < end; at += 4) words.setInt32(at, words.getInt32(at - back, true), true);
    else for (let at = start; at < end; at++) bytes[at] = bytes[at - back];
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.size);
  }
}

/** The bytes that `decode` makes of `input`, which must be exactly `size`. No byte of input gives more than `ratio`. */
export function unpackedBy(
  decode: (input: Uint8Array, most: number) => Uint8Array,
  ratio: number,
  input: Uint8Array,
  size: number,
): Uint8Array {
  const output = size >= 0 && size <= ratio * input.length ? decode(input, size) : undefined;
  return output?.length === size ? output : damaged('compressed data does not unpack to its stated size');
}
