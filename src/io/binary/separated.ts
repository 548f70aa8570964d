// Numbers as text with a separator between them, for `fromfile`.

import { refuse } from '../../../compiler/errors.js';
import { type DType, float64 } from '../../../compiler/types/dtype.js';
import { Memory } from '../../../runtime/memory/memory.js';
import { ObjectList } from '../../../runtime/memory/objects.js';
import { textDecoder } from '../../../runtime/platform.js';
import { describe } from '../../array/arguments/describe.js';
import { realOf, writerOf } from '../../array/values/write.js';
import { type Bytes, bytesIn, joinBytes } from '../source.js';

const TEXT_BYTES = 1 << 16;

/** Spaces in `sep` stand for any amount of white space, and a `sep` of only spaces for at least one. */
function separatorPattern(sep: string): RegExp {
  const words = sep.trim().split(/\s+/);
  return new RegExp(words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('\\s*') || '\\s+', 'g');
}

/**
 * The raw bytes of up to `count` numbers. `next` fills its argument with text and says how far.
 * If `isThrifty`, it is asked for nothing past the separator that follows the last number.
 */
export function parseSeparated(
  name: string,
  next: (into: Uint8Array) => number,
  { dtype, count, sep }: { dtype: DType; count: number; sep: string },
  isThrifty: boolean,
): Bytes {
  if (!'biufc'.includes(dtype.kind)) refuse('ValueError', `sep is for numbers, not ${dtype}; use loadtxt or read_csv`);
  const [pattern, write, decoder] = [separatorPattern(sep), writerOf(dtype, new ObjectList()), textDecoder()];
  const [chunk, parts] = [new Uint8Array(isThrifty ? 1 : TEXT_BYTES), [] as Uint8Array[]];
  const part = new Memory(new ArrayBuffer(TEXT_BYTES));
  let [text, line, column, total, used] = ['', 1, 1, 0, 0];

  /** Moves `line` and `column` over `passed`. */
  function pass(passed: string): void {
    const lines = passed.split('\n');
    line += lines.length - 1;
    column = (lines.length > 1 ? 1 : column) + (lines.at(-1) as string).length;
  }
  function fail(start: number, found: string): never {
    pass(text.slice(0, start + found.length - found.trimStart().length));
    return refuse(
      'ValueError',
      `${name}, line ${line}, column ${column}: expected a number that fits ${dtype}, but found ${describe(found.trim())}; check sep and dtype`,
    );
  }
  function take(start: number, end: number, mayBeBlank: boolean): void {
    const word = text.slice(start, end).trim();
    if (total === count || (word === '' && mayBeBlank)) return;
    try {
      write(part, used, dtype.kind === 'b' ? realOf(word, float64) : word);
    } catch {
      fail(start, text.slice(start, end));
    }
    total++;
    used = (used + dtype.itemsize) % TEXT_BYTES;
    if (used === 0) parts.push(part.bytes(0, TEXT_BYTES).slice());
  }

  for (let got = -1; got !== 0 && total < count; ) {
    got = next(chunk);
    text += decoder.decode(chunk.subarray(0, got), { stream: got > 0 });
    let start = 0;
    for (const { 0: found, index } of text.matchAll(pattern)) {
      take(start, index, sep.trim() === '');
      start = index + found.length;
    }
    if (got === 0) take(start, text.length, true);
    else if (total < count && text.length - start > TEXT_BYTES) fail(start, text.slice(start));
    pass(text.slice(0, start));
    text = text.slice(start);
  }
  return bytesIn(joinBytes([...parts, part.bytes(0, used)]), name);
}
