// The median and the weighted mean of what is not masked.

import { float64 } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import type { Axes } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { scope } from '../array/scope.js';
import { floatFor } from '../operations/operands.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { isnan } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { type AverageOptions, weightsFor } from '../routines/statistics/average.js';
import { nanmedian } from '../routines/statistics/median.js';
import { type MaskedLike, toMasked, withoutFields } from './creation.js';
import type { MaskedArray } from './masked-array.js';
import { intoMasked, paired } from './results.js';

const MEDIAN = signature<{ axis?: Axes; out?: MaskedArray | null; overwrite_input?: boolean; keepdims?: boolean }>()([
  'axis',
  'out',
  'overwrite_input',
  'keepdims',
]);

/** The middle value of what is not masked, or the mean of the middle two. NaN if any such element is. */
export function maskedMedian(a: MaskedLike, ...rest: Rest<typeof MEDIAN>): MaskedArray {
  const { axis, out, keepdims } = MEDIAN('median', rest);
  return scope(() => {
    const { data, mask } = withoutFields('median', a);
    const values = data.dtype.kind === 'f' ? data : data.astype(float64, { casting: 'same_kind' });
    const middle = nanmedian(where(mask, NaN, values), { axis, keepdims });
    const hasNaN = isnan(values).and(mask.not()).any({ axis, keepdims });
    return intoMasked(paired(where(hasNaN, NaN, middle), mask.all({ axis, keepdims })), out);
  });
}

interface Weighting extends Omit<AverageOptions, 'weights'> {
  /** Of the shape of the array, or of its axes `axis`. */
  weights?: MaskedLike | null;
}

const AVERAGE = signature<Weighting>()(['axis', 'weights', 'returned'], ['keepdims']);

/** The weighted mean of the elements that are not masked and whose weights are not. */
export function maskedAverage(
  a: MaskedLike,
  ...rest: [options: Weighting & { returned: true }] | [axis: Axes, options: Weighting & { returned: true }]
): [average: MaskedArray, sum_of_weights: MaskedArray];
export function maskedAverage(a: MaskedLike, ...rest: Rest<typeof AVERAGE>): MaskedArray;
export function maskedAverage(a: MaskedLike, ...rest: unknown[]): MaskedArray | MaskedArray[] {
  const { axis, weights = null, returned, keepdims } = AVERAGE('average', rest);
  return scope(() => {
    const source = withoutFields('average', a);
    const over = { axis, keepdims };
    if (weights === null) {
      const result = source.mean(over);
      return returned ? [result, toMasked(source.count(over).astype(result.dtype))] : result;
    }
    const [factors, hidden] = withoutFields('average', weights).arrays.map((each) =>
      weightsFor(source.data, each, axis),
    );
    const dtype = promote([floatFor(source.dtype), factors.dtype]);
    const counted: MaskedArray = paired(broadcast_to(factors.astype(dtype), source.shape), source.mask.or(hidden));
    const total = counted.sum(over);
    const result = counted.mul(source).sum(over).div(total);
    return returned ? [result, total] : result;
  });
}
