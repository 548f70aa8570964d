// Products with stacks of vectors, which `matmul` would take for matrices.

import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import type { ShapeLike } from '../../array/arguments/integers.js';
import { integersOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { type MatmulOptions, matmul } from '../../operations/matmul.js';
import { expand_dims, moveaxis } from '../../operations/shape/axes.js';
import { into } from '../../operations/ufuncs/deliver.js';
import { conjugated, type Multiplied } from './operands.js';

const WITH_VECTOR = signature<MatmulOptions>()(['out'], ['dtype', 'casting']);

const VECDOT = signature<MatmulOptions & { axis?: number; axes?: readonly ShapeLike[]; keepdims?: boolean }>()(
  ['out'],
  ['dtype', 'casting', 'axis', 'axes', 'keepdims'],
);

function withAxes(name: string, value: unknown, least: number): NDArray {
  const source = toArray(value);
  if (source.ndim < least)
    refuse(
      'ValueError',
      `${name} needs a ${least === 1 ? 'vector' : 'matrix'} or a stack of them, not shape ${showShape(source.shape)}`,
    );
  return source;
}

const asRows = (vectors: NDArray): NDArray => expand_dims(conjugated(vectors), -2);

/** The dot products of the vectors along `axis`, with those of `x1` conjugated. The other axes broadcast. */
export function vecdot<A extends ArrayLike, B extends ArrayLike>(
  x1: A,
  x2: B,
  options?: { axis?: number; keepdims?: boolean },
): NDArray<Multiplied<A, B>>;
export function vecdot(x1: ArrayLike, x2: ArrayLike, ...rest: Rest<typeof VECDOT>): NDArray;
export function vecdot(x1: ArrayLike, x2: ArrayLike, ...rest: unknown[]): NDArray {
  const { out, axis = -1, axes, keepdims, ...options } = VECDOT('vecdot', rest);
  const [first, second, kept = -1] = axes?.map((each) => integersOf('an axis', each)[0]) ?? [axis, axis, axis];
  const result = scope(() => {
    const [a, b] = [x1, x2].map((x, at) => moveaxis(withAxes('vecdot', x, 1), [first, second][at], -1));
    const products = matmul(asRows(a), expand_dims(b, -1), options).squeeze([-2, -1]);
    return keepdims ? expand_dims(products, kept) : products;
  });
  return into(result, out, options.casting ?? 'same_kind');
}

/** Each matrix of `x1` times the matching vector of `x2`. */
export function matvec<A extends ArrayLike, B extends ArrayLike>(x1: A, x2: B): NDArray<Multiplied<A, B>>;
export function matvec(x1: ArrayLike, x2: ArrayLike, ...rest: Rest<typeof WITH_VECTOR>): NDArray;
export function matvec(x1: ArrayLike, x2: ArrayLike, ...rest: unknown[]): NDArray {
  const { out, ...options } = WITH_VECTOR('matvec', rest);
  const result = scope(() =>
    matmul(withAxes('matvec', x1, 2), expand_dims(withAxes('matvec', x2, 1), -1), options).squeeze(-1),
  );
  return into(result, out, options.casting ?? 'same_kind');
}

/** Each vector of `x1`, conjugated, times the matching matrix of `x2`. */
export function vecmat<A extends ArrayLike, B extends ArrayLike>(x1: A, x2: B): NDArray<Multiplied<A, B>>;
export function vecmat(x1: ArrayLike, x2: ArrayLike, ...rest: Rest<typeof WITH_VECTOR>): NDArray;
export function vecmat(x1: ArrayLike, x2: ArrayLike, ...rest: unknown[]): NDArray {
  const { out, ...options } = WITH_VECTOR('vecmat', rest);
  const result = scope(() => matmul(asRows(withAxes('vecmat', x1, 1)), withAxes('vecmat', x2, 2), options).squeeze(-2));
  return into(result, out, options.casting ?? 'same_kind');
}
