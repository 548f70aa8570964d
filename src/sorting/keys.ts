// The runtime sorts only unsigned 64-bit keys. The ways there and back are ordinary nodes, and so they fuse.

import { refuse } from '../../compiler/errors.js';
import type { OpOf } from '../../compiler/graph/node.js';
import { denseStrides } from '../../compiler/graph/shape.js';
import { type DType, float64, int64, isReal, uint32, uint64 } from '../../compiler/types/dtype.js';
import { bounded } from '../../runtime/graph/growth.js';
import { copyOf, Lazy } from '../../runtime/graph/lazy.js';
import { isTracing } from '../../runtime/tracing.js';
import { constantNode } from '../arguments/scalars.js';
import { castNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { ufuncNode } from '../elementwise/nodes.js';
import { compositeKeys } from '../kinds/keys.js';
import { orderByTies } from './ties.js';

const SIGN = 1n << 63n;

/** Keys in the order of the values, with NaN last and `-0` before `0`. */
export function keysOf(values: Lazy): Lazy {
  const { kind } = values.dtype;
  if (kind === 'f') return ufuncNode('sort_key', uint64, [castNode(values, float64)]);
  return ufuncNode('bitwise_xor', uint64, [castNode(values, uint64), constantNode(kind === 'i' ? SIGN : 0n, uint64)]);
}

/** The values that `keysOf` made `keys` from. */
export function valuesOf(keys: Lazy, dtype: DType): Lazy {
  if (dtype.kind === 'f') return copyOf(ufuncNode('sort_value', float64, [keys]), dtype);
  return copyOf(ufuncNode('bitwise_xor', uint64, [keys, constantNode(dtype.kind === 'i' ? SIGN : 0n, uint64)]), dtype);
}

/** Keys that order the elements of `a`, the most significant first. Elements that compare equal have equal keys. */
export function keyColumns(a: NDArray): Lazy[] {
  if (!isReal(a.dtype)) return compositeKeys(a);
  return [keysOf((a.dtype.kind === 'f' ? a.add(0) : a).node())];
}

/** The most elements along the axis of a sort. */
const MAX_SORTED = 2 ** 30;

/** Sorts along the last axis. With `settled`, it may stop once those positions have their keys. */
export function sortNode(keys: Lazy, gives: OpOf<'sort'>['gives'], settled?: readonly number[]): Lazy {
  const length = keys.shape.at(-1) as number;
  if (length > MAX_SORTED)
    refuse('MemoryError', `cannot sort ${length} elements along one axis; the most is 2^30, so sort it in parts`);
  return new Lazy({ kind: 'sort', gives, settled }, gives === 'order' ? uint32 : uint64, keys.shape, [keys]);
}

/** For each row of `data`, its elements at that row of `positions`. */
export function inRows(data: Lazy, positions: Lazy): Lazy {
  const strides = denseStrides(data.shape, 1).with(-1, 0);
  const lookups = [{ axis: data.shape.length - 1, extent: data.shape.at(-1) as number, stride: 1 }];
  return new Lazy({ kind: 'gather', strides, lookups }, data.dtype, positions.shape, [data, positions]);
}

/** From here on, looking for ties costs less than sorting by every key. */
const MANY_ROWS = 2048;

/** The positions that sort each row by `columns`: a stable sort by each, from the least significant on. */
export function orderBy(columns: readonly Lazy[], settled?: readonly number[]): Lazy {
  const [{ shape }] = columns;
  if (columns.length > 2 && shape.length === 1 && shape[0] >= MANY_ROWS && !isTracing()) return orderByTies(columns);
  let order = sortNode(columns[columns.length - 1], 'order', columns.length === 1 ? settled : undefined);
  for (const column of columns.slice(0, -1).reverse())
    order = bounded(inRows(order, sortNode(inRows(column, order), 'order')));
  return copyOf(order, int64);
}
