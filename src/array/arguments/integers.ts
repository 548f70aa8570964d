import { refuse } from '../../../compiler/errors.js';
import { asInteger, type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { NDArray } from '../ndarray.js';
import { describe } from './describe.js';
// Arguments that are counts, axes and shapes.

export const MAX_DIMENSIONS = 64;

/** A whole number, also as a bigint or a 0-d array. */
export type IntegerLike = number | bigint | NDArray;
/** A length, or one for each axis. */
export type ShapeLike = IntegerLike | readonly IntegerLike[];
/** An axis or several; `null` means all. */
export type Axes = number | readonly number[] | null;

const hasDimensions = (value: unknown): value is NDArray =>
  typeof value === 'object' && value !== null && 'ndim' in value;

/** A JavaScript number from a number, a bigint or a 0-d array. */
export function numberOf(what: string, value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'bigint' || (hasDimensions(value) && value.ndim === 0)) return Number(value);
  return refuse('TypeError', `${what} must be a number, not ${describe(value)}`);
}

export function integerOf(what: string, value: unknown): number {
  const number = numberOf(what, value);
  return Number.isInteger(number)
    ? asInteger(number)
    : refuse('TypeError', `${what} must be a whole number, not ${number}`);
}

export function countOf(what: string, value: unknown): number {
  const count = integerOf(what, value);
  return count >= 0 ? count : refuse('ValueError', `${what} must not be negative, but is ${count}`);
}

/** A list of whole numbers from one, or from any sequence of them. */
export function integersOf(what: string, value: unknown): number[] {
  if (Array.isArray(value)) {
    const integers = new Array<number>(value.length);
    for (let at = 0; at < value.length; at++) integers[at] = integerOf(what, value[at]);
    return integers;
  }
  const isSequence = ArrayBuffer.isView(value) || (hasDimensions(value) && value.ndim === 1);
  return isSequence
    ? Array.from(value as Iterable<unknown>, (each) => integerOf(what, each))
    : [integerOf(what, value)];
}

export function checkShape<S extends Shape>(shape: S): S {
  if (shape.length > MAX_DIMENSIONS)
    refuse('ValueError', `an array has at most ${MAX_DIMENSIONS} dimensions, not ${shape.length}`);
  // Byte offsets must stay exact, even those of an array that is never stored.
  if (!((sizeOf(shape) || sizeOf(shape.map((extent) => extent || 1))) <= 2 ** 49))
    refuse('MemoryError', `an array of shape ${showShape(shape)} is too large; use a smaller shape`);
  return shape;
}

export function shapeOf(value: unknown): number[] {
  const shape = integersOf('a dimension', value);
  if (shape.some((extent) => extent < 0))
    refuse('ValueError', `a shape has no negative dimensions, but got ${showShape(shape)}`);
  return checkShape(shape);
}

/** An axis counted from the front. */
export function axisOf(value: unknown, ndim: number): number {
  const axis = integerOf('an axis', value);
  if (axis < -ndim || axis >= ndim)
    refuse('AxisError', `axis ${axis} is out of bounds for an array of dimension ${ndim}`);
  return axis < 0 ? axis + ndim : axis;
}

export const allAxes = (ndim: number): number[] => {
  const axes = new Array<number>(ndim);
  for (let axis = 0; axis < ndim; axis++) axes[axis] = axis;
  return axes;
};

/** Distinct axes counted from the front, in the order given. */
export function axesOf(value: unknown, ndim: number): number[] {
  if (value === null || value === undefined) return allAxes(ndim);
  if (typeof value === 'number') return [axisOf(value, ndim)];
  const axes = integersOf('an axis', value).map((axis) => axisOf(axis, ndim));
  if (axes.some((axis, at) => axes.indexOf(axis) < at))
    refuse('ValueError', `the axes ${showShape(axes)} name one axis twice`);
  return axes;
}

/** `index` counted from the front of an axis. */
export function positionIn(index: number, extent: number, axis: number): number {
  if (index < -extent || index >= extent)
    refuse('IndexError', `index ${index} is out of bounds for axis ${axis} with size ${extent}`);
  return asInteger(index < 0 ? index + extent : index);
}

/** A whole number of any size, from a number, a bigint or a 0-d array. */
export function bigIntegerOf(what: string, value: unknown): bigint {
  const plain = value instanceof NDArray && value.ndim === 0 ? value.item({ bigint: true }) : value;
  return typeof plain === 'bigint' || typeof plain === 'boolean' ? BigInt(plain) : BigInt(integerOf(what, plain));
}
