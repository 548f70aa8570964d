// Tables side by side, and one below the other.

import '../ma/methods.js';
import { refuse } from '../../compiler/errors.js';
import type { DType, Records } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { describe } from '../array/arguments/describe.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import type { DTypeLike } from '../array/dtypes/names.js';
import { optionalDType } from '../array/dtypes/spelling.js';
import { fromNode } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import { ownNode } from '../array/nodes/cast.js';
import { scope } from '../array/scope.js';
import { dataNode, toArray } from '../array/values/convert.js';
import type { MaskedLike } from '../ma/creation.js';
import { MaskedArray } from '../ma/masked-array.js';
import {
  blankLike,
  type Column,
  chained,
  columnOf,
  type Defaults,
  longest,
  type OutputOptions,
  padded,
  split,
  type Table,
  tableOf,
  typeOf,
} from './columns.js';
import { namesIn } from './formats.js';

interface PaddingOptions extends OutputOptions {
  /** What lengthens the shorter arrays, if the result is not masked. Default -1. */
  fill_value?: unknown;
}

const MERGE = signature<PaddingOptions & { flatten?: boolean }>()(['fill_value', 'flatten', 'usemask', 'asrecarray']);
const APPEND = signature<PaddingOptions & { dtypes?: DType | string | readonly DTypeLike[] | null }>()([
  'dtypes',
  'fill_value',
  'usemask',
  'asrecarray',
]);
const STACK = signature<OutputOptions & { defaults?: Defaults; autoconvert?: boolean }>()([
  'defaults',
  'usemask',
  'asrecarray',
  'autoconvert',
]);

type Arrays = NDArray | MaskedArray | readonly MaskedLike[];

function listOf(name: string, arrays: Arrays): MaskedLike[] {
  if (arrays instanceof NDArray || arrays instanceof MaskedArray) return [arrays];
  if (!Array.isArray(arrays)) refuse('TypeError', `${name} takes a list of arrays, not ${describe(arrays)}`);
  return arrays.length > 0 ? Array.from(arrays) : refuse('ValueError', `${name} needs at least one array`);
}

const innermost = (column: Column): Column[] =>
  column.data.dtype.names && column.data.ndim === 1 ? split(column).flatMap(innermost) : [column];

function evened(columns: readonly Column[], { usemask, fill_value = -1 }: PaddingOptions): Column[] {
  const length = longest(columns);
  return columns.map((column) => padded(column, length, usemask ? undefined : fill_value));
}

/** Records with a field for each array. Records of several fields are nested, unless `flatten` spreads them out. */
export function merge_arrays<const R extends Rest<typeof MERGE>>(seqarrays: Arrays, ...rest: R): Table<R, false>;
export function merge_arrays(seqarrays: Arrays, ...rest: unknown[]): unknown {
  const options = MERGE('merge_arrays', rest);
  return scope(() => {
    const arrays = listOf('merge_arrays', seqarrays);
    const columns: Column[] = [];
    for (const each of arrays) {
      const whole = columnOf(each, `f${columns.length}`);
      if (options.flatten) columns.push(...innermost(whole));
      else columns.push(...(arrays.length === 1 || whole.data.dtype.names?.length === 1 ? split(whole) : [whole]));
    }
    return tableOf(evened(columns, options), longest(columns), options);
  });
}

/** `base` with more fields: one name and one array, or a list of each. Masked by default, as in NumPy. */
export function append_fields<const R extends Rest<typeof APPEND>>(
  base: MaskedLike,
  names: string | readonly string[],
  data: MaskedLike | readonly MaskedLike[],
  ...rest: R
): Table<R, true>;
export function append_fields(base: MaskedLike, names: unknown, data: unknown, ...rest: unknown[]): unknown {
  const options = { usemask: true, ...APPEND('append_fields', rest) };
  const keys = namesIn('names', names);
  const types = (Array.isArray(options.dtypes) ? options.dtypes : [options.dtypes]).map(optionalDType);
  return scope(() => {
    const arrays = !Array.isArray(names) ? [data] : Array.isArray(data) || data instanceof NDArray ? [...data] : [];
    if (arrays.length !== keys.length)
      refuse('ValueError', `there are ${keys.length} names but ${arrays.length} arrays; give a list with one for each`);
    if (types.length !== 1 && types.length !== keys.length)
      refuse('ValueError', `there are ${keys.length} names but ${types.length} dtypes; give one, or one for each`);
    const added = keys.map((name, at) => {
      const dtype = types[at % types.length];
      const column = columnOf(
        dtype && Array.isArray(arrays[at]) ? fromNode(ownNode(dataNode(arrays[at], dtype))) : arrays[at],
        name,
      );
      return dtype ? chained([column], dtype) : column;
    });
    const columns = [...split(columnOf(base, 'f0')), ...evened(added, options)];
    const length = longest(columns);
    return tableOf(
      columns.map((column) => padded(column, length)),
      length,
      options,
    );
  });
}

function commonType(parts: readonly Column[], autoconvert: boolean | undefined): DType {
  const odd = parts.find((part) => typeOf(part) !== typeOf(parts[0]));
  if (!odd) return parts[0].data.dtype;
  if (!autoconvert)
    refuse(
      'TypeError',
      `the field ${describe(odd.name)} is both ${typeOf(parts[0])} and ${typeOf(odd)}; cast one, or pass autoconvert`,
    );
  return promote(parts.map(({ data }) => data.dtype));
}

/** The rows of all the arrays, with fields matched by name. Masked by default, as in NumPy. One array is returned as it is. */
export function stack_arrays<const R extends Rest<typeof STACK>>(arrays: Arrays, ...rest: R): Table<R, true>;
export function stack_arrays(arrays: Arrays, ...rest: unknown[]): unknown {
  const options = { usemask: true, ...STACK('stack_arrays', rest) };
  const list = listOf('stack_arrays', arrays);
  if (list.length === 1) return list[0] instanceof MaskedArray ? list[0] : toArray(list[0]);
  return scope(() => {
    const wholes = list.map((each) => columnOf(each, ''));
    const named = new Set<string>();
    // For each field, its column in each array that has it.
    const fields = new Map<string, (Column | undefined)[]>();
    for (const [at, whole] of wholes.entries()) {
      const { names } = whole.data.dtype;
      for (const name of names ?? []) named.add(name);
      for (const column of names ? split(whole) : [{ ...whole, name: `f${named.size}` }]) {
        const parts = fields.get(column.name) ?? [];
        parts[at] = column;
        fields.set(column.name, parts);
      }
    }
    const columns = Array.from(fields.values(), (parts) => {
      const present = parts.filter((part) => part !== undefined);
      const all = wholes.map(({ data }, at) => parts[at] ?? blankLike(present[0], data.length));
      return chained(all, commonType(present, options.autoconvert));
    });
    const table = tableOf(columns, longest(columns), options);
    return named.size > 0 ? table : (table as NDArray<Records>).field('f0');
  });
}
