// The options of read_csv.

import { refuse } from '../../../compiler/errors.js';
import { type DType, fieldsOf } from '../../../compiler/types/dtype.js';
import { describe, isPlainObject } from '../../array/arguments/describe.js';
import { integerOf } from '../../array/arguments/integers.js';
import { oneOf, signature } from '../../array/arguments/keywords.js';
import type { DTypeLike } from '../../array/dtypes/names.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import type { GzipOptions } from '../gzip.js';
import type { Dialect } from './scanner.js';
import { type ColumnRules, kindOfCell } from './survey.js';

/** One value for all columns, or an object from the names of some to theirs. */
type ByColumn<T> = T | { readonly [name: string]: T };
type Mark = string | number;

/** The keywords of `read_csv`. Each replaces a guess. */
export interface ReadCsvOptions extends GzipOptions {
  /** The character between cells, or `'\\s+'` for any run of spaces and tabs. */
  delimiter?: string;
  /** The same as `delimiter`. */
  sep?: string;
  /** The character around cells, `"` by default; `null` for none. */
  quotechar?: string | null;
  /** The character that makes the next one plain text, such as a backslash. */
  escapechar?: string | null;
  /** With `false`, spaces around a cell are part of it. */
  strip?: boolean;
  /** Reads prices, percentages and negatives in brackets as their numbers: `12%` is 12. */
  symbols?: ByColumn<boolean>;
  /** Lines that start with this character are skipped. */
  comment?: string | null;
  /** A name that `TextDecoder` knows, such as `'windows-1250'`. */
  encoding?: string;
  /** Which row holds the names, counting from 0 those that are not empty. `true` is 0; `null` and `false` are none. */
  header?: number | boolean | null;
  /** A name for each column of the file. Without `header`, the file then has none. */
  names?: readonly string[];
  /** How many lines to skip first. */
  skiprows?: number;
  /** With `false`, an empty row after the header is a row of missing values. */
  skip_blank_lines?: boolean;
  /** The columns to read, by name or position, in this order. */
  usecols?: readonly (string | number)[];
  /** The most rows to read. Types come from these alone. */
  max_rows?: number | null;
  /** The dtype of columns. A record dtype gives those of its fields, by name. */
  dtype?: ByColumn<DTypeLike>;
  /** The mark before decimals. */
  decimal?: ByColumn<'.' | ','>;
  /** The mark between groups of digits; `null` for none. */
  thousands?: ByColumn<string | null>;
  /** Whether 03/04/2024 is in April. */
  dayfirst?: ByColumn<boolean>;
  /** Whether 24/03/04 is in 2024. */
  yearfirst?: ByColumn<boolean>;
  /** More cells that stand for a missing value. A number matches in any spelling. In a text column they become empty. */
  na_values?: ByColumn<Mark | readonly Mark[]>;
  /** With `false`, only empty cells and `na_values` are missing. */
  keep_default_na?: ByColumn<boolean>;
  /** With `false`, the apostrophe that `write_csv` puts before text such as `=1+1` is kept. */
  guard?: boolean;
}

/** The signature of `read_csv`. */
export const READ_CSV = signature<ReadCsvOptions>()(
  [],
  [
    'delimiter',
    'sep',
    'quotechar',
    'escapechar',
    'strip',
    'symbols',
    'comment',
    'encoding',
    'header',
    'names',
    'skiprows',
    'skip_blank_lines',
    'usecols',
    'max_rows',
    'dtype',
    'decimal',
    'thousands',
    'dayfirst',
    'yearfirst',
    'na_values',
    'keep_default_na',
    'guard',
    'max_unpacked_bytes',
  ],
);

/** The byte of an option that is one character; -1 for `null`. */
export function byteOf(what: string, value: unknown): number {
  if (value === null && what !== 'delimiter') return -1;
  if (typeof value === 'string' && /^[\0-\x7f]$/.test(value) && !/[\r\n\w]/.test(value)) return value.charCodeAt(0);
  return refuse(
    'ValueError',
    `${what} must be one ASCII character that is no letter, digit or line break, not ${describe(value)}`,
  );
}

/** An option that is `true`, `false` or left out. */
export const flagOf = (what: string, value: unknown): boolean | undefined =>
  value === undefined ? value : oneOf(what, value, [true, false]);

/** The delimiter that stands for any run of spaces and tabs. */
export const RUNS = '\\s+';

