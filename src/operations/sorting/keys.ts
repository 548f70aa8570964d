// The runtime sorts only unsigned 64-bit keys. The ways there and back are ordinary nodes, and so they fuse.

import { refuse } from '../../../compiler/errors.js';
import type { OpOf } from '../../../compiler/graph/node.js';
import { type DType, float64, isReal, uint32, uint64 } from '../../../compiler/types/dtype.js';
import { denseStrides, sizeOf } from '../../../compiler/types/shape.js';
import { copyOf, type Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import { describe } from '../../array/arguments/describe.js';
import { allAxes } from '../../array/arguments/integers.js';
import { constantNode } from '../../array/arguments/scalars.js';
import { fieldView } from '../../array/fields.js';
import { rulesFor } from '../../array/kinds.js';
import type { NDArray } from '../../array/ndarray.js';
import { castNode } from '../../array/nodes/cast.js';
import { ufuncNode } from '../../array/nodes/elementwise.js';
import { zerosNode } from '../../array/nodes/parts.js';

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
  if (!isReal(a.dtype)) return rulesFor(a.dtype).sortKeys(a);
  return [keysOf((a.dtype.kind === 'f' ? a.add(0) : a).node())];
}

/** The most elements along the axis of a sort. */
const MAX_SORTED = 2 ** 30;

/** Sorts along the last axis. With `settled`, it may stop once those positions have their keys. */
export function sortNode(keys: Lazy, gives: OpOf<'sort'>['gives'], settled?: readonly number[]): Lazy {
  const length = keys.shape.at(-1) as number;
  if (length > MAX_SORTED)
    refuse('MemoryError', `cannot sort ${length} elements along one axis; the most is 2^30, so sort it in parts`);
  return nodeOf({ kind: 'sort', gives, settled }, gives === 'order' ? uint32 : uint64, keys.shape, [keys]);
}

/** For each row of `data`, its elements at that row of `positions`. */
export function inRows(data: Lazy, positions: Lazy): Lazy {
  const strides = denseStrides(data.shape, 1).with(-1, 0);
  const lookups = [{ axis: data.shape.length - 1, extent: data.shape.at(-1) as number, stride: 1 }];
  return nodeOf({ kind: 'gather', strides, lookups }, data.dtype, positions.shape, [data, positions]);
}

/** Fields count in the order given, and those that are left out after them. */
export function recordKeys(a: NDArray, order: readonly string[]): Lazy[] {
  const names = a.dtype.names ?? refuse('ValueError', `order names fields of records, but the dtype is ${a.dtype}`);
  if (new Set(order).size < order.length)
    refuse('ValueError', `order names a field twice: ${order.map(describe).join(', ')}`);
  const keys = [...order, ...names.filter((name) => !order.includes(name))].flatMap((name) => {
    const field = fieldView(a, name);
    if (field.ndim === a.ndim) return keyColumns(field);
    const flat = field.reshape(...a.shape, sizeOf(field.shape.slice(a.ndim)));
    return allAxes(flat.shape[a.ndim]).flatMap((at) => keyColumns(flat.at('...', at)));
  });
  return keys.length > 0 ? keys : [zerosNode(uint64, a.shape)];
}
