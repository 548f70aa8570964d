// `np.testing`. Every export of this file is public.

import { refuse } from '../../../compiler/errors.js';
import { sameShape } from '../../../compiler/types/shape.js';
import { describe, isPlainObject } from '../../array/arguments/describe.js';
import { MAX_DIMENSIONS, numberOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { isBare } from '../../array/arguments/scalars.js';
import { NDArray } from '../../array/ndarray.js';
import { overrides } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import { array_repr } from '../../array/text.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { plainArrays } from '../../operations/execution/compute.js';
import { toFloats } from '../../operations/operands.js';
import { absolute } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { equalOrBothNaN, isclose, type Tolerances } from '../logic.js';
import { type Agreement, type Difference, differenceOf } from './difference.js';

interface Reporting {
  /** Goes before the report. */
  err_msg?: string;
  /** Whether the message shows both arrays, as it does by default. */
  verbose?: boolean;
}

interface Strictness extends Reporting {
  /** Also requires one dtype, and lets no single value stand for an array. */
  strict?: boolean;
}

const DIFFERENCE = signature<Omit<Tolerances, 'equal_nan'>>()(['rtol', 'atol']);
const EXACTLY = signature<Strictness>()(['err_msg', 'verbose'], ['strict']);
const CLOSELY = signature<Strictness & Tolerances>()(['rtol', 'atol', 'equal_nan', 'err_msg', 'verbose'], ['strict']);
const ALMOST = signature<Reporting & { decimal?: number }>()(['decimal', 'err_msg', 'verbose']);

function fail(claim: string, report: string, { err_msg }: Reporting): never {
  const note = typeof err_msg === 'string' || err_msg === undefined ? err_msg : describe(err_msg);
  return refuse('AssertionError', [note, `expected ${claim}`, report].filter(Boolean).join('\n'));
}

function check(claim: string, actual: unknown, desired: unknown, agree: Agreement, options: Strictness): void {
  const { strict, verbose = true } = options;
  scope(() => {
    const [x, y]: NDArray[] = [toArray(actual), toArray(desired)];
    const report =
      strict && x.dtype !== y.dtype
        ? `the dtypes differ: ${x.dtype} against ${y.dtype}`
        : differenceOf(x, y, agree, strict)?.message;
    if (report)
      fail(claim, verbose ? `${report}\nactual: ${array_repr(x)}\ndesired: ${array_repr(y)}` : report, options);
  });
}

/**
 * `null` if two arrays are equal, or within `rtol` and `atol`, and otherwise what differs and where.
 * NaN equals NaN, and a single value stands for every element.
 */
export function diff(actual: ArrayLike, desired: ArrayLike, ...rest: Rest<typeof DIFFERENCE>): Difference | null {
  const { rtol = 0, atol = 0 } = DIFFERENCE('diff', rest);
  const agree: Agreement = rtol === 0 && atol === 0 ? equalOrBothNaN : (x, y) => isclose(x, y, rtol, atol, true);
  return scope(() => differenceOf(toArray(actual), toArray(desired), agree));
}

/** Throws an `AssertionError` unless the shapes and the elements are equal. NaN equals NaN. */
export function assert_array_equal(actual: ArrayLike, desired: ArrayLike, ...rest: Rest<typeof EXACTLY>): void {
  check('equal arrays', actual, desired, equalOrBothNaN, EXACTLY('assert_array_equal', rest));
}

const isArrayData = (value: unknown): boolean => value instanceof NDArray || ArrayBuffer.isView(value);
const isNumeric = (value: unknown): boolean => isBare(value) || typeof value === 'boolean';
const isContainer = (value: unknown): value is Record<string, unknown> => Array.isArray(value) || isPlainObject(value);

function checkDeeply(actual: unknown, desired: unknown, path: readonly string[], options: Strictness): void {
  const claim = path.length === 0 ? 'equal values' : `equal values at [${path.join(', ')}]`;
  if (Object.is(actual, desired)) return;
  if (path.length > MAX_DIMENSIONS)
    refuse('ValueError', `a value is nested deeper than ${MAX_DIMENSIONS} levels; does it contain itself?`);
  if (isArrayData(actual) || isArrayData(desired)) check(claim, actual, desired, equalOrBothNaN, options);
  else if (isContainer(actual) && isContainer(desired) && Array.isArray(actual) === Array.isArray(desired)) {
    const keys = Object.keys(desired);
    const lone = [...keys, ...Object.keys(actual)].find(
      (key) => Object.hasOwn(actual, key) !== Object.hasOwn(desired, key),
    );
    if (lone !== undefined) fail(claim, `only one has the entry ${describe(lone)}`, options);
    for (const key of keys) checkDeeply(actual[key], desired[key], [...path, key], options);
  } else if (typeof actual !== typeof desired && isNumeric(actual) && isNumeric(desired))
    check(claim, actual, desired, equalOrBothNaN, options);
  else
    fail(
      claim,
      [actual, desired].map((each) => (Object.is(each, -0) ? '-0' : describe(each))).join(' against '),
      options,
    );
}

/** As `assert_array_equal`, but it also looks into lists and plain objects, and compares any other values. */
export function assert_equal(actual: unknown, desired: unknown, ...rest: Rest<typeof EXACTLY>): void {
  checkDeeply(actual, desired, [], EXACTLY('assert_equal', rest));
}

/** Throws unless `|actual - desired| <= atol + rtol * |desired|` everywhere. By default `rtol` is 1e-7 and `atol` 0. */
export function assert_allclose(actual: ArrayLike, desired: ArrayLike, ...rest: Rest<typeof CLOSELY>): void {
  const { rtol = 1e-7, atol = 0, equal_nan = true, ...options } = CLOSELY('assert_allclose', rest);
  const claim = `arrays within rtol ${describe(rtol)} and atol ${describe(atol)}`;
  check(claim, actual, desired, (x, y) => isclose(x, y, rtol, atol, equal_nan), options);
}

function checkDecimals(actual: unknown, desired: unknown, decimal: unknown, options: Reporting): void {
  const places = numberOf('decimal', decimal);
  const agree: Agreement = (x, y) =>
    absolute(x.sub(toFloats(y)))
      .lt(1.5 * 10 ** -places)
      .or(equalOrBothNaN(x, y));
  check(`arrays equal to ${places} decimals`, actual, desired, agree, options);
}

/** Throws unless the elements differ by less than `1.5 * 10 ** -decimal`. `decimal` is 6 by default. */
export function assert_array_almost_equal(actual: ArrayLike, desired: ArrayLike, ...rest: Rest<typeof ALMOST>): void {
  const { decimal = 6, ...options } = ALMOST('assert_array_almost_equal', rest);
  checkDecimals(actual, desired, decimal, options);
}

/** As `assert_array_almost_equal`, with 7 decimals by default. */
export function assert_almost_equal(actual: ArrayLike, desired: ArrayLike, ...rest: Rest<typeof ALMOST>): void {
  const { decimal = 7, ...options } = ALMOST('assert_almost_equal', rest);
  checkDecimals(actual, desired, decimal, options);
}

/** Throws unless every element of `x` is less than that of `y`, or both are NaN. */
export function assert_array_less(x: ArrayLike, y: ArrayLike, ...rest: Rest<typeof EXACTLY>): void {
  const agree: Agreement = (low, high) => low.lt(high).or(low.ne(low).and(high.ne(high)));
  check('the first array to be less than the second', x, y, agree, EXACTLY('assert_array_less', rest));
}

/**
 * Lets `toEqual` of vitest and Jest compare arrays by dtype, shape and elements, after
 * `expect.addEqualityTesters([np.testing.same])`. Gives `undefined` unless both values are arrays.
 */
export function same(actual: unknown, desired: unknown): boolean | undefined {
  if (overrides(actual) && overrides(desired)) {
    const [[data, mask], [other, otherMask]] = [actual, desired].map((each) => plainArrays('same', [each]));
    return same(mask, otherMask) && scope(() => same(where(mask, other, data), other));
  }
  if (!(actual instanceof NDArray && desired instanceof NDArray)) return undefined;
  return actual.dtype === desired.dtype && sameShape(actual.shape, desired.shape) && diff(actual, desired) === null;
}
