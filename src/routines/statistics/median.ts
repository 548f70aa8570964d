import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Averaged, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { hasMissing } from '../../operations/operands.js';
import type { ReduceOptions } from '../../operations/reductions/reduce.js';
import { stack } from '../../operations/shape/stack.js';
import { partition, sort } from '../../operations/sorting/sort.js';
import { maximum } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { delivered, pickInRows, rowsOf, spreadNaN } from './rows.js';

/** The keywords of `median`. */
export interface MedianOptions extends Pick<ReduceOptions, 'axis' | 'out' | 'keepdims'> {
  /** Accepted as in NumPy. The input is never changed. */
  overwrite_input?: boolean;
}

const MEDIAN = signature<MedianOptions>()(['axis', 'out', 'overwrite_input', 'keepdims']);

function middleOf(rows: NDArray): NDArray {
  const length = rows.shape[1];
  if (rows.size === 0) return rows.mean(1);
  const [low, high] = [Math.floor((length - 1) / 2), Math.floor(length / 2)];
  const ordered = partition(rows, hasMissing(rows.dtype) ? [low, high, -1] : [low, high]);
  return spreadNaN(ordered, ordered.at(`:, ${low}:${high + 1}`).mean(1));
}

function middleOfNumbers(rows: NDArray): NDArray {
  if (rows.size === 0 || !hasMissing(rows.dtype)) return middleOf(rows);
  const [ordered, counts] = [sort(rows), rows.eq(rows).sum(1)];
  const [low, high] = [maximum(counts.sub(1), 0), counts].map((twice) => pickInRows(ordered, twice.floordiv(2)));
  return where(counts.mod(2), low, stack([low, high]).mean(0));
}

function medianBy(middle: (rows: NDArray) => NDArray, a: unknown, { axis, out, keepdims }: MedianOptions): Made {
  return scope(() => {
    const { rows, shape } = rowsOf(toArray(a), axis, keepdims);
    return delivered(middle(rows), shape, out);
  });
}

/** The middle value over `axis`, or the mean of the middle two. NaN if any element is. */
export const median = <A extends ArrayLike>(a: A, ...rest: Rest<typeof MEDIAN>): NDArray<Averaged<Of<A>>> =>
  medianBy(middleOf, a, MEDIAN('median', rest));

/** The median of the elements that are not NaN. */
export const nanmedian = <A extends ArrayLike>(a: A, ...rest: Rest<typeof MEDIAN>): NDArray<Averaged<Of<A>>> =>
  medianBy(middleOfNumbers, a, MEDIAN('nanmedian', rest));
