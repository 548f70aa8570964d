// How an array looks to JavaScript code that does not know numfuse: square brackets, and whatever compares or clones
// objects by their own properties.

import { refuse } from '../../compiler/errors.js';
import { type DType, fieldsOf, isTime } from '../../compiler/types/dtype.js';
import { describe, isPlainObject } from './arguments/describe.js';
import type { NDArray } from './ndarray.js';

const WHOLE = /^(0|-?[1-9]\d*)$/;
/** What slices, lists, arrays, fractions and other values become as keys. */
const OTHER_INDEX = /^([-\d[:.]|(true|false|True|False|null|NaN|undefined)$)/;

/** The position that `key` names, if it is an index at all. */
function positionOf(a: NDArray, mark: string, key: string | symbol, method: string): number | undefined {
  if (typeof key === 'symbol' || !Object.hasOwn(a, mark)) return undefined;
  if (WHOLE.test(key)) return Number(key);
  if (OTHER_INDEX.test(key))
    refuse('IndexError', `square brackets take one whole number, not ${describe(key)}; use a.${method}`);
  if (mark === CONTENTS && !a.isDisposed && a.dtype.names?.includes(key))
    refuse('IndexError', `a field is no property; use a.field(${describe(key)}), or view the array as np.recarray`);
  return undefined;
}

const isWithin = (a: NDArray, position: number): boolean => position >= -a.length && position < a.length;

const isFinerThanDate = (dtype: DType): boolean =>
  (dtype.base.kind === 'M' && /[unpfa]s\]$/.test(dtype.base.str)) ||
  (fieldsOf(dtype.base)?.some((field) => isFinerThanDate(field.dtype)) ?? false);

const frozenIfRecord = (item: unknown): unknown => (isPlainObject(item) ? Object.freeze(item) : item);

/** At the root of the prototype chain, this sees only the names that nothing else has, and so costs methods nothing. */
const brackets = (mark: string): ProxyHandler<object> => ({
  get(target, key, a: NDArray): unknown {
    const position = positionOf(a, mark, key, 'at(index)');
    if (position === undefined) return Reflect.get(target, key, a);
    if (!isWithin(a, position)) return undefined;
    // A write to the plain value of a record would be lost.
    return a.ndim === 1 && !isFinerThanDate(a.dtype) ? frozenIfRecord(a.item(position)) : a.at(position);
  },
  set(target, key, value, a: NDArray): boolean {
    const position = positionOf(a, mark, key, 'set(index, value)');
    if (position === undefined) return Reflect.set(target, key, value, a);
    a.set(position, value);
    return true;
  },
  // `Array.prototype.slice` and its kin skip what is not there, and stay below the length.
  has: (target, key) => (typeof key === 'string' && /^\d+$/.test(key)) || key in target,
});

/** `mark` is an own property of the instances, which tells them from prototypes. */
export function giveBrackets(prototype: object, mark = CONTENTS): void {
  Object.setPrototypeOf(prototype, new Proxy({}, brackets(mark)));
}

/** The key of an array's only own property. */
export const CONTENTS = '[contents]';

const hasTime = (dtype: DType): boolean =>
  isTime(dtype.base) || (fieldsOf(dtype.base)?.some((field) => hasTime(field.dtype)) ?? false);

const PARTS: Readonly<Record<string, (a: NDArray) => unknown>> = {
  dtype: (a) => String(a.dtype),
  shape: (a) => a.shape,
  // A Date holds only milliseconds.
  elements: (a) => (hasTime(a.dtype) ? [a.toString(), ...a.tobytes()] : a.tolist({ bigint: true })),
};

const partOf = (a: NDArray, key: string | symbol): unknown =>
  Object.hasOwn(PARTS, key)
    ? a.isDisposed
      ? 'disposed'
      : PARTS[key as string](a)
    : Reflect.get(Object.prototype, key);

/**
 * Shows an array as `{ dtype, shape, elements }`, on demand. So deep comparisons see its values, and `structuredClone`,
 * which takes no proxy, throws. An own getter would do too, but takes ten times as long to make.
 */
export const AS_CONTENTS: ProxyHandler<NDArray> = {
  getPrototypeOf: () => Object.prototype,
  ownKeys: () => Object.keys(PARTS),
  has: (_, key) => key in PARTS,
  get: partOf,
  getOwnPropertyDescriptor: (a, key) =>
    Object.hasOwn(PARTS, key) ? { get: () => partOf(a, key), enumerable: true, configurable: true } : undefined,
};
