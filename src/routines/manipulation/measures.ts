// An array's properties as functions, which take lists too.

import { sizeOf } from '../../../compiler/types/shape.js';
import { type Axes, axesOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';

const SIZE = signature<{ axis?: Axes }>()(['axis']);

/** The length of each axis of `a`. */
export const extentsOf = (a: ArrayLike): number[] => scope(() => toArray(a).shape);

/** The number of axes of `a`. */
export const rankOf = (a: ArrayLike): number => scope(() => toArray(a).ndim);

/** The number of elements of `a`, in all or along `axis`. */
export function elementCount(a: ArrayLike, ...rest: Rest<typeof SIZE>): number {
  const shape = extentsOf(a);
  return sizeOf(axesOf(SIZE('size', rest).axis, shape.length).map((axis) => shape[axis]));
}
