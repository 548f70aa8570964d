// NumPy's functions on dates and durations.

import { refuse } from '../../compiler/errors.js';
import { isTime } from '../../compiler/types/dtype.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import type { DTypeLike } from '../array/dtypes/names.js';
import { dtypeOf } from '../array/dtypes/spelling.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { timeScalar } from '../operations/creation/moments.js';
import { callUfunc, UFUNC } from '../operations/ufuncs/call.js';

/** Whether each date or duration is NaT. */
export function isnat(x: ArrayLike, ...rest: Rest<typeof UFUNC>): NDArray<'bool'> {
  return scope(() => {
    const a = toArray(x);
    if (!isTime(a.dtype)) refuse('TypeError', `isnat takes dates and durations, not ${a.dtype}; use isnan`);
    return callUfunc('isnan', [a], rest.length > 0 ? UFUNC('isnat', rest) : undefined);
  });
}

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
