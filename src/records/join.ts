// Joins by sorting the keys of one table and searching them for those of the other.

import { refuse } from '../../compiler/errors.js';
import { promote } from '../../compiler/types/promotion.js';
import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import { fieldView } from '../array/fields.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { MaskedLike } from '../ma/creation.js';
import { full } from '../operations/creation/filled.js';
import { arange } from '../operations/creation/ranges.js';
import { flatnonzero } from '../operations/indexing/nonzero.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { argsort } from '../operations/sorting/sort.js';
import { where } from '../operations/ufuncs/where.js';
import { ranges, repeat } from '../routines/manipulation/repeat.js';
import { searchsorted } from '../routines/sorting/search.js';
import { isin } from '../routines/sorting/sets.js';
import {
  type Column,
  columnOf,
  type Defaults,
  type OutputOptions,
  padded,
  split,
  type Table,
  tableOf,
} from './columns.js';
import { repack_fields } from './edit.js';
import { fieldsFor, namesIn } from './formats.js';

interface JoinByOptions extends OutputOptions {
  /** Which rows without a partner are kept: none, those of both tables, or those of the first. */
  jointype?: 'inner' | 'outer' | 'leftouter';
  /** Added to the name of a field of the first table that the second has too. Default `'1'`. */
  r1postfix?: string;
  /** The same for the second table. Default `'2'`. */
  r2postfix?: string;
  defaults?: Defaults;
}

const JOIN_BY = signature<JoinByOptions>()(['jointype', 'r1postfix', 'r2postfix', 'defaults', 'usemask', 'asrecarray']);

/** The rows of each table that make up the join, in no order. A table's length stands for no row. */
function partners(left: NDArray, right: NDArray, jointype: string): NDArray[] {
  const order = argsort(right);
  const sorted = right.at(order);
  const first = searchsorted(sorted, left);
  // The search finds NaN, which equals nothing.
  const matches = searchsorted(sorted, left, 'right').sub(first).mul(left.eq(left)).compute();
  const rows: NDArray[][] = [[repeat(arange(left.length), matches)], [order.at(ranges(first, first.add(matches)))]];
  const keep = (side: number, alone: NDArray, none: number): void => {
    const lone = flatnonzero(alone);
    rows[side].push(lone);
    rows[1 - side].push(full(lone.shape, none, 'int64'));
  };
  if (jointype !== 'inner') keep(0, matches.eq(0), right.length);
  if (jointype === 'outer') keep(1, isin(right, left).and(right.eq(right)).not(), left.length);
  return rows.map((parts) => concatenate(parts));
}

/** The rows of `column` at `rows`, masked where that is its length. */
function picked(column: Column, rows: NDArray, mayMiss: boolean): Column {
  const { data, mask } = mayMiss ? padded(column, column.data.length + 1) : column;
  return { ...column, data: data.at(rows), mask: mask?.at(rows) };
}

/**
 * The rows of `r1` and `r2` whose `key` fields are equal, side by side and sorted by key. Masked by default, as in NumPy.
 * A key that comes more than once gives a row for each pair.
 */
export function join_by<const R extends Rest<typeof JOIN_BY>>(
  key: string | readonly string[],
  r1: MaskedLike,
  r2: MaskedLike,
  ...rest: R
): Table<R, true>;
export function join_by(key: unknown, r1: MaskedLike, r2: MaskedLike, ...rest: unknown[]): unknown {
  const { jointype = 'inner', r1postfix = '1', r2postfix = '2', ...output } = JOIN_BY('join_by', rest);
  oneOf('jointype', jointype, ['inner', 'outer', 'leftouter']);
  const [keys, postfixes] = [namesIn('key', key), namesIn('a postfix', [r1postfix, r2postfix])];
  if (keys.length === 0) refuse('ValueError', 'join_by needs at least one key field');
  return scope(() => {
    const tables = [r1, r2].map((each) => columnOf(each, ''));
    for (const { data } of tables) fieldsFor('join_by', data.dtype);
    const keyViews = tables.map(({ data }) => fieldView(data, keys));
    const keyType = repack_fields(promote(keyViews.map(({ dtype }) => dtype)));
    const [left, right] = keyViews.map((each): NDArray => each.astype(keyType));
    const pairs = partners(left, right, jointype);
    const joinedKeys = concatenate([left, right]).at(
      where(pairs[0].lt(left.length), pairs[0], pairs[1].add(left.length)),
    );
    const order = argsort(joinedKeys);
    const [ofFirst, ofSecond] = tables.map((table, side) => {
      const rows = pairs[side].at(order);
      const mayMiss = jointype === 'outer' || (jointype === 'leftouter' && side === 1);
      const others = split(table).filter(({ name }) => !keys.includes(name));
      return new Map(others.map((column) => [column.name, picked(column, rows, mayMiss)]));
    });
    const sortedKeys = joinedKeys.at(order);
    const columns: Column[] = [
      ...split(tables[0])
        .filter(({ name }) => keys.includes(name))
        .map(({ name, title }) => ({ name, title, data: fieldView(sortedKeys, name) })),
      ...[...ofFirst].flatMap(([name, column]): Column | Column[] => {
        const twin = ofSecond.get(name);
        return twin
          ? [column, twin].map(({ data, mask }, side) => ({ name: name + postfixes[side], data, mask }))
          : column;
      }),
      ...[...ofSecond.values()].filter(({ name }) => !ofFirst.has(name)),
    ];
    return tableOf(columns, order.length, { usemask: true, ...output });
  });
}
