import { refuse } from '../../../compiler/errors.js';
import { float64 } from '../../../compiler/types/dtype.js';
import { describe, isUrl } from '../../array/arguments/describe.js';
import { integerOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { DTypeLike, NameOf } from '../../array/dtypes/names.js';
import { optionalDType } from '../../array/dtypes/spelling.js';
import type { NDArray } from '../../array/ndarray.js';
import { writerOf } from '../../array/values/write.js';
import { textBytesOf, withSource } from '../source.js';
import { filledTable, strictNumber } from './cells.js';
import { placeIn } from './encodings.js';
import { TextLines } from './lines.js';
import { stringOf } from './options.js';

/** The keywords of `fromstring`, beside `dtype`. */
export interface FromstringOptions {
  /** How many numbers to read; -1 for all. */
  count?: number;
  /** What stands between the numbers. White space around it is ignored, and a space matches any. */
  sep: string;
}

const FROMSTRING = signature<Partial<FromstringOptions> & { dtype?: DTypeLike | null }>()(['dtype', 'count', 'sep']);

/** Each item of `text` with its position. A last separator is allowed. */
function* itemsOf(text: string, sep: string): Generator<[item: string, at: number]> {
  const words = sep
    .trim()
    .split(/\s+/)
    .map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const separator = new RegExp(words.join('\\s*') || '\\s+', 'g');
  let at = text.length - text.trimStart().length;
  for (const end = text.trimEnd().length; at < end; ) {
    separator.lastIndex = at;
    const match = separator.exec(text);
    yield [text.slice(at, match?.index), at];
    at = match ? separator.lastIndex : end;
  }
}

function textIn(source: unknown): string {
  if (typeof source === 'string') return source;
  if (isUrl(source)) refuse('TypeError', 'fromstring takes text or bytes, not a URL; use loadtxt for a file');
  return withSource(source, (bytes) => {
    if (bytes.size > 2 ** 28) refuse('MemoryError', `${bytes.size} bytes are too many for one string; use loadtxt`);
    const lines = new TextLines(textBytesOf(bytes), null);
    let text = '';
    for (let line = lines.next(); line !== undefined; line = lines.next()) text += `${line}\n`;
    return text;
  });
}

/** A vector of the numbers in a text, float64 by default. */
export function fromstring<const T extends DTypeLike = 'float64'>(
  string: string | ArrayBufferLike | ArrayBufferView,
  options: FromstringOptions & { dtype?: T | null },
): NDArray<NameOf<T>>;
export function fromstring(
  string: string | ArrayBufferLike | ArrayBufferView,
  ...rest: Rest<typeof FROMSTRING>
): NDArray;
export function fromstring(string: unknown, ...rest: unknown[]): NDArray {
  const { dtype: spec, count = -1, sep = '' } = FROMSTRING('fromstring', rest);
  const [dtype, wanted] = [optionalDType(spec) ?? float64, integerOf('count', count)];
  if (stringOf('sep', sep) === '')
    refuse('ValueError', "fromstring needs a separator, as in sep: ' '; binary data is read by frombuffer");
  if (!'biufc'.includes(dtype.kind)) refuse('ValueError', `fromstring reads numbers, not ${dtype}; use loadtxt`);
  const text = textIn(string);
  let size = 0;
  for (const items = itemsOf(text, sep); size !== wanted && !items.next().done; ) size++;
  if (size < wanted) refuse('ValueError', `count is ${wanted}, but the text has only ${size} items; pass -1 for all`);
  return filledTable(dtype, [size], (memory, start, objects) => {
    const [write, items] = [writerOf(dtype, objects), itemsOf(text, sep)];
    for (let done = 0; done < size; done++) {
      const [item, at] = items.next().value as [string, number];
      const value =
        strictNumber(item, dtype.kind === 'b' ? float64 : dtype) ??
        refuse(
          'ValueError',
          `${placeIn(text, at)}: cannot read ${describe(item)} as ${dtype.name}; check sep and dtype`,
        );
      write(memory, start + done * dtype.itemsize, value);
    }
  });
}
