// What needs the values of each group in order. Columns go side by side, each sorted along the first axis.

import { refuse } from '../../compiler/errors.js';
import { bool, float64, int64, isReal, isTime, uint64 } from '../../compiler/types/dtype.js';
import { oneOf } from '../array/arguments/keywords.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { full, ones, zeros } from '../operations/creation/filled.js';
import { iota } from '../operations/creation/ranges.js';
import { reduceByLabel } from '../operations/grouping/tables.js';
import { slice } from '../operations/indexing/entries.js';
import { floatFor, laidAlong } from '../operations/operands.js';
import { accumulate } from '../operations/reductions/scans.js';
import { moveaxis } from '../operations/shape/axes.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { keyColumns } from '../operations/sorting/keys.js';
import { orderBy } from '../operations/sorting/order.js';
import { argsort } from '../operations/sorting/sort.js';
import { ceil, floor } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { put_along_axis, take_along_axis } from '../routines/indexing/along.js';
import { blankWhere } from './aggregates.js';
import type { Grouping, Rows } from './grouping.js';
import { comparable, missingIn } from './missing.js';

/** For each column, the rows in the order of their group, then of their value, with what is skipped last in a group. */
function orderWithin({ ids, data, skip }: Rows): NDArray {
  const across = (a: NDArray): NDArray => moveaxis(a, 0, -1);
  const groups = broadcast_to(laidAlong(ids, 0, data.ndim), data.shape)
    .astype(uint64)
    .shl(1);
  const leading = across(skip ? groups.add(skip) : groups);
  return moveaxis(fromNode(orderBy([leading.node(), ...keyColumns(across(comparable(data)))])), -1, 0).compute();
}

/** Where each slot starts among the rows in order. */
function startsOf(g: Grouping, ndim: number): NDArray {
  const counts = g.counts().compute();
  return laidAlong(counts.cumsum().sub(counts).compute(), 0, ndim);
}

/** Whether each row in order has another group or value than the one before. All NaNs are one value. */
function runStarts(groups: NDArray, values: NDArray, skip: NDArray | undefined): NDArray {
  const differs = (a: NDArray): NDArray => a.at('1:').ne(a.at(':-1'));
  const isValue = missingIn({ data: values, mask: undefined })?.not();
  let changes = isValue ? differs(values).and(isValue.at(':-1')) : differs(values);
  if (skip) changes = changes.or(differs(skip));
  return concatenate([
    ones([Math.min(1, values.length), ...values.shape.slice(1)], bool),
    changes.or(differs(groups)),
  ]).compute();
}

function inOrder(rows: Rows): { order: NDArray; groups: NDArray; skip: NDArray | undefined; starts: NDArray } {
  const order = orderWithin(rows);
  const [groups, skip] = [rows.ids.compute().at(order).compute(), rows.skip && take_along_axis(rows.skip, order, 0)];
  return { order, groups, skip, starts: runStarts(groups, take_along_axis(rows.data, order, 0).compute(), skip) };
}

export function groupDistinct(g: Grouping, rows: Rows): NDArray {
  const { groups, skip, starts } = inOrder(rows);
  const ids = groups.size === 0 ? rows.ids : groups.reshape(groups.length, -1).at(':, 0');
  return reduceByLabel('add', ids, (skip ? starts.and(skip.not()) : starts).astype(int64), g.slots);
}

/** By linear interpolation. */
export function groupQuantile(g: Grouping, rows: Rows, q: number): NDArray {
  const { data } = rows;
  if (!isReal(data.dtype) && !isTime(data.dtype))
    refuse('TypeError', `a group's median or quantile needs real numbers or times, not ${data.dtype}`);
  const shape = [g.slots, ...data.shape.slice(1)];
  const dtype = isTime(data.dtype) ? data.dtype : floatFor(data.dtype);
  if (data.length === 0) return zeros(shape, dtype);
  const [order, starts, counts] = [orderWithin(rows), startsOf(g, data.ndim), g.counts(rows).compute()];
  const at = (ranks: NDArray): NDArray => {
    const places = broadcast_to(starts.add(ranks).clip(0, data.length - 1), shape);
    return take_along_axis(data, take_along_axis(order, places, 0), 0)
      .astype(isTime(dtype) ? dtype : float64)
      .compute();
  };
  const rank = counts.sub(1).astype(float64).mul(q);
  const share = rank.sub(floor(rank));
  const [low, high, last] = [floor(rank).astype(int64), ceil(rank).astype(int64), counts.sub(1)].map(at);
  const between = isTime(dtype)
    ? q === 0.5 && dtype.kind === 'm'
      ? low.add(high).div(2)
      : low.add(high.sub(low).mul(share))
    : low.mul(share.rsub(1)).add(high.mul(share));
  return blankWhere(counts.eq(0).or(last.ne(last)), where(low.eq(high), low, between).astype(dtype));
}

/** How values that are equal share their ranks. */
export type RankMethod = 'average' | 'min' | 'max' | 'dense' | 'ordinal';
export const rankMethod = (method: unknown = 'average'): RankMethod =>
  oneOf('method', method, ['average', 'min', 'max', 'dense', 'ordinal']);

/** The rank of each row within its group, from 1. A row that is skipped gets NaN. */
export function ranksWithin(rows: Rows, method: RankMethod): NDArray {
  const { data } = rows;
  const dtype = method === 'average' || rows.skip ? float64 : int64;
  if (data.size === 0) return zeros(data.shape, dtype);
  const { order, groups, starts } = inOrder(rows);
  const edge = ones([1, ...data.shape.slice(1)], bool);
  const places = laidAlong(iota([data.length]), 0, data.ndim);
  const latest = (isStart: NDArray, values: NDArray): NDArray =>
    accumulate('maximum', where(isStart, values, 0), { axis: 0 });
  const isNewGroup = concatenate([edge, groups.at('1:').ne(groups.at(':-1'))]).compute();
  const firsts = (): NDArray => latest(starts, places);
  const lasts = (): NDArray =>
    latest(concatenate([edge, starts.at(':0:-1')]), places)
      .at('::-1')
      .rsub(data.length - 1);
  const counted = {
    average: () => firsts().add(lasts()).div(2),
    min: firsts,
    max: lasts,
    dense: () => starts.cumsum(0),
    ordinal: () => places,
  }[method]();
  const ranks = zeros(data.shape, dtype);
  put_along_axis(ranks, order, counted.sub(latest(isNewGroup, method === 'dense' ? counted : places)).add(1), 0);
  return rows.skip ? where(rows.skip, NaN, ranks) : ranks;
}

/** For each row, the one that comes `steps` earlier in its group, or -1. */
export function shiftedRows(ids: NDArray, steps: number): NDArray {
  const found = full(ids.length, -1, int64);
  const gap = Math.abs(steps);
  if (gap >= ids.length) return found;
  const order = argsort(ids).compute();
  const [earlier, later] = [order.at(slice(ids.length - gap)), order.at(slice(gap, null))];
  const [from, to] = steps > 0 ? [earlier, later] : [later, earlier];
  found.set(to, where(ids.at(from).eq(ids.at(to)), from, -1));
  return found;
}
