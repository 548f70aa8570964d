// NumPy's functions that are about complex numbers.

import type { FloatName } from '../../../compiler/types/dtype.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { imag, real } from '../../operations/complex.js';
import { zeros } from '../../operations/creation/filled.js';
import { callUfunc } from '../../operations/ufuncs/call.js';

const ANGLE = signature<{ deg?: boolean }>()(['deg']);

/** The angle of a complex number from the positive real axis, in radians, or with `deg` in degrees. */
export function angle(z: ArrayLike, ...rest: Rest<typeof ANGLE>): NDArray<FloatName> {
  const { deg } = ANGLE('angle', rest);
  return scope(() => {
    const a: NDArray = toArray(z);
    const radians = callUfunc('arctan2', [a.dtype.kind === 'c' ? imag(a) : 0, real(a)]);
    return deg ? callUfunc('multiply', [radians, 180 / Math.PI]) : radians;
  });
}

/** Whether the dtype is complex, whatever the values. */
export const iscomplexobj = (x: ArrayLike): boolean => scope(() => toArray(x).dtype.kind === 'c');
/** Whether the dtype is not complex. */
export const isrealobj = (x: ArrayLike): boolean => !iscomplexobj(x);
/** Whether each element has an imaginary part. */
export const iscomplex = (x: ArrayLike): NDArray<'bool'> =>
  scope(() => (iscomplexobj(x) ? imag(x).ne(0) : zeros(toArray(x).shape, 'bool')));
/** Whether each element has no imaginary part. */
export const isreal = (x: ArrayLike): NDArray<'bool'> => scope(() => iscomplex(x).not());
