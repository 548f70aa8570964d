// An array's properties as functions, which take lists too.

import { sizeOf } from '../../../compiler/types/shape.js';
import { type Axes, axesOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { Overriding } from '../../array/override.js';
import { overrides } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';

type Measured = ArrayLike | (Overriding & { readonly shape: number[] });

const SIZE = signature<{ axis?: Axes }>()(['axis']);

/** The length of each axis of `a`. */
export const extentsOf = (a: Measured): number[] => (overrides(a) ? a.shape : scope(() => toArray(a).shape));

/** The number of axes of `a`. */
export const rankOf = (a: Measured): number => extentsOf(a).length;

/** The number of elements of `a`, in all or along `axis`. */
export function elementCount(a: Measured, ...rest: Rest<typeof SIZE>): number {
  const shape = extentsOf(a);
  return sizeOf(axesOf(SIZE('size', rest).axis, shape.length).map((axis) => shape[axis]));
}
