// Columns that are written value by value: text, bytes and objects.

import { describe } from '../../array/arguments/describe.js';
import { scope } from '../../array/scope.js';
import { slice } from '../../operations/indexing/entries.js';
import type { Column } from '../../records/columns.js';
import { checkWhole, textOrBytes } from '../columns.js';

export type ListedKind = 'text' | 'boolean' | 'bytes';
export type Cell = string | boolean | Uint8Array | null;

/** Only this many values are in JavaScript's memory while a column's kind is found. */
const SURVEY_ROWS = 1 << 16;

/** The values of the rows from `start` up to `end`, with `null` where they are masked. Those of `S` are bytes. */
function valuesOf({ data, mask }: Column, start: number, end: number): unknown[] {
  const [part, hidden] = [data.at(slice(start, end)), mask?.at(slice(start, end)).tobytes()];
  if (data.dtype.kind !== 'S')
    return (part.tolist() as unknown[]).map((value, row) => (hidden?.[row] ? null : (value ?? null)));
  const [bytes, { itemsize }] = [part.tobytes(), data.dtype];
  return Array.from({ length: part.length }, (_, row) => {
    let last = (row + 1) * itemsize;
    while (last > row * itemsize && bytes[last - 1] === 0) last--;
    return hidden?.[row] ? null : bytes.subarray(row * itemsize, last);
  });
}

function kindOfObject(value: unknown): ListedKind | undefined {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'boolean';
  // Unlike instanceof, the tag also tells the bytes of another realm, as under Jest.
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array' ? 'bytes' : undefined;
}

/** What a column of `U`, `S` or objects is written as. `S` is text if all of it is UTF-8. */
export function listedKind(column: Column, refuseType: (what: string, remedy: string) => never): ListedKind {
  const { dtype, length } = column.data;
  let found: ListedKind | undefined;
  for (let start = 0; start < length && dtype.kind !== 'U'; start += SURVEY_ROWS) {
    for (const value of scope(() => valuesOf(column, start, start + SURVEY_ROWS))) {
      if (value === null) continue;
      if (dtype.kind === 'S') {
        if (typeof textOrBytes(value as Uint8Array) !== 'string') return 'bytes';
        continue;
      }
      const kind = kindOfObject(value);
      found ??= kind;
      if (!kind || kind !== found)
        refuseType(`the object ${describe(value)}`, 'objects must be all strings, all booleans or all bytes, or null');
    }
  }
  return found ?? 'text';
}

/** The rows from `start` up to `end`, as values of `kind`. */
export function listedCells(column: Column, kind: ListedKind, start = 0, end = column.data.length): Cell[] {
  const cells = valuesOf(column, start, end) as Cell[];
  if (kind !== 'text') return cells;
  return cells.map((cell) => (typeof cell === 'string' ? checkWhole(cell) : cell && textOrBytes(cell as Uint8Array)));
}