/** The bytes that cut a file into cells. */
export function dialectOf(options: ReadCsvOptions, delimiter: string): Dialect {
  const { quotechar = '"', comment = null, escapechar = null, strip } = options;
  return {
    delimiter: byteOf('delimiter', delimiter === RUNS ? ' ' : delimiter),
    hasRuns: delimiter === RUNS,
    quote: byteOf('quotechar', quotechar),
    comment: byteOf('comment', comment),
    escape: byteOf('escapechar', escapechar),
    keepsSpaces: flagOf('strip', strip) === false,
  };
}

/** The position of the column that `key` names or counts. */
export function columnAt(what: string, key: unknown, positions: ReadonlyMap<string, number>): number {
  const at = typeof key === 'string' ? positions.get(key) : integerOf(`a column of ${what}`, key);
  if (at !== undefined && at >= -positions.size && at < positions.size) return at < 0 ? at + positions.size : at;
  const known = [...positions.keys()].slice(0, 40).map(describe).join(', ');
  return refuse('ValueError', `${what} asks for the column ${describe(key)}, but the columns are ${known}`);
}

/** An option that must be a list. */
export const listOption = (what: string, value: unknown): unknown[] =>
  Array.isArray(value) ? Array.from(value) : refuse('TypeError', `${what} must be a list, not ${describe(value)}`);

function cellType(spec: unknown): DType {
  const dtype = dtypeOf(spec);
  return dtype.kind === 'V'
    ? refuse('TypeError', `a column holds single values, so its dtype cannot be ${dtype}`)
    : dtype;
}

const marksOf = (value: unknown): Set<string> =>
  new Set(
    (Array.isArray(value) ? value : [value]).map((mark: unknown) =>
      typeof mark === 'string' || typeof mark === 'number'
        ? String(mark)
        : refuse('TypeError', `na_values must be strings or numbers, not ${describe(mark)}`),
    ),
  );

const numbersAmong = (marks: ReadonlySet<string> | undefined): Set<number> | undefined =>
  marks && new Set([...marks].filter((mark) => /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(mark)).map(Number));

/** The rules by which cells are judged while the columns have no names yet. What one column is told holds for all. */
export function sharedRulesOf({ na_values = [], keep_default_na, symbols, thousands }: ReadCsvOptions): ColumnRules {
  const valuesIn = (option: unknown): unknown[] => (isPlainObject(option) ? Object.values(option) : [option]);
  const marks = valuesIn(na_values).flatMap((each) => [...marksOf(each)]);
  return {
    // A mark such as -999 is no name in any case.
    na_values: new Set(marks.filter((mark) => kindOfCell(mark) !== 'number')),
    keep_default_na: keep_default_na !== false,
    symbols: valuesIn(symbols).includes(true),
    thousands: thousands === '_' ? thousands : undefined,
  };
}

/** The rules for each column, by its name. */
export function rulesOf(
  options: ReadCsvOptions,
  positions: ReadonlyMap<string, number>,
): (name: string) => ColumnRules {
  function byColumn<T>(
    what: keyof ReadCsvOptions,
    read: (value: unknown, what: string) => T,
    given: unknown = options[what],
  ): (name: string) => T | undefined {
    if (!isPlainObject(given)) {
      const value = given === undefined ? undefined : read(given, what);
      return () => value;
    }
    for (const name of Object.keys(given)) columnAt(what, name, positions);
    const values = new Map(Object.entries(given).map(([name, value]) => [name, read(value, what)]));
    return (name) => values.get(name);
  }
  const fields =
    options.dtype === undefined || isPlainObject(options.dtype) ? undefined : fieldsOf(dtypeOf(options.dtype));
  const dtype = byColumn(
    'dtype',
    cellType,
    fields && Object.fromEntries(fields.map((field) => [field.name, field.dtype])),
  );
  const decimals = byColumn('decimal', (value, what) => oneOf(what, value, ['.', ',']));
  const groups = byColumn('thousands', (value, what) => oneOf(what, value, [',', '.', ' ', "'", '’', '_', null]) ?? '');
  const [dayfirst, yearfirst, defaults, symbols] = (
    ['dayfirst', 'yearfirst', 'keep_default_na', 'symbols'] as const
  ).map((key) => byColumn(key, (value, what) => flagOf(what, value)));
  const marks = byColumn('na_values', marksOf);
  return (name) => {
    if (decimals(name) && decimals(name) === groups(name))
      refuse('ValueError', `decimal and thousands must differ, but both are ${describe(decimals(name))}`);
    return {
      dtype: dtype(name),
      decimal: decimals(name),
      thousands: groups(name),
      dayfirst: dayfirst(name),
      yearfirst: yearfirst(name),
      na_values: marks(name),
      missingNumbers: numbersAmong(marks(name)),
      keep_default_na: defaults(name),
      symbols: symbols(name),
      guard: flagOf('guard', options.guard),
    };
  };
}
