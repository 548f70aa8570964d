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

export const denseLayout = (dtype: DType, shape: Shape): Layout => ({
  dtype,
  shape,
  strides: denseStrides(shape, dtype.itemsize),
  offset: 0,
});

/** The first byte that the elements touch. Without any, it lies after their end. */
export function startOf({ offset, shape, strides }: Layout): number {
  let start = offset;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 0) return Infinity;
    if (strides[axis] < 0) start += strides[axis] * (shape[axis] - 1);
  }
  return start;
}

/** The byte after the last that the elements touch. */
export function endOf({ offset, shape, strides, dtype }: Layout): number {
  let end = offset + dtype.itemsize;
  for (let axis = 0; axis < shape.length; axis++) if (strides[axis] > 0) end += strides[axis] * (shape[axis] - 1);
  return end;
}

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

const gcd = (x: number, y: number): number => (y === 0 ? Math.abs(x) : gcd(y, x % y));

/** The longest step that all the strides of `layout` are multiples of, and `step` too. */
function commonStep({ shape, strides }: Layout, step: number): number {
  let common = step;
  for (let axis = 0; axis < shape.length; axis++) if (shape[axis] > 1) common = gcd(strides[axis], common);
  return common;
}

/** False only if the two share no byte: they lie apart, or fall between each other, as two columns do. */
export function mayOverlap(a: Layout, b: Layout): boolean {
  if (startOf(a) >= endOf(b) || startOf(b) >= endOf(a)) return false;
  const step = commonStep(a, commonStep(b, 0));
  if (step === 0) return true;
  const ahead = (((b.offset - a.offset) % step) + step) % step;
  return ahead < a.dtype.itemsize || ahead + b.dtype.itemsize > step;
}
