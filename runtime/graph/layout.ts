import { hasGaps } from '../../compiler/types/composite.js';
import type { DType } from '../../compiler/types/dtype.js';
import { denseStrides, isDense, type Shape } from '../../compiler/types/shape.js';

/** Where an array's elements lie in its storage, in bytes. */
export interface Layout {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly strides: readonly number[];
  readonly offset: number;
}

/** A first byte, and the one after the last. */
export type Span = readonly [start: number, end: number];

/** The bytes that a strided walk touches. */
export function spanOf(offset: number, shape: Shape, strides: readonly number[], itemsize: number): Span {
  let start = offset;
  let end = offset + itemsize;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 0) return [Infinity, 0];
    const reach = strides[axis] * (shape[axis] - 1);
    if (reach < 0) start += reach;
    else end += reach;
  }
  return [start, end];
}

export const spanOfLayout = ({ offset, shape, strides, dtype }: Layout): Span =>
  spanOf(offset, shape, strides, dtype.itemsize);

/** Whether the elements cover each byte that they span exactly once, in whatever order. */
export function isSolid({ dtype, shape, strides }: Layout): boolean {
  if (isDense(shape, strides, dtype.itemsize)) return !hasGaps(dtype);
  const axes = shape.map((extent, axis) => [extent, Math.abs(strides[axis])]).sort((a, b) => b[1] - a[1]);
  return (
    !hasGaps(dtype) &&
    isDense(
      axes.map(([extent]) => extent),
      axes.map(([, stride]) => stride),
      dtype.itemsize,
    )
  );
}

/** The strides of `shape` that walk the same elements as `strides` of `own` do, where that is plain to see. */
export function stridesAs(
  shape: Shape,
  own: Shape,
  strides: readonly number[],
  itemsize: number,
): number[] | undefined {
  if (isDense(own, strides, itemsize)) return denseStrides(shape, itemsize);
  const found = shape.slice();
  for (let axis = 0, at = 0; axis < shape.length; axis++) {
    while (shape[axis] !== 1 && own[at] === 1) at++;
    if (shape[axis] !== 1 && own[at] !== shape[axis]) return undefined;
    found[axis] = shape[axis] === 1 ? 0 : strides[at++];
  }
  return found;
}
