// The keywords that the readers of text have in common.
import { refuse } from '../../../compiler/errors.js';
import { describe, isMap, isPlainObject } from '../../array/arguments/describe.js';
import { countOf } from '../../array/arguments/integers.js';
import { oneOf } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { isComplex } from '../../array/values/numbers.js';
import type { GzipOptions } from '../gzip.js';

/** Turns the text of a cell into its value. */
export type Converter = (cell: string) => unknown;

/** Something for some columns, by their position in the file or, where they have one, their name. */
export type ByColumn<T> = Readonly<Record<string | number, T>> | ReadonlyMap<string | number | null, T>;

/** The keywords of both `loadtxt` and `genfromtxt`. */
export interface TextTableOptions extends GzipOptions {
  /** A function for every column, or for some. */
  converters?: Converter | ByColumn<Converter> | null;
  /** Gives the columns first: the transpose, or for records a list with an array for each field. */
  unpack?: boolean | null;
  /** Axes of length 1 are dropped, down to this many. */
  ndmin?: 0 | 1 | 2;
  /** UTF-8 by default. A byte-order mark overrides it. */
  encoding?: string | null;
  /** How many rows to read at most. Comments and blank lines do not count. */
  max_rows?: number | null;
}

export const stringOf = (what: string, value: unknown): string =>
  typeof value === 'string' ? value : refuse('TypeError', `${what} must be a string, not ${describe(value)}`);

export const ndminOf = ({ ndmin = 0 }: TextTableOptions): number => oneOf('ndmin', ndmin, [0, 1, 2]);

export const maxRowsOf = ({ max_rows = null }: TextTableOptions): number =>
  max_rows === null ? Infinity : countOf('max_rows', max_rows);

/** The entries of a `ByColumn`; nothing for any other value. */
export function columnEntries(value: unknown): [key: unknown, value: unknown][] | undefined {
  if (isMap(value)) return [...value];
  return isPlainObject(value) && !isComplex(value) ? Object.entries(value) : undefined;
}

/** The position that `key` spells, if it spells one. */
export const positionIn = (key: unknown): number | undefined =>
  (typeof key === 'string' || typeof key === 'number') && /^-?\d+$/.test(String(key)) ? Number(key) : undefined;

/** The converter of each of `count` columns. `columnsOf` finds those that a key means. */
export function convertersOf(
  given: unknown,
  count: number,
  columnsOf: (key: unknown) => number[],
): (Converter | undefined)[] {
  const converters = new Array<Converter | undefined>(count).fill(
    typeof given === 'function' ? (given as Converter) : undefined,
  );
  if (typeof given === 'function' || given === null || given === undefined) return converters;
  const entries =
    columnEntries(given) ??
    refuse('TypeError', `converters is a function, or an object from columns to functions, not ${describe(given)}`);
  for (const [key, converter] of entries) {
    if (typeof converter !== 'function')
      refuse('TypeError', `the converter of column ${describe(key)} must be a function, not ${describe(converter)}`);
    for (const column of columnsOf(key)) converters[column] = converter as Converter;
  }
  return converters;
}

/** `table` without axes of length 1, down to `ndmin`. */
export function squeezed(table: NDArray, ndmin: number): NDArray {
  if (table.ndim === ndmin) return table;
  const shape = table.ndim > ndmin ? table.shape.filter((extent) => extent !== 1) : [...table.shape];
  while (shape.length < ndmin) shape.push(1);
  return table.reshape(shape);
}

export const unpacked = (table: NDArray): NDArray | NDArray[] =>
  table.dtype.names?.map((name) => table.field(name)) ?? table.T;
