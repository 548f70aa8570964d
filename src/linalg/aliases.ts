// The array API's forms of routines that the main namespace has too. They are stricter, or work on the last axes.

import { refuse } from '../../compiler/errors.js';
import type { NumberName } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import { axisOf } from '../array/arguments/integers.js';
import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import type { DTypeLike } from '../array/dtypes/spelling.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Of } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { diagonal as anyDiagonal, trace as anyTrace } from '../routines/creation/diagonals.js';
import { cross as anyCross } from '../routines/products/cross.js';
import type { Multiplied } from '../routines/products/operands.js';
import { outer as anyOuter } from '../routines/products/outer.js';

const CROSS = signature<{ axis?: number }>()([], ['axis']);
const DIAGONAL = signature<{ offset?: number }>()([], ['offset']);
const TRACE = signature<{ offset?: number; dtype?: DTypeLike | null }>()([], ['offset', 'dtype']);
const LAST_AXES = { axis1: -2, axis2: -1 };

/** The cross product of vectors of three elements along `axis`. */
export function cross<A extends ArrayLike, B extends ArrayLike>(
  x1: A,
  x2: B,
  ...rest: Rest<typeof CROSS>
): NDArray<Multiplied<A, B>> {
  const { axis = -1 } = CROSS('cross', rest);
  return scope(() => {
    const [a, b] = [toArray(x1), toArray(x2)];
    for (const { shape, ndim } of [a, b]) {
      if (shape[axisOf(axis, ndim)] !== 3)
        refuse(
          'ValueError',
          `linalg.cross needs three elements along axis ${axis}, but a shape is ${showShape(shape)}`,
        );
    }
    return made(anyCross(a, b, { axis }));
  });
}

/** The product of each element of one vector with each of another. */
export function outer<A extends ArrayLike, B extends ArrayLike>(x1: A, x2: B, ...rest: []): NDArray<Multiplied<A, B>> {
  NO_OPTIONS('outer', rest);
  return scope(() => {
    const [a, b] = [toArray(x1), toArray(x2)];
    if (a.ndim !== 1 || b.ndim !== 1)
      refuse(
        'ValueError',
        `linalg.outer needs vectors, not shapes ${showShape(a.shape)} and ${showShape(b.shape)}; np.outer flattens`,
      );
    return made(anyOuter(a, b));
  });
}

/** A read-only view of a diagonal of each matrix in the last two axes. */
export const diagonal = <A extends ArrayLike>(x: A, ...rest: Rest<typeof DIAGONAL>): NDArray<Of<A>> =>
  anyDiagonal(x, { ...DIAGONAL('diagonal', rest), ...LAST_AXES });

/** The sum along a diagonal of each matrix in the last two axes. */
export const trace = (x: ArrayLike, ...rest: Rest<typeof TRACE>): NDArray<NumberName> =>
  anyTrace(x, { ...TRACE('trace', rest), ...LAST_AXES });
