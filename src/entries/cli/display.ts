// Arrays as text for a terminal.

import { fieldView } from '../../array/fields.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { slice } from '../../operations/indexing/entries.js';
import { printable } from './terminal.js';

const MAX_CELL_LENGTH = 40;
const MAX_COLUMNS = 12;
const EDGE_ROWS = 5;

/** `text` on one line, cut short if it is long. */
export function shortened(text: string): string {
  const characters = [...printable(text.slice(0, 4 * MAX_CELL_LENGTH))];
  return characters.length > MAX_CELL_LENGTH
    ? `${characters.slice(0, MAX_CELL_LENGTH - 3).join('')}...`
    : characters.join('');
}

/** Rows of cells in aligned columns. */
export function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, at) => rows.reduce((most, row) => Math.max(most, row[at].length), 0));
  return rows
    .map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** The first and last elements of `a`. A vector of records is laid out as a table. */
export function preview(a: NDArray): string {
  const { names } = a.dtype;
  if (!names?.length || a.ndim !== 1) return String(a);
  return scope(() => {
    const isCut = a.length > 2 * EDGE_ROWS;
    const parts = isCut ? [a.at(slice(0, EDGE_ROWS)), a.at(slice(-EDGE_ROWS, null))] : [a];
    const shown = names.slice(0, MAX_COLUMNS);
    const [head, tail] = parts.map((part) =>
      Array.from(part.copy(), (row) => shown.map((name) => shortened(String(fieldView(row, name))))),
    );
    const table = aligned([shown.map(shortened), ...head, ...(isCut ? [shown.map(() => '...'), ...tail] : [])]);
    return shown.length < names.length ? `${table}\n(the first ${shown.length} of ${names.length} columns)` : table;
  });
}
