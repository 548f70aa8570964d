// What the formats of tables share: columns from JavaScript's values, and the columns of what is to be written.

import { refuse } from '../../compiler/errors.js';
import { flexibleType } from '../../compiler/types/composite.js';
import { object_ } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import { textDecoder, textEncoder } from '../../runtime/platform.js';
import { describe, isPlainObject } from '../array/arguments/describe.js';
import { signature } from '../array/arguments/keywords.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { filledNode } from '../array/nodes/filled.js';
import { toArray } from '../array/values/convert.js';
import { encodeValues, isTooWide } from '../array/values/encode.js';
import type { MaskedLike } from '../ma/creation.js';
import { holdsMasked, toMasked } from '../ma/creation.js';
import { MaskedArray } from '../ma/masked-array.js';
import type { Column } from '../records/columns.js';
import { split } from '../records/columns.js';
import '../ma/methods.js';

/** A table to write: a vector of records, or named columns. */
export type TableLike = MaskedLike | Readonly<Record<string, MaskedLike>>;

/** Named columns. One with nulls is masked. */
export type Columns = Record<string, NDArray | MaskedArray>;

/** The keywords of `read_parquet` and `read_ipc`. */
export interface ReadColumnsOptions {
  /** The columns to read, in this order. */
  columns?: readonly string[] | null;
}
export const READ_COLUMNS = signature<ReadColumnsOptions>()([], ['columns']);

export function chosenNames(
  source: string,
  known: readonly string[],
  { columns }: ReadColumnsOptions,
): readonly string[] {
  if (columns && !Array.isArray(columns))
    refuse('TypeError', `columns must be a list of names, not ${describe(columns)}`);
  const counts = new Map<string, number>();
  for (const name of known) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const name of columns ?? known) {
    if (!counts.has(name))
      refuse(
        'ValueError',
        `${source} has no column ${describe(name)}, but ${known.slice(0, 40).map(describe).join(', ')}`,
      );
    if (counts.get(name) !== 1)
      refuse('ValueError', `${source} has two columns named ${describe(name)}; leave them out with { columns }`);
  }
  return columns ?? known;
}

export const arrayOfColumn = ({ data, mask }: Column): NDArray | MaskedArray =>
  mask ? new MaskedArray(data, mask) : data;

/** Text of a fixed width; objects where a long string would widen many rows, or where padding would swallow a NUL. */
export function textArray(strings: readonly (string | null | undefined)[]): NDArray {
  let [width, total, endsInZero] = [1, 0, false];
  for (const text of strings) {
    if (!text) continue;
    width = Math.max(width, text.length);
    total += text.length;
    endsInZero ||= text.charCodeAt(text.length - 1) === 0;
  }
  const { length } = strings;
  if (isTooWide(width, total, length) || endsInZero)
    return fromNode(
      encodeValues(
        Array.from(strings, (text) => text ?? ''),
        [length],
        object_,
      ),
    );
  let used = 1;
  const node = filledNode(flexibleType('U', width), [length], ({ data }, start) => {
    for (let row = 0; row < length; row++) {
      const [text, first] = [strings[row] ?? '', start + 4 * width * row];
      let count = 0;
      for (let at = 0; at < text.length; at++) {
        const code = text.codePointAt(at) as number;
        data.setUint32(first + 4 * count++, code, true);
        if (code > 0xffff) at++;
      }
      used = Math.max(used, count);
      while (count < width) data.setUint32(first + 4 * count++, 0);
    }
  });
  return fromNode(node).astype(flexibleType('U', used), { copy: false });
}

let strict: TextDecoder | undefined;

/** The text of UTF-8, and any other bytes as they are. */
export function textOrBytes(bytes: Uint8Array): string | Uint8Array {
  strict ??= textDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return strict.decode(bytes);
  } catch {
    return bytes.slice();
  }
}

/** Text if all of `cells` are, and otherwise objects that hold their bytes. */
export function bytesArray(cells: readonly (string | Uint8Array | null | undefined)[]): NDArray {
  if (cells.every((cell) => !ArrayBuffer.isView(cell))) return textArray(cells as string[]);
  const encoder = textEncoder();
  const values = Array.from(cells, (cell) => (typeof cell === 'string' ? encoder.encode(cell) : (cell ?? null)));
  return fromNode(encodeValues(values, [cells.length], object_));
}

export function checkWhole(text: string): string {
  return /\p{Surrogate}/u.test(text)
    ? refuse('ValueError', `${describe(text)} holds half a character, which UTF-8 cannot; remove it`)
    : text;
}

export function rowsOf(name: string, a: MaskedLike): Column {
  const [data, mask]: readonly NDArray[] = holdsMasked(a) ? toMasked(a).arrays : [toArray(a)];
  if (data.ndim === 0)
    refuse('ValueError', `a column has rows, but ${name ? describe(name) : 'this array'} is 0-d; use reshape(1)`);
  return { name, data, mask };
}

export function columnsOfTable(source: TableLike): { columns: Column[]; length: number } {
  if (!isPlainObject(source)) {
    const records = rowsOf('', source as MaskedLike);
    const { dtype, shape } = records.data;
    if (!dtype.names || shape.length > 1)
      refuse(
        'TypeError',
        `a table is a vector of records or an object of columns, not ${dtype} of shape ${showShape(shape)}; name it, as in { x }, or for Arrow use to_arrow_vector`,
      );
    return { columns: split(records), length: shape[0] };
  }
  const columns = Object.entries(source).map(([name, a]) => rowsOf(name, a as MaskedLike));
  const length = columns[0]?.data.length ?? 0;
  const odd = columns.find(({ data }) => data.length !== length);
  if (odd)
    refuse(
      'ValueError',
      `columns need one length, but ${describe(columns[0].name)} has ${length} rows and ${describe(odd.name)} has ${odd.data.length}`,
    );
  return { columns, length };
}
