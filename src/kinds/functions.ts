// NumPy's functions that are about complex numbers and dates.

import { refuse } from '../../compiler/errors.js';
import { timeType } from '../../compiler/types/composite.js';
import { type DType, type DTypeName, type FloatName, isTime } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { describe } from '../arguments/describe.js';
import { type Rest, signature } from '../arguments/keywords.js';
import { fromNode, made, ownNode, viewAs } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made, Of } from '../array/types.js';
import { dataNode, toArray } from '../creation/convert.js';
import { zeros } from '../creation/filled.js';
import { arange } from '../creation/ranges.js';
import type { DTypeLike } from '../dtypes/names.js';
import { dtypeOf } from '../dtypes/spelling.js';
import { callUfunc, UFUNC } from '../elementwise/call.js';
import { partView } from '../records/fields.js';
import { NAT } from '../values/dates.js';
import { isOpen } from '../values/encode.js';
import { zerosNode } from './parts.js';

/** The dtype of the real or imaginary part. */
export type RealPart<Name extends DTypeName> = Name extends 'complex64'
  ? 'float32'
  : Name extends 'complex128'
    ? 'float64'
    : Name;

/** The real part: a view. An array that is not complex is its own. */
export function real<A extends ArrayLike>(val: A): NDArray<RealPart<Of<A>>> {
  const a = toArray(val);
  return a.dtype.kind === 'c' ? partView(a, a.dtype.word, 0) : a;
}

/** The imaginary part: a view, or read-only zeros for an array that is not complex. */
export function imag<A extends ArrayLike>(val: A): NDArray<RealPart<Of<A>>> {
  const a = toArray(val);
  return a.dtype.kind === 'c'
    ? partView(a, a.dtype.word, a.dtype.word.itemsize)
    : scope(() => viewAs(fromNode(zerosNode(a.dtype.native, a.shape)), {}, false));
}

const ANGLE = signature<{ deg?: boolean }>()(['deg']);

/** The angle of a complex number from the positive real axis, in radians, or with `deg` in degrees. */
export function angle(z: ArrayLike, ...rest: Rest<typeof ANGLE>): NDArray<FloatName> {
  const { deg } = ANGLE('angle', rest);
  return scope(() => {
    const a: NDArray = toArray(z);
    const radians = callUfunc('arctan2', [a.dtype.kind === 'c' ? imag(a) : 0, real(a)]);
    return deg ? callUfunc('multiply', [radians, 180 / Math.PI]) : radians;
  });
}

/** Whether the dtype is complex, whatever the values. */
export const iscomplexobj = (x: ArrayLike): boolean => scope(() => toArray(x).dtype.kind === 'c');
/** Whether the dtype is not complex. */
export const isrealobj = (x: ArrayLike): boolean => !iscomplexobj(x);
/** Whether each element has an imaginary part. */
export const iscomplex = (x: ArrayLike): NDArray<'bool'> =>
  scope(() => (iscomplexobj(x) ? imag(x).ne(0) : zeros(toArray(x).shape, 'bool')));
/** Whether each element has no imaginary part. */
export const isreal = (x: ArrayLike): NDArray<'bool'> => scope(() => iscomplex(x).not());

/** Whether each date or duration is NaT. */
export function isnat(x: ArrayLike, ...rest: Rest<typeof UFUNC>): NDArray<'bool'> {
  return scope(() => {
    const a = toArray(x);
    if (!isTime(a.dtype)) refuse('TypeError', `isnat takes dates and durations, not ${a.dtype}; use isnan`);
    return callUfunc('isnan', [a], rest.length > 0 ? UFUNC('isnat', rest) : undefined);
  });
}

function timeScalar(kind: 'M' | 'm', value: unknown, unit: unknown): Made {
  if (unit !== undefined && typeof unit !== 'string')
    refuse('TypeError', `a unit is text such as 'D' or '15m', not ${describe(unit)}`);
  return fromNode(ownNode(dataNode(value, dtypeOf(`${kind}8${unit ? `[${unit}]` : ''}`))));
}

/** A date as a 0-d array: from ISO text, a `Date`, or a number of `unit` since 1970. */
export const datetime64 = (
  value: string | Date | number | bigint | NDArray | null = null,
  unit?: string,
): NDArray<'datetime64'> => timeScalar('M', value, unit);

/** A duration as a 0-d array: a number of `unit`, as in `timedelta64(15, 'm')`. */
export const timedelta64 = (
  value: string | number | bigint | NDArray | null = 0,
  unit?: string,
): NDArray<'timedelta64'> => timeScalar('m', value, unit);

/** The unit of a date or duration dtype, and how many of it make one step. */
export function datetime_data(dtype: DTypeLike): [unit: string, count: number] {
  const type = dtypeOf(dtype);
  if (!isTime(type)) refuse('TypeError', `${type} has no unit; datetime_data takes the dtype of dates or durations`);
  return [type.makeup?.tick?.unit ?? 'generic', type.makeup?.tick?.count ?? 1];
}

const AS_STRING = signature<{ unit?: string | null }>()(['unit']);

/** Dates as ISO 8601 text, to their own unit or to `unit`. */
export function datetime_as_string(arr: ArrayLike, ...rest: Rest<typeof AS_STRING>): NDArray<'str'> {
  const { unit } = AS_STRING('datetime_as_string', rest);
  return scope(() => {
    const dates: NDArray = toArray(arr);
    if (dates.dtype.kind !== 'M') refuse('TypeError', `datetime_as_string takes dates, not ${dates.dtype}`);
    return (unit ? timeScalar('M', dates, unit) : dates).astype('U');
  });
}

/** `arange` where a bound or the dtype is a date or a duration. After a date, `stop` may be a duration or a count. */
export function timeRange(start: unknown, stop: unknown, step: unknown, wanted: DType | undefined): Made {
  return scope(() => {
    const asBound = (bound: unknown): NDArray =>
      typeof bound === 'string' ? timeScalar(wanted?.kind === 'm' ? 'm' : 'M', bound, undefined) : toArray(bound);
    const [first, second, stride] = [start, stop, step].map(asBound);
    const last = first.dtype.kind === 'M' && second.dtype.kind !== 'M' ? first.add(second) : second;
    const common = promote([
      ...[first, last, stride].map(({ dtype }) => dtype).filter(isTime),
      ...(wanted ? [wanted] : []),
    ]);
    const dtype = wanted && !isOpen(wanted) ? wanted : common;
    if (dtype.kind === 'M' && isOpen(dtype))
      refuse('ValueError', "a range of dates needs a unit, as in dtype: 'M8[D]'");
    const bounds = [first.astype(dtype), last.astype(dtype), stride.astype(timeType('m', dtype.makeup?.tick))];
    const [from, to, by] = bounds.map((bound) => bound.astype('int64').item({ bigint: true }));
    if ([from, to, by].includes(NAT)) refuse('ValueError', 'a bound of arange must not be NaT');
    return made(arange(from, to, by).astype(dtype));
  });
}
