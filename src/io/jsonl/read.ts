import { NumfuseError, refuse } from '../../../compiler/errors.js';
import type { Records } from '../../../compiler/types/dtype.js';
import { bool, type DType, int64, object_, uint64 } from '../../../compiler/types/dtype.js';
import { describe } from '../../array/arguments/describe.js';
import { countOf } from '../../array/arguments/integers.js';
import { signature } from '../../array/arguments/keywords.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { toArray } from '../../array/values/convert.js';
import { encodeValues } from '../../array/values/encode.js';
import { array } from '../../operations/creation/copies.js';
import { from_columns } from '../../records/columns.js';
import { chosenNames, textArray } from '../columns.js';
import { type GzipOptions, withText } from '../gzip.js';
import type { Source } from '../source.js';
import { checkHeapFor, VALUE_BYTES } from '../source.js';
import { TextLines } from '../text/lines.js';
import { eachMember } from './line.js';
import { Fraction, spellsFloat } from './numbers.js';
import { refuseOtherJson } from './other-json.js';

/** The keywords of `read_jsonl`. */
export interface ReadJsonlOptions extends GzipOptions {
  /** The names to read, in this order. */
  usecols?: readonly string[];
  /** The most rows to read. */
  max_rows?: number | null;
  /** UTF-8 by default. */
  encoding?: string;
}
const READ_JSONL = signature<ReadJsonlOptions>()([], ['usecols', 'max_rows', 'encoding', 'max_unpacked_bytes']);

const ISO_TIME = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,9})?)?Z?)?$/;
/** A table may have this many cells, or this many for each value in the file. */
const MAX_CELLS = { always: 2 ** 24, perValue: 256 };
const CHECKED_BYTES = 2 << 20;

interface Gathered {
  readonly values: unknown[];
  hasFraction: boolean;
}

/** Nothing where a text is no date after all, or where a unit cannot reach it. */
function asDates(values: readonly unknown[], present: readonly string[]): NDArray | undefined {
  const isZoned = (text: string): boolean => text.endsWith('Z');
  const fits = (text: string): boolean => ISO_TIME.test(text) && isZoned(text) === isZoned(present[0]);
  if (!present.every(fits)) return undefined;
  if (present.some((text) => /\.\d{7}/.test(text)) && present.some((text) => text < '1678' || text >= '2262'))
    return undefined;
  try {
    return array(
      values.map((text) => (text === null ? 'NaT' : (text as string).replace('Z', ''))),
      'M8',
    );
  } catch (error) {
    if (error instanceof NumfuseError) return undefined;
    throw error;
  }
}

/** The dtype that holds every value as it is. That is `object` if no other does. */
function columnFrom({ values: sparse, hasFraction }: Gathered, rows: number): NDArray {
  const values = Array.from({ length: rows }, (_, row) => sparse[row] ?? null);
  const present = values.filter((value) => value !== null);
  const are = (...types: string[]): boolean => present.every((value) => types.includes(typeof value));
  const isWhole = !hasFraction && present.length === rows;
  const as = (dtype: DType): NDArray => fromNode(encodeValues(values, [rows], dtype));
  if (hasFraction ? present.every(spellsFloat) : are('number'))
    return isWhole && rows > 0 ? as(int64) : toArray(Float64Array.from(values, (value) => Number(value ?? NaN))).copy();
  if (are('string')) return asDates(values, present as string[]) ?? textArray(values as string[]);
  if (isWhole && are('boolean')) return as(bool);
  if (isWhole && are('number', 'bigint')) {
    const within = (least: bigint): boolean =>
      (present as bigint[]).every((value) => value >= least && value < least + 2n ** 64n);
    if (within(-(2n ** 63n))) return as(int64);
    if (within(0n)) return as(uint64);
  }
  return as(object_);
}

/** A file with a JSON object on each line, as a vector of records. Each name is a field. */
export function read_jsonl(source: Source, options?: ReadJsonlOptions): NDArray<Records> {
  const given = READ_JSONL('read_jsonl', [options]);
  const { usecols, max_rows = null, encoding } = given;
  const most = max_rows === null ? Infinity : countOf('max_rows', max_rows);
  if (usecols && !Array.isArray(usecols))
    refuse('TypeError', `usecols must be a list of names, not ${describe(usecols)}`);
  return withText(source, given, (bytes) => {
    const [lines, columns] = [new TextLines(bytes, encoding), new Map<string, Gathered>()];
    refuseOtherJson(bytes);
    const fail = (column: number, problem: string): never => refuse('ValueError', `${lines.place(column)}: ${problem}`);
    let [rows, count, unchecked] = [0, 0, 0];
    function take(name: string, value: unknown): void {
      if (usecols && !usecols.includes(name)) return;
      const column = columns.get(name) ?? { values: [], hasFraction: false };
      if (column.values.length === 0) columns.set(name, column);
      if (column.values.length > rows) fail(0, `the name ${describe(name)} comes twice; rename one`);
      column.values[rows] = value instanceof Fraction ? value.value : value;
      column.hasFraction ||= value instanceof Fraction;
      count++;
    }
    for (let line: string | undefined; rows < most; ) {
      line = lines.next();
      if (line === undefined) break;
      if (line.trim() === '') continue;
      unchecked += line.length;
      if (unchecked > CHECKED_BYTES) {
        checkHeapFor(bytes.name, 8 * unchecked + VALUE_BYTES * rows);
        unchecked = 0;
      }
      eachMember(line, fail, take);
      rows++;
    }
    const names = chosenNames(bytes.name, [...columns.keys()], { columns: usecols });
    if (names.length === 0) refuse('ValueError', `${bytes.name} has no values`);
    if (rows * names.length > Math.max(MAX_CELLS.always, MAX_CELLS.perValue * count))
      refuse(
        'MemoryError',
        `${bytes.name} has ${names.length} names, and most rows lack nearly all; choose some with usecols`,
      );
    return scope(() =>
      from_columns(new Map(names.map((name) => [name, columnFrom(columns.get(name) as Gathered, rows)]))).compute(),
    );
  });
}
