// Products of every element with every other.

import { allAxes } from '../../array/arguments/integers.js';
import type { Rest } from '../../array/arguments/keywords.js';
import { NO_OPTIONS } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { expand_dims } from '../../operations/shape/axes.js';
import { ravel } from '../../operations/shape/reshape.js';
import { into } from '../../operations/ufuncs/deliver.js';
import { multiply } from '../../operations/ufuncs/ufuncs.js';
import { DOT } from './dot.js';
import { type Multiplied, shaped } from './operands.js';

/** The matrix of each element of `a` times each of `b`. Both are flattened. */
export function outer<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<typeof DOT>
): NDArray<Multiplied<A, B>> {
  const { out } = DOT('outer', rest);
  return into(
    scope(() => multiply(expand_dims(ravel(a), 1), ravel(b))),
    out,
    'same_kind',
  );
}

/** The Kronecker product: blocks of `b`, each scaled by one element of `a`. */
export function kron<A extends ArrayLike, B extends ArrayLike>(a: A, b: B, ...rest: []): NDArray<Multiplied<A, B>> {
  NO_OPTIONS('kron', rest);
  return scope(() => {
    const [left, right]: NDArray[] = [toArray(a), toArray(b)];
    const axes = allAxes(Math.max(left.ndim, right.ndim));
    const [blocks, within] = [left, right].map(({ shape }) => axes.map((axis) => shape.at(axis - axes.length) ?? 1));
    const scales = left.reshape(blocks.flatMap((extent) => [extent, 1]));
    const block = right.reshape(within.flatMap((extent) => [1, extent]));
    return shaped(
      scales.mul(block),
      axes.map((axis) => blocks[axis] * within[axis]),
    );
  });
}
