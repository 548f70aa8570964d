// NumPy's functions on dates and durations.

import { refuse } from '../../compiler/errors.js';
import { isTime } from '../../compiler/types/dtype.js';
import type { Casting } from '../../compiler/types/promotion.js';
import { textWidth } from '../../compiler/types/promotion.js';
import { TIME_UNITS } from '../../compiler/types/ticks.js';
import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import { checkCast } from '../array/dtypes/casting.js';
import type { DTypeLike } from '../array/dtypes/names.js';
import { dtypeOf } from '../array/dtypes/spelling.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { array } from '../operations/creation/copies.js';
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

const AS_STRING = signature<{ unit?: string | null; timezone?: 'naive' | 'UTC'; casting?: Casting }>()([
  'unit',
  'timezone',
  'casting',
]);

/** Without the parts that are zero, but with the day, and never with an hour alone. */
function shortest(text: string): string {
  const [date, time = '00'] = text.split('T');
  const day = /\d-\d\d-\d\d$/.test(date) ? date : /\d-\d\d$/.test(date) ? `${date}-01` : `${date}-01-01`;
  const clock = (time.length === 2 ? `${time}:00` : time)
    .replace(/(\.(?:\d{3})*?)(?:000)+$/, '$1')
    .replace(/\.$/, '')
    .replace(/^(\d\d:\d\d):00$/, '$1');
  return clock === '00:00' ? day : `${day}T${clock}`;
}

/** Dates as ISO 8601 text, to their own unit or to `unit`. */
export function datetime_as_string(arr: ArrayLike, ...rest: Rest<typeof AS_STRING>): NDArray<'str'> {
  const { unit, timezone = 'naive', casting } = AS_STRING('datetime_as_string', rest);
  const isZoned = oneOf('timezone', timezone, ['naive', 'UTC']) === 'UTC';
  return scope(() => {
    const dates: NDArray = toArray(arr);
    if (dates.dtype.kind !== 'M') refuse('TypeError', `datetime_as_string takes dates, not ${dates.dtype}`);
    const own = dates.dtype.makeup?.tick?.unit;
    const wanted = unit && unit !== 'auto' ? dtypeOf(`M8[${unit}]`) : dates.dtype;
    if (casting) checkCast('the dates', dates.dtype, wanted, casting);
    // Digits below a second are added as text, since a fine unit cannot count far.
    const places = (name = ''): number => 3 * Math.max(0, TIME_UNITS.indexOf(name as 's') - TIME_UNITS.indexOf('s'));
    const added = Math.max(0, places(wanted.makeup?.tick?.unit) - places(own));
    const plain = (added === 0 ? dates.astype(wanted) : places(own) > 0 ? dates : dates.astype('M8[s]')).astype('U');
    if (added === 0 && !isZoned && unit !== 'auto') return plain;
    const texts = (plain.ravel().tolist() as string[]).map((text) => {
      if (text === 'NaT') return text;
      const full = added === 0 ? text : `${text}${text.includes('.') ? '' : '.'}${'0'.repeat(added)}`;
      const shown = unit === 'auto' ? shortest(full) : full;
      return isZoned && shown.includes('T') ? `${shown}Z` : shown;
    });
    return made(array(texts, `U${textWidth(unit === 'auto' ? dtypeOf('M8[as]') : wanted)}`).reshape(dates.shape));
  });
}
