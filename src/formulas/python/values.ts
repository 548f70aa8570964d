// What a formula computes with, and how that enters from the caller and leaves for the API.

import { refuse } from '../../../compiler/errors.js';
import { DType } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { describe, isDate, isPlainObject } from '../../array/arguments/describe.js';
import { weakOf } from '../../array/arguments/scalars.js';
import { NDArray } from '../../array/ndarray.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { array } from '../../operations/creation/copies.js';
import { ELLIPSIS, Slice } from '../../operations/indexing/entries.js';
import type { Complex, Literal } from './tree.js';

/** A tuple or a list of the formula's own. A caller's list stays a JavaScript one, and is data. */
export class Sequence {
  constructor(
    readonly kind: 'tuple' | 'list',
    readonly items: readonly Value[],
  ) {}
}

/** An allowed function, method or module. */
export class Routine {
  constructor(
    readonly name: string,
    readonly call?: (positional: readonly Value[], keywords: ReadonlyMap<string, Value>) => Value,
    readonly member?: (name: string) => Value | undefined,
  ) {}
}

export type Value =
  Literal | NDArray | DType | Date | Slice | Sequence | Routine | typeof ELLIPSIS | readonly unknown[];

export const isComplex = (value: unknown): value is Complex =>
  isPlainObject(value) && typeof value.re === 'number' && typeof value.im === 'number';

/** A short description of a value, for a message. */
export function show(value: Value): string {
  if (value instanceof Sequence) return `a ${value.kind}`;
  if (value instanceof Routine) return value.name;
  if (value instanceof NDArray) return 'an array';
  return value === ELLIPSIS ? '...' : value === null ? 'None' : describe(value);
}

/** A value of the caller's. Objects and functions stay out, since the API would take them for keywords and callbacks. */
export function admit(value: unknown, name: string): Value {
  if (typeof value === 'number') return weakOf(value) === 'integer' ? BigInt(value) : value;
  if (typeof value === 'bigint' || typeof value === 'boolean' || typeof value === 'string') return value;
  if (value === null || Array.isArray(value)) return value;
  if (isDate(value) || [NDArray, DType, Slice].some((type) => value instanceof type)) return value as Value;
  if (ArrayBuffer.isView(value)) return toArray(value);
  if (isComplex(value)) return { re: value.re, im: value.im };
  return refuse(
    'TypeError',
    `${name} is ${describe(value)}; a formula takes arrays, lists, numbers, strings and dtypes`,
  );
}

/** What the API returned. Several results are a tuple. */
export function resultOf(result: unknown): Value {
  if (!Array.isArray(result) && (!isPlainObject(result) || isComplex(result))) return admit(result, 'the result');
  return new Sequence('tuple', Object.values(result).map(resultOf));
}

/** `value` as the API's data: ints stay bigints, so that they make int64. */
export function dataOf(value: Value): unknown {
  if (value instanceof Sequence) return value.items.map(dataOf);
  if (value instanceof Routine || value === ELLIPSIS)
    refuse('TypeError', `${show(value)} is not a value here; give an array, a number or the result of a call`);
  return value;
}

/** `value` as a count, an option or a weak integer. */
export const plainOf = (value: Value): unknown =>
  typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : dataOf(value);

const isInexact = (value: Value): boolean => value instanceof NDArray && 'fc'.includes(value.dtype.kind);

/**
 * `value` as an operand beside `others`. The API takes a whole number for a weak integer, which does no harm beside
 * floats. Anywhere else `2.0` has to become the float64 that NumPy would make of it.
 */
export function operandBeside(value: Value, others: readonly Value[]): unknown {
  const looksInteger = typeof value === 'number' && weakOf(value) === 'integer';
  return looksInteger && !others.some(isInexact) ? array(value) : plainOf(value);
}

export const arrayOf = (value: Value): NDArray =>
  value instanceof NDArray ? value : array(dataOf(value) as ArrayLike);

/** Python's `bool(value)`. */
export function truthOf(value: Value): boolean {
  if (value instanceof Sequence) return value.items.length > 0;
  if (isComplex(value)) return value.re !== 0 || value.im !== 0;
  if (!(value instanceof NDArray) && !Array.isArray(value)) return Boolean(value) || Number.isNaN(value);
  const data = arrayOf(value);
  if (data.size === 1) return data.astype('bool').item();
  return refuse(
    'ValueError',
    `and, or, not, if and chained comparisons need one value, but got shape ${showShape(data.shape)}; ` +
      'use & | ~ and where, as in (0 < x) & (x < 1), or reduce with any or all',
  );
}
