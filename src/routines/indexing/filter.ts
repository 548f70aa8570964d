// The parts of an array that a condition keeps.

import { refuse } from '../../../compiler/errors.js';
import { bool } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { type Axes, allAxes, axesOf } from '../../array/arguments/integers.js';
import { NO_OPTIONS, oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { type Slice, slice } from '../../operations/indexing/entries.js';
import { flatnonzero } from '../../operations/indexing/nonzero.js';
import { checkBounds } from '../../operations/indexing/positions.js';
import { atleast_1d } from '../../operations/shape/stack.js';
import { into } from '../../operations/ufuncs/deliver.js';
import { indexOn, sliceOn, withAxis } from '../axis.js';

export const COMPRESS = signature<{ axis?: number | null; out?: NDArray | null }>()(['axis', 'out']);
const TRIM = signature<{ trim?: 'f' | 'b' | 'fb' | 'bf'; axis?: Axes }>()(['trim', 'axis']);

/** The slices along `axis`, or the flattened elements, where the vector `condition` holds. It may be shorter. */
export function compress<A extends ArrayLike>(
  condition: ArrayLike,
  a: A,
  ...rest: Rest<typeof COMPRESS>
): NDArray<Of<A>> {
  const { axis = null, out } = COMPRESS('compress', rest);
  return scope(() => {
    const [source, along] = withAxis(atleast_1d(a), axis);
    const mask = toArray(condition).astype(bool, { copy: false });
    if (mask.ndim !== 1) refuse('ValueError', `the condition must be a vector, not shape ${showShape(mask.shape)}`);
    const extent = source.shape[along];
    if (mask.size > extent) checkBounds(flatnonzero(mask), extent, along, true);
    const length = Math.min(mask.size, extent);
    return into(sliceOn(source, along, 0, length).at(...indexOn(along, sliceOn(mask, 0, 0, length))), out);
  });
}

/** The elements of `arr` where `condition` holds, both flattened. */
export function extract<A extends ArrayLike>(condition: ArrayLike, arr: A, ...rest: []): NDArray<Of<A>> {
  NO_OPTIONS('extract', rest);
  return scope(() => compress(toArray(condition).reshape(-1), arr));
}

/** A view without the zeros at the front (`'f'`), the back (`'b'`) or both ends of `axis`, or of every axis. */
export function trim_zeros<A extends ArrayLike>(filt: A, ...rest: Rest<typeof TRIM>): NDArray<Of<A>> {
  const { trim = 'fb', axis } = TRIM('trim_zeros', rest);
  const ends = oneOf('trim', typeof trim === 'string' ? trim.toLowerCase() : trim, ['fb', 'bf', 'f', 'b']);
  const source = toArray(filt);
  const axes = axesOf(axis, source.ndim);
  const kept = (along: number): Slice => {
    const others = allAxes(source.ndim).toSpliced(along, 1);
    const isUsed = source.astype(bool).any(others).compute();
    if (!isUsed.any().item()) return slice(0);
    const first = ends.includes('f') ? isUsed.argmax().item() : 0;
    return slice(first, isUsed.size - (ends.includes('b') ? isUsed.at('::-1').argmax().item() : 0));
  };
  return source.at(...allAxes(source.ndim).map((each) => (axes.includes(each) ? scope(() => kept(each)) : ':')), '...');
}
