// Tables as lists of lazy columns, each with the mask of what is missing from it.

import '../ma/methods.js';
import { refuse } from '../../compiler/errors.js';
import { recordType, subarrayType } from '../../compiler/types/composite.js';
import { type DType, fieldsOf, type Records } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import { describe, isMap, isPlainObject } from '../array/arguments/describe.js';
import { fieldView } from '../array/fields.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { packNode, recordsOf } from '../array/nodes/parts.js';
import type { ArrayLike, DataOf } from '../array/types.js';
import { dataNode, toArray } from '../array/values/convert.js';
import type { MaskedLike } from '../ma/creation.js';
import { fillArray, fillIn, fillItem } from '../ma/fill.js';
import { MaskedArray } from '../ma/masked-array.js';
import { maskDType } from '../ma/masks.js';
import { ones, zeros } from '../operations/creation/filled.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { asRecarray, type RecArray } from './recarray.js';

/** One field of a table. Its further axes are those of a subarray. */
export interface Column {
  readonly name: string;
  readonly title?: string;
  readonly data: NDArray;
  /** Unset if nothing is masked. */
  readonly mask?: NDArray;
}

/** The keywords that choose the class of a result. */
export interface OutputOptions {
  /** Gives a masked array. Otherwise what is missing is filled in. */
  usemask?: boolean;
  /** Gives a recarray, unless the result is masked. */
  asrecarray?: boolean;
}

/** The values that stand for what is missing, by field. */
export type Defaults = Readonly<Record<string, unknown>> | null;

/** `a`, flattened, as one column. */
export function columnOf(a: MaskedLike, name: string): Column {
  const [data, mask]: readonly NDArray[] = a instanceof MaskedArray ? a.arrays : [toArray(a)];
  return { name, data: data.reshape(-1), mask: mask?.reshape(-1) };
}

/** The fields of `column`; itself, if it has none. */
export const split = (column: Column): Column[] =>
  fieldsOf(column.data.dtype)?.map(({ name, title }) => ({
    name,
    title,
    data: fieldView(column.data, name),
    mask: column.mask && fieldView(column.mask, name),
  })) ?? [column];

/** The dtype of `column` as a field. */
export const typeOf = ({ data }: Column): DType => subarrayType(data.dtype, data.shape.slice(1));

const maskOf = ({ data, mask }: Column): NDArray => mask ?? zeros(data.shape, maskDType(data.dtype));

/** `length` rows of the type of `column` that are masked, or that hold `fill` if it is given. */
export function blankLike(column: Column, length: number, fill?: unknown): Column {
  const { dtype } = column.data;
  const shape = column.data.shape.with(0, length);
  if (fill === undefined) return { ...column, data: zeros(shape, dtype), mask: ones(shape, maskDType(dtype)) };
  // Cast from an array, so that -1 wraps in an unsigned field.
  return { ...column, data: broadcast_to(toArray(fill).astype(dtype), shape), mask: undefined };
}

/** The rows of all `parts`, as `dtype`. */
export function chained(parts: readonly Column[], dtype: DType = parts[0].data.dtype): Column {
  return {
    ...parts[0],
    data: concatenate(
      parts.map(({ data }) => data),
      { dtype, casting: 'unsafe' },
    ),
    mask: parts.some(({ mask }) => mask) ? concatenate(parts.map(maskOf)) : undefined,
  };
}

export const padded = (column: Column, length: number, fill?: unknown): Column =>
  column.data.length < length ? chained([column, blankLike(column, length - column.data.length, fill)]) : column;

export const longest = (columns: readonly Column[]): number =>
  columns.reduce((most, { data }) => Math.max(most, data.length), 0);

/** The table of `columns`, which all have `length` rows. */
export function tableOf(
  columns: readonly Column[],
  length: number,
  { usemask, asrecarray, defaults }: OutputOptions & { defaults?: Defaults },
): NDArray | MaskedArray {
  if (defaults && !isPlainObject(defaults))
    refuse('TypeError', `defaults is an object from field names to values, not ${describe(defaults)}`);
  const dtype = recordType(
    columns.map((column) => ({ name: column.name, title: column.title, dtype: typeOf(column) })),
  );
  const given = ({ name }: Column): unknown => (defaults && Object.hasOwn(defaults, name) ? defaults[name] : undefined);
  const fillFor = (column: Column): NDArray => fillArray(given(column), column.data.dtype);
  const pack = (type: DType, shape: number[], part: (column: Column) => NDArray): NDArray =>
    fromNode(
      packNode(
        type,
        shape,
        columns.map((column) => part(column).node()),
      ),
    );
  if (usemask) {
    return new MaskedArray(
      pack(dtype, [length], ({ data }) => data),
      pack(maskDType(dtype), [length], maskOf),
      defaults ? fillItem(pack(dtype, [], fillFor), dtype) : undefined,
    );
  }
  const table = pack(dtype, [length], (column) =>
    column.mask ? fillIn(column.data, column.mask, fillFor(column)) : column.data,
  );
  return asrecarray ? asRecarray(table) : table;
}

type IsSet<Rest extends readonly unknown[], Key extends string, Value> = Rest extends readonly [
  ...unknown[],
  Record<Key, Value>,
]
  ? true
  : false;

type Unmasked<Rest extends readonly unknown[]> =
  IsSet<Rest, 'asrecarray', true> extends true ? RecArray : NDArray<Records>;

/** The class of a table, from the keywords in `Rest` and the default of `usemask`. */
export type Table<Rest extends readonly unknown[], Masks extends boolean> =
  IsSet<Rest, 'usemask', false> extends true
    ? Unmasked<Rest>
    : true extends Masks | IsSet<Rest, 'usemask', true>
      ? MaskedArray<Records>
      : Unmasked<Rest>;

/** A vector of packed records with a field for each column. A column's further axes make it a subarray. */
export function from_columns<const Columns extends Readonly<Record<string, ArrayLike>>>(
  columns: Columns,
): NDArray<Records<{ -readonly [Name in keyof Columns]: DataOf<Columns[Name]> }>>;
export function from_columns(columns: ReadonlyMap<string, ArrayLike>): NDArray<Records>;
export function from_columns(columns: unknown): NDArray {
  const entries = isMap(columns)
    ? [...columns]
    : isPlainObject(columns)
      ? Object.entries(columns)
      : refuse('TypeError', `from_columns takes an object or a Map of columns, not ${describe(columns)}`);
  if (entries.length === 0) refuse('ValueError', 'from_columns needs at least one column');
  const nodes = entries.map(([, column]) => dataNode(column));
  const odd = nodes.findIndex(({ shape }) => shape.length === 0 || shape[0] !== nodes[0].shape[0]);
  if (odd >= 0) {
    refuse(
      'ValueError',
      `columns must have one length, but ${describe(entries[0][0])} has shape ${showShape(nodes[0].shape)} and ${describe(entries[odd][0])} has ${showShape(nodes[odd].shape)}`,
    );
  }
  return fromNode(
    recordsOf(
      entries.map(([name]) => String(name)),
      nodes,
      nodes[0].shape.slice(0, 1),
    ),
  );
}
