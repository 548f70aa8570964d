import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import { axisOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { moveaxis } from '../../operations/shape/axes.js';
import { stack } from '../../operations/shape/stack.js';
import type { Multiplied } from './operands.js';

const CROSS = signature<{ axisa?: number; axisb?: number; axisc?: number; axis?: number | null }>()([
  'axisa',
  'axisb',
  'axisc',
  'axis',
]);

/** The two or three components of the vectors along `axis`. */
function componentsOf(value: unknown, axis: number): NDArray[] {
  const source: NDArray = toArray(value);
  if (source.ndim === 0) refuse('ValueError', 'cross needs vectors, not a single value');
  const vectors = moveaxis(source, axisOf(axis, source.ndim), 0);
  if (vectors.length !== 2 && vectors.length !== 3)
    refuse('ValueError', `cross needs 2 or 3 elements along axis ${axis}, but a shape is ${showShape(source.shape)}`);
  return [...vectors];
}

/** The cross product of vectors along the last axes. A missing third component is 0; if both miss it, only that is given. */
export function cross<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<typeof CROSS>
): NDArray<Multiplied<A, B>> {
  const { axisa = -1, axisb = -1, axisc = -1, axis } = CROSS('cross', rest);
  return scope(() => {
    const [u, v] = [componentsOf(a, axis ?? axisa), componentsOf(b, axis ?? axisb)];
    const minor = (i: number, j: number): NDArray => {
      if (!u[i] || !v[j]) return u[j].mul(v[i]).neg();
      return u[j] && v[i] ? u[i].mul(v[j]).sub(u[j].mul(v[i])) : u[i].mul(v[j]);
    };
    if (u.length === 2 && v.length === 2) return made(minor(0, 1));
    return made(stack([minor(1, 2), minor(2, 0), minor(0, 1)], axis ?? axisc));
  });
}
