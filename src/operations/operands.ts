// Arguments and views that many of the routines need.

import { refuse } from '../../compiler/errors.js';
import { type DType, float64, isReal, isTime } from '../../compiler/types/dtype.js';
import { isNumeric } from '../../compiler/types/promotion.js';
import { type Shape, sameShape, showShape } from '../../compiler/types/shape.js';
import type { NDArray } from '../array/ndarray.js';
import { toArray } from '../array/values/convert.js';

/** `value` as an array, which must have one element for each of `shape`. */
export function matching(what: string, value: unknown, shape: Shape): NDArray {
  const given = toArray(value);
  if (!sameShape(given.shape, shape))
    refuse('ValueError', `${what} must have shape ${showShape(shape)}, not ${showShape(given.shape)}`);
  return given;
}

/** The dtype of a mean of `dtype`. */
export const floatFor = (dtype: DType): DType => (isInexact(dtype) ? dtype.native : float64);

/** An argument as floats: itself if it holds them, and otherwise float64. */
export function toFloats(value: unknown): NDArray {
  const given: NDArray = toArray(value);
  if (!isNumeric(given.dtype) && given.dtype.kind !== 'O')
    refuse('TypeError', `numbers are needed here, not ${given.dtype}; cast with astype first`);
  return given.astype(floatFor(given.dtype), { copy: false });
}

/** `value` as real numbers. A cast would drop an imaginary part or a unit, or parse text, so those are refused. */
export function realNumbers(what: string, value: unknown): NDArray {
  const given: NDArray = toArray(value);
  if (given.dtype.kind === 'O') return given.astype(float64);
  if (!isReal(given.dtype))
    refuse(
      'TypeError',
      `${what} must be real numbers, not ${given.dtype}; take a part or a field, or cast with astype`,
    );
  return given;
}

/** Whether the dtype has fractions, and so NaN. */
export const isInexact = ({ kind }: DType): boolean => kind === 'f' || kind === 'c';

/** Whether the dtype has NaN or NaT, which sort last. */
export const hasMissing = (dtype: DType): boolean => isInexact(dtype) || isTime(dtype);

/** An argument as a vector with elements. A single value counts as one. */
export function filledVector(what: string, value: unknown): NDArray {
  const given: NDArray = toArray(value);
  if (given.ndim > 1 || given.size === 0)
    refuse('ValueError', `${what} must be a vector with at least one element, not shape ${showShape(given.shape)}`);
  return given.reshape(-1);
}

/** The view of `a` with the slice `part` along `axis`. */
export const sliceAlong = (a: NDArray, axis: number, part: string): NDArray => a.at(':,'.repeat(axis) + part);

/** A vector as an array of `ndim` axes that runs along `axis`. */
export const laidAlong = (vector: NDArray, axis: number, ndim: number): NDArray =>
  vector.reshape(new Array<number>(ndim).fill(1).with(axis, vector.size));
