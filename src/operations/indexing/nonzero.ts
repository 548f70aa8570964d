import { refuse } from '../../../compiler/errors.js';
import { int64 } from '../../../compiler/types/dtype.js';
import { denseStrides } from '../../../compiler/types/shape.js';
import { nodeOf } from '../../../runtime/graph/lazy.js';
import { fromMask } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { truthNode } from '../ufuncs/truth.js';

/** The positions of the elements that are not zero, in the flattened array. */
export function flatnonzero(a: ArrayLike): NDArray<'int64'> {
  const mask = truthNode(toArray(a).node());
  return fromMask(nodeOf({ kind: 'iota' }, int64, mask.shape), mask);
}

/** The indices of the elements that are not zero, one array for each axis. */
export function nonzero(a: ArrayLike): NDArray<'int64'>[] {
  const source = toArray(a);
  const { shape } = source;
  if (shape.length === 0) refuse('ValueError', 'a 0-d array has no indices; use np.atleast_1d first');
  if (shape.length === 1) return [flatnonzero(source)];
  return scope(() => {
    const flat = flatnonzero(source).compute();
    return denseStrides(shape, 1).map((stride, axis) => {
      const steps = stride === 1 ? flat : flat.floordiv(stride);
      return (axis === 0 ? steps : steps.mod(shape[axis])).astype(int64);
    });
  });
}
