import { sameShape } from '../../compiler/types/shape.js';
import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import { isBare } from '../array/arguments/scalars.js';
import type { NDArray } from '../array/ndarray.js';
import { tryCommonShape } from '../array/nodes/views.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { array } from '../operations/creation/copies.js';
import { floatFor, toFloats } from '../operations/operands.js';
import { absolute, isfinite } from '../operations/ufuncs/ufuncs.js';

/** How far apart two numbers may be and still count as close. */
export interface Tolerances {
  /** A fraction of the size of the second. */
  rtol?: ArrayLike;
  /** An amount, which matters near zero. */
  atol?: ArrayLike;
  /** Whether NaN is close to NaN. */
  equal_nan?: boolean;
}

const CLOSE = signature<Tolerances>()(['rtol', 'atol', 'equal_nan']);
const ARRAY_EQUAL = signature<{ equal_nan?: boolean }>()(['equal_nan']);

/** Where `a` equals `b`, or neither equals itself. */
export const equalOrBothNaN = (a: NDArray, b: NDArray): NDArray<'bool'> => a.eq(b).or(a.ne(a).and(b.ne(b)));

/** Where `|a - b| <= atol + rtol * |b|`. By default `rtol` is 1e-5 and `atol` 1e-8. An infinity is close only to itself. */
export function isclose(a: ArrayLike, b: ArrayLike, ...rest: Rest<typeof CLOSE>): NDArray<'bool'> {
  const { rtol = 1e-5, atol = 1e-8, equal_nan } = CLOSE('isclose', rest);
  return scope(() => {
    // A bare number takes the precision of the other operand.
    const x = isBare(a) && !isBare(b) ? array(a, toFloats(b).dtype) : toArray(a);
    const y = isBare(b) ? array(b, floatFor(x.dtype)) : toFloats(b);
    const isNear = absolute(x.sub(y)).le(absolute(y).mul(rtol).add(atol)).and(isfinite(y));
    return isNear.or(equal_nan ? equalOrBothNaN(x, y) : x.eq(y));
  });
}

/** Whether `isclose` holds everywhere. */
export const allclose = (a: ArrayLike, b: ArrayLike, ...rest: Rest<typeof CLOSE>): boolean =>
  scope(() => isclose(a, b, CLOSE('allclose', rest)).all().item());

const isTextAndNumbers = (x: NDArray, y: NDArray): boolean =>
  'SU'.includes(x.dtype.kind) && 'biufc'.includes(y.dtype.kind);

/** Whether all elements are equal. Text never equals a number, though the ufunc refuses to compare them. */
function allEqual(x: NDArray, y: NDArray): boolean {
  return isTextAndNumbers(x, y) || isTextAndNumbers(y, x) ? x.size * y.size === 0 : x.eq(y).all().item();
}

/** Whether two arrays have the same shape and equal elements. */
export function array_equal(a1: ArrayLike, a2: ArrayLike, ...rest: Rest<typeof ARRAY_EQUAL>): boolean {
  const { equal_nan } = ARRAY_EQUAL('array_equal', rest);
  return scope(() => {
    const [x, y]: NDArray[] = [toArray(a1), toArray(a2)];
    return sameShape(x.shape, y.shape) && (equal_nan ? equalOrBothNaN(x, y).all().item() : allEqual(x, y));
  });
}

/** Whether two arrays broadcast together and then have equal elements. */
export function array_equiv(a1: ArrayLike, a2: ArrayLike, ...rest: []): boolean {
  NO_OPTIONS('array_equiv', rest);
  return scope(() => {
    const [x, y]: NDArray[] = [toArray(a1), toArray(a2)];
    return tryCommonShape([x.shape, y.shape]) !== undefined && allEqual(x, y);
  });
}
