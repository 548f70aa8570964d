// A JavaScript value for every element at once.

import { float64 } from '../../../compiler/types/dtype.js';
import type { NDArray } from '../../array/ndarray.js';
import { array } from '../../operations/creation/copies.js';
import { absolute } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';

/** A number or a boolean that is the same for all elements. */
export type Known = number | boolean;

/** `'mixed'` is a boolean for some elements and a number for others. Only `'boolean'` data is not float64. */
export interface Varying {
  readonly type: 'number' | 'boolean' | 'mixed';
  readonly data: NDArray;
}

export type Quantity = Known | Varying;

/** Thrown where a function does something that has no graph. It is then called per element. */
export class NotCompilable extends Error {}

export function giveUp(): never {
  throw new NotCompilable();
}

export const isKnown = (x: Quantity): x is Known => typeof x !== 'object';
export const typeOfQuantity = (x: Quantity): Varying['type'] =>
  isKnown(x) ? (typeof x as 'number' | 'boolean') : x.type;

/** A bool array as booleans, and any other as doubles. */
export const varying = (data: NDArray): Varying =>
  data.dtype.kind === 'b'
    ? { type: 'boolean', data }
    : { type: 'number', data: data.dtype === float64 ? data : data.astype(float64) };

export const elementsOf = (x: Quantity): NDArray => (isKnown(x) ? array(x) : x.data);

/** JavaScript's `Number(x)`. */
export function doublesOf(x: Quantity): NDArray {
  if (isKnown(x)) return array(Number(x));
  return x.type === 'boolean' ? x.data.astype(float64) : x.data;
}

/** JavaScript's `Boolean(x)`: zeros and NaN are false. */
export function truthiness(x: Quantity): Quantity {
  if (isKnown(x)) return Boolean(x);
  return x.type === 'boolean' ? x : varying(absolute(x.data).gt(0));
}

/** `test ? x : y`, for a boolean `test`. */
export function either(test: Quantity, x: Quantity, y: Quantity): Quantity {
  if (isKnown(test)) return test ? x : y;
  if (Object.is(x, y)) return x;
  const type = typeOfQuantity(x) === typeOfQuantity(y) ? typeOfQuantity(x) : 'mixed';
  return { type, data: where(test.data, elementsOf(x), elementsOf(y)) };
}
