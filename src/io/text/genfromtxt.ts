import { withText } from '../gzip.js';
import '../../ma/methods.js';
import { refuse } from '../../../compiler/errors.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { DTypeLike } from '../../array/dtypes/names.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { Complex } from '../../array/values/numbers.js';
import { MaskedArray } from '../../ma/masked-array.js';
import type { Source } from '../source.js';
import { LooseTable } from './loose-table.js';
import type { NameOptions } from './names.js';
import { type ByColumn, maxRowsOf, ndminOf, squeezed, type TextTableOptions, unpacked } from './options.js';

type Mark = string | number | bigint;
type Filling = Mark | boolean | Complex | Date | null;

/** The keywords of `genfromtxt`, beside `dtype`. */
export interface GenfromtxtOptions extends TextTableOptions, NameOptions {
  /** What starts a comment; `'#'` by default. */
  comments?: string | null;
  /** The text between cells, or the width of every cell, or of each. Any white space by default. */
  delimiter?: string | number | readonly number[] | null;
  /** How many lines to skip first. */
  skip_header?: number;
  /** How many rows to leave out at the end. */
  skip_footer?: number;
  /** What stands for a missing value, beside an empty cell: for all columns, with commas between, or for each. */
  missing_values?: Mark | readonly Mark[] | ByColumn<Mark | readonly Mark[]> | null;
  /** What a cell that cannot be read becomes. NaN, -1, false or NaT by default. */
  filling_values?: Filling | readonly Filling[] | ByColumn<Filling>;
  /** The columns to read, by position or by name. */
  usecols?: number | string | readonly (number | string)[] | NDArray | null;
  /** The names of the fields, or `true` to take them from the first row. */
  names?: boolean | string | readonly string[] | null;
  /** Drops the white space around cells. */
  autostrip?: boolean;
  /** Gives a masked array, in which missing values are masked. */
  usemask?: boolean;
  /** With `false`, a cell that is neither readable nor missing is refused instead of filled. */
  loose?: boolean;
  /** With `false`, rows with the wrong number of cells are skipped, with one warning. */
  invalid_raise?: boolean;
}

type Options = GenfromtxtOptions & { dtype?: DTypeLike | null };

const GENFROMTXT = signature<Options>()(
  [
    'dtype',
    'comments',
    'delimiter',
    'skip_header',
    'skip_footer',
    'converters',
    'missing_values',
    'filling_values',
    'usecols',
    'names',
    'excludelist',
    'deletechars',
    'replace_space',
    'autostrip',
    'case_sensitive',
    'defaultfmt',
    'unpack',
    'usemask',
    'loose',
    'invalid_raise',
    'max_rows',
    'encoding',
  ],
  ['ndmin', 'max_unpacked_bytes'],
);

/** A table of text that may lack values, as float64 by default. With `dtype: null` each column gets the dtype that its cells need. */
export function genfromtxt(
  fname: Source,
  options: Options & { usemask: true; unpack: true },
): MaskedArray | MaskedArray[];
export function genfromtxt(fname: Source, options: Options & { usemask: true }): MaskedArray;
export function genfromtxt(fname: Source, options: Options & { unpack: true }): NDArray | NDArray[];
export function genfromtxt(fname: Source, ...rest: Rest<typeof GENFROMTXT>): NDArray;
export function genfromtxt(fname: Source, ...rest: unknown[]): unknown {
  const options = GENFROMTXT('genfromtxt', rest);
  const [ndmin, most] = [ndminOf(options), maxRowsOf(options)];
  if (most === 0) refuse('ValueError', 'max_rows must be at least 1, but is 0');
  if (most < Infinity && options.skip_footer)
    refuse('ValueError', 'max_rows and skip_footer exclude each other; pass one of them');
  return scope(() => {
    const { data, mask } = withText(fname, options, (bytes) => new LooseTable(bytes, options, options.dtype).read());
    const [values, flags] = (mask ? [data, mask] : [data])
      .map((each) => squeezed(each, ndmin))
      .map((table) => (options.unpack ? unpacked(table) : table));
    if (!flags) return values;
    return Array.isArray(values)
      ? values.map((field, at) => new MaskedArray(field, (flags as NDArray[])[at]))
      : new MaskedArray(values, flags as NDArray);
  });
}
