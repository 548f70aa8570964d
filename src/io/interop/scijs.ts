// The strided arrays of scijs, whose strides and offset count elements.

import { refuse } from '../../../compiler/errors.js';
import { isReal } from '../../../compiler/types/dtype.js';
import { denseStrides, type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import { integerOf, integersOf, shapeOf } from '../../array/arguments/integers.js';
import { viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, TypedArray } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { asarray } from '../../operations/creation/copies.js';
import { zeros } from '../../operations/creation/filled.js';

/** An array as the `ndarray` package of scijs describes it. */
export interface Strided<Data = TypedArray> {
  data: Data;
  shape: number[];
  stride: number[];
  offset: number;
}

function checkReach(shape: Shape, stride: readonly number[], offset: number, length: number): void {
  const spans = shape.map((extent, axis) => (extent - 1) * stride[axis]);
  const [first, last] = [Math.min, Math.max].map((side) => spans.reduce((at, span) => at + side(span, 0), offset));
  if (first < 0 || last >= length)
    refuse(
      'ValueError',
      `the shape ${showShape(shape)}, stride ${showShape(stride)} and offset ${offset} reach from element ${first} to ${last}, but data has ${length}`,
    );
}

/** Whether each axis steps over all that the axes with shorter strides cover, so that no element comes twice. */
function isDistinct(shape: Shape, stride: readonly number[]): boolean {
  const axes = shape.flatMap((extent, axis) => (extent > 1 ? [[Math.abs(stride[axis]), extent]] : []));
  let covered = 0;
  for (const [step, extent] of axes.sort((a, b) => a[0] - b[0])) {
    if (step <= covered) return false;
    covered += step * (extent - 1);
  }
  return true;
}

/**
 * An array on the `data` of a scijs array. A typed array is borrowed, as by `asarray`, and a list is copied.
 * The result is read-only where the strides may reach an element twice.
 */
export function from_scijs(
  source: Pick<Strided<TypedArray | readonly number[]>, 'data' | 'shape'> & Partial<Pick<Strided, 'stride' | 'offset'>>,
): NDArray {
  const data: unknown = source?.data;
  if (!(ArrayBuffer.isView(data) || Array.isArray(data)) || !Array.isArray(source.shape))
    refuse(
      'TypeError',
      `from_scijs takes { data, shape, stride, offset } with data in a typed array or a list, not ${describe(source)}`,
    );
  const shape = shapeOf(source.shape);
  const stride = integersOf('stride', source.stride ?? denseStrides(shape, 1));
  const offset = integerOf('offset', source.offset ?? 0);
  if (stride.length !== shape.length)
    refuse('ValueError', `the shape ${showShape(shape)} needs ${shape.length} strides, not ${showShape(stride)}`);
  return scope(() => {
    const flat: NDArray = asarray(source.data);
    if (flat.ndim !== 1) refuse('ValueError', `data must be flat, but has the shape ${showShape(flat.shape)}`);
    if (sizeOf(shape) === 0) return zeros(shape, flat.dtype);
    checkReach(shape, stride, offset, flat.length);
    const strides = stride.map((step, axis) => (shape[axis] > 1 ? step : 1) * flat.itemsize);
    return viewAs(flat, { shape, strides, offset: offset * flat.itemsize }, isDistinct(shape, stride));
  });
}

/** A copy of `a` in C order, as the arguments of scijs's `ndarray`. Bools become bytes, and float16 float32. */
export function to_scijs(a: ArrayLike): Strided {
  return scope(() => {
    const source: NDArray = toArray(a);
    const { dtype, shape } = source;
    if (!isReal(dtype))
      refuse('TypeError', `scijs holds real numbers, not ${dtype}; take a part or a field, or use astype`);
    return { data: source.toTypedArray() as TypedArray, shape, stride: [...denseStrides(shape, 1)], offset: 0 };
  });
}
