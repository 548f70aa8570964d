// Reads and writes with an index of its own for each line of an array.

import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { wholeNumbers } from '../../operations/indexing/positions.js';
import { writeable } from '../../operations/ufuncs/deliver.js';
import { openGrid, withAxis } from '../axis.js';
import { setFlat } from './coordinates.js';

const TAKE_ALONG = signature<{ axis?: number | null }>()(['axis']);

function indexAlong(source: NDArray, indices: unknown, along: number): NDArray[] {
  if (toArray(indices).dtype.kind === 'b') refuse('IndexError', 'the indices must be whole numbers, not bools');
  const positions = wholeNumbers(indices);
  if (positions.ndim !== source.ndim) {
    refuse(
      'ValueError',
      `the indices need as many axes as the array, but the shapes are ${showShape(positions.shape)} and ${showShape(source.shape)}`,
    );
  }
  return openGrid(source.shape).with(along, positions);
}

/** From each line of `arr` along `axis` (the last by default), the elements at that line's `indices`. */
export function take_along_axis<A extends ArrayLike>(
  arr: A,
  indices: ArrayLike | Naming<'indices'>,
  ...rest: Rest<typeof TAKE_ALONG>
): NDArray<Of<A>> {
  if (namesArgument(indices, 'indices')) return byPosition(take_along_axis, [arr], indices, 'indices');
  const { axis = -1 } = TAKE_ALONG('take_along_axis', rest);
  return scope(() => {
    const [source, along] = withAxis(arr, axis);
    return made(source.at(...indexAlong(source, indices, along)));
  });
}

/** Writes `values` to each line of `arr` along `axis`, at that line's `indices`. */
export function put_along_axis(
  arr: NDArray,
  indices: ArrayLike,
  values: ArrayLike,
  ...rest: Rest<typeof TAKE_ALONG>
): void {
  const { axis } = TAKE_ALONG('put_along_axis', rest);
  if (axis === undefined) refuse('TypeError', 'put_along_axis needs an axis, or null for the flattened array');
  writeable(arr);
  scope(() => {
    const [source, along] = withAxis(arr, axis);
    const index = indexAlong(source, indices, along);
    if (axis === null) setFlat(arr, index[0], values);
    else arr.set(...index, values);
  });
}
