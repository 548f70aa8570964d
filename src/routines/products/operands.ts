// What the products share.

import { refuse } from '../../../compiler/errors.js';
import { type Shape, sameShape, sizeOf } from '../../../compiler/types/shape.js';
import { allAxes } from '../../array/arguments/integers.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import type { Made, Of, Promoted } from '../../array/types.js';
import { permuted } from '../../operations/shape/axes.js';
import { into, writeable } from '../../operations/ufuncs/deliver.js';
import { conjugate } from '../../operations/ufuncs/ufuncs.js';

/** The complex conjugate of `a`, which for real dtypes is `a` itself. */
export const conjugated = (a: NDArray): NDArray => ((a.dtype.kind as string) === 'c' ? conjugate(a) : a);

/** `a` in `shape`; itself if it has that shape. */
export const shaped = (a: NDArray, shape: Shape): Made => made(sameShape(a.shape, shape) ? a : a.reshape(shape));

/** The lengths of some axes of `a`. */
export function extentsOf({ shape }: NDArray, axes: readonly number[]): number[] {
  return axes.map((axis) => shape[axis]);
}

/** `a` with one axis for each group of its axes. */
export function grouped(a: NDArray, ...groups: (readonly number[])[]): NDArray {
  return shaped(
    permuted(a, groups.flat()),
    groups.map((axes) => sizeOf(extentsOf(a, axes))),
  );
}

/** The axes of `a` that are not among `axes`. */
export const axesBesides = (a: NDArray, axes: readonly number[]): number[] =>
  allAxes(a.ndim).filter((axis) => !axes.includes(axis));

/** The dtype of a product in which a bare number counts as an array. */
export type Multiplied<A, B> = Promoted<NDArray<Of<A>>, NDArray<Of<B>>>;

/** `result`, or `out` with its elements, provided that it has the same dtype. */
export function intoExactly(result: NDArray, out: NDArray | null | undefined): Made {
  if (out !== undefined && out !== null && writeable(out).dtype !== result.dtype)
    refuse('ValueError', `out must have the result's dtype, ${result.dtype}, but has ${out.dtype}`);
  return into(result, out);
}
