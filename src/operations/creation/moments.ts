// Single dates and durations.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { checkCast } from '../../array/dtypes/casting.js';
import { dtypeOf, naming } from '../../array/dtypes/spelling.js';
import { fromNode } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { ownNode } from '../../array/nodes/cast.js';
import type { Made } from '../../array/types.js';
import { dataNode } from '../../array/values/convert.js';

export function timeScalar(kind: 'M' | 'm', value: unknown, unit: unknown): Made {
  if (Array.isArray(unit) && unit.length === 2) return timeScalar(kind, value, `${unit[1]}${unit[0]}`);
  if (typeof unit === 'string' && /^\[.*\]$/.test(unit)) return timeScalar(kind, value, unit.slice(1, -1));
  if (unit !== undefined && typeof unit !== 'string')
    refuse('TypeError', `a unit is text such as 'D' or '15m', not ${describe(unit)}`);
  const dtype = dtypeOf(`${kind}8${unit ? `[${unit}]` : ''}`);
  if (unit && value instanceof NDArray && value.dtype.kind === kind)
    checkCast('the value', value.dtype, dtype, 'same_kind');
  return fromNode(ownNode(dataNode(value, dtype)));
}

/** A date as a 0-d array: from ISO text, a `Date`, or a number of `unit` since 1970. */
export const datetime64 = naming(
  'M',
  (value: string | Date | number | bigint | NDArray | null = null, unit?: string): NDArray<'datetime64'> =>
    timeScalar('M', value, unit),
);

/** A duration as a 0-d array: a number of `unit`, as in `timedelta64(15, 'm')`. */
export const timedelta64 = naming(
  'm',
  (value: string | number | bigint | NDArray | null = 0, unit?: string): NDArray<'timedelta64'> =>
    timeScalar('m', value, unit),
);
