// Reductions that pass over NaN.

import { refuse } from '../../../compiler/errors.js';
import type { NumberName } from '../../../compiler/types/dtype.js';
import type { Rest } from '../../array/arguments/keywords.js';
import { optionalDType } from '../../array/dtypes/spelling.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { checkBroadcastsTo } from '../../array/nodes/views.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { isInexact } from '../../operations/operands.js';
import { ARG } from '../../operations/reductions/positions.js';
import { reduce } from '../../operations/reductions/reduce.js';
import { ACCUMULATE } from '../../operations/reductions/scans.js';
import { MEAN, type MeanOptions, VARIANCE } from '../../operations/reductions/statistics.js';
import { EXTREME, SUM } from '../../operations/reductions/totals.js';
import { into, maskNode } from '../../operations/ufuncs/deliver.js';
import { isnan } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';

/** What `use` gives for `a` with `value` in place of NaN. */
function replacing(a: unknown, value: number, use: (clean: NDArray) => NDArray): Made {
  return scope(() => {
    const source: NDArray = toArray(a);
    return made(use(isInexact(source.dtype) ? where(isnan(source), value, source) : source));
  });
}

/** The sum over `axis`, with NaN as 0. */
export const nansum = (a: ArrayLike, ...rest: Rest<typeof SUM>): NDArray<NumberName> =>
  replacing(a, 0, (clean) => clean.sum(SUM('nansum', rest)));

/** The product over `axis`, with NaN as 1. */
export const nanprod = (a: ArrayLike, ...rest: Rest<typeof SUM>): NDArray<NumberName> =>
  replacing(a, 1, (clean) => clean.prod(SUM('nanprod', rest)));

/** The running sum, with NaN as 0. */
export const nancumsum = (a: ArrayLike, ...rest: Rest<typeof ACCUMULATE>): NDArray<NumberName> =>
  replacing(a, 0, (clean) => clean.cumsum(ACCUMULATE('nancumsum', rest)));

/** The running product, with NaN as 1. */
export const nancumprod = (a: ArrayLike, ...rest: Rest<typeof ACCUMULATE>): NDArray<NumberName> =>
  replacing(a, 1, (clean) => clean.cumprod(ACCUMULATE('nancumprod', rest)));

/** The least element over `axis` that is not NaN; NaN if all are. */
export const nanmin = <A extends ArrayLike>(a: A, ...rest: Rest<typeof EXTREME>): NDArray<Of<A>> =>
  reduce('fmin', a, EXTREME('nanmin', rest));

/** The greatest element over `axis` that is not NaN; NaN if all are. */
export const nanmax = <A extends ArrayLike>(a: A, ...rest: Rest<typeof EXTREME>): NDArray<Of<A>> =>
  reduce('fmax', a, EXTREME('nanmax', rest));

function positionOfNumber(name: 'argmin' | 'argmax', a: unknown, rest: readonly unknown[]): Made {
  const options = ARG(`nan${name}`, rest);
  return scope(() => {
    const source: NDArray = toArray(a);
    if (isInexact(source.dtype) && source.size > 0 && isnan(source).all(options.axis).any().item())
      refuse('ValueError', `nan${name} has no position to give where all elements are NaN; leave those out first`);
    return replacing(source, name === 'argmin' ? Infinity : -Infinity, (clean) => clean[name](options));
  });
}

/** The position of the least element that is not NaN. Refused if all are. */
export const nanargmin = (a: ArrayLike, ...rest: Rest<typeof ARG>): NDArray<'int64'> =>
  positionOfNumber('argmin', a, rest);

/** The position of the greatest element that is not NaN. Refused if all are. */
export const nanargmax = (a: ArrayLike, ...rest: Rest<typeof ARG>): NDArray<'int64'> =>
  positionOfNumber('argmax', a, rest);

/** Which elements of an array of floats count: the numbers that `where` includes. */
function counted(a: NDArray, { where: included = true, dtype, out }: MeanOptions): NDArray {
  for (const asked of [optionalDType(dtype), out?.dtype])
    if (asked && !isInexact(asked)) refuse('TypeError', `a statistic of floats may be NaN, which ${asked} cannot hold`);
  if (included === true) return a.eq(a);
  checkBroadcastsTo(maskNode(included).shape, a.shape);
  return a.eq(a).and(included);
}

/** The mean over `axis` of the elements that are not NaN. */
export function nanmean(a: ArrayLike, ...rest: Rest<typeof MEAN>): NDArray<NumberName> {
  const options = MEAN('nanmean', rest);
  return scope(() => {
    const source: NDArray = toArray(a);
    return source.mean(isInexact(source.dtype) ? { ...options, where: counted(source, options) } : options);
  });
}

function spreadOfNumbers(name: 'var' | 'std', a: unknown, rest: readonly unknown[]): Made {
  const options = VARIANCE(`nan${name}`, rest);
  return scope(() => {
    const source: NDArray = toArray(a);
    if (!isInexact(source.dtype)) return made(source[name](options));
    const { axis, keepdims, out, ddof, correction } = options;
    const mask = counted(source, options);
    const spread = source[name]({ ...options, out: null, where: mask });
    return into(where(mask.sum({ axis, keepdims }).gt(ddof ?? correction ?? 0), spread, NaN), out);
  });
}

/** The variance over `axis` of the elements that are not NaN; NaN if there are no more than `ddof`. */
export const nanvar = (a: ArrayLike, ...rest: Rest<typeof VARIANCE>): NDArray<NumberName> =>
  spreadOfNumbers('var', a, rest);

/** The standard deviation over `axis` of the elements that are not NaN. */
export const nanstd = (a: ArrayLike, ...rest: Rest<typeof VARIANCE>): NDArray<NumberName> =>
  spreadOfNumbers('std', a, rest);
