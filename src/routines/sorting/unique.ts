import { isInteger, isText } from '../../../compiler/types/dtype.js';
import { sizeOf } from '../../../compiler/types/shape.js';
import { axisOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { zeros } from '../../operations/creation/filled.js';
import { iota } from '../../operations/creation/ranges.js';
import { compute } from '../../operations/execution/compute.js';
import { numberKeys } from '../../operations/grouping/numbering.js';
import { countByLabel, firstByLabel } from '../../operations/grouping/tables.js';
import { flatnonzero } from '../../operations/indexing/nonzero.js';
import { moveaxis } from '../../operations/shape/axes.js';
import { concatenate } from '../../operations/shape/concatenate.js';
import { argsort, lexsort, sort } from '../../operations/sorting/sort.js';
import { diff } from '../math/differences.js';

/** The keywords of `unique`. */
export interface UniqueOptions {
  /** Also gives where each value first comes. */
  return_index?: boolean;
  /** Also gives the positions among the values that rebuild the array. */
  return_inverse?: boolean;
  /** Also gives how often each value comes. */
  return_counts?: boolean;
  /** Compares whole slices along this axis. */
  axis?: number | null;
  /** Whether all NaNs count as one value. True by default. */
  equal_nan?: boolean;
  /** Accepted as in NumPy. The values are always sorted. */
  sorted?: boolean;
}

const UNIQUE = signature<UniqueOptions>()(
  ['return_index', 'return_inverse', 'return_counts', 'axis'],
  ['equal_nan', 'sorted'],
);

/** From here on, numbering the keys is quicker than sorting them with their positions. */
const MANY_ROWS = 1 << 16;

/** Whether each element, or each row, of a sorted array differs from the one before it. */
function startsOfRuns(sorted: NDArray, equalNaN: boolean): NDArray {
  if (sorted.length === 0) return zeros(0, 'bool');
  const [before, after] = [sorted.at(':-1'), sorted.at('1:')];
  let differs: NDArray = after.ne(before);
  // NaNs come last, so whatever follows one is another.
  if (equalNaN && sorted.ndim === 1 && 'fcmM'.includes(sorted.dtype.kind)) differs = differs.and(before.eq(before));
  return concatenate([[true], sorted.ndim === 1 ? differs : differs.any(1)]);
}

function orderOfRows(rows: NDArray): NDArray {
  if (rows.ndim === 1) return argsort(rows);
  return rows.size === 0 ? iota([rows.length]) : lexsort(rows.T.at('::-1'));
}

function uniqueRows(
  rows: NDArray,
  { return_index, return_inverse, return_counts, equal_nan = true }: UniqueOptions,
): NDArray[] {
  const isNumbered = isText(rows.dtype) || (isInteger(rows.dtype) && (return_index || return_inverse));
  if (isNumbered && rows.ndim === 1 && rows.length >= MANY_ROWS) {
    const { ids, slots } = numberKeys([rows]);
    const [firsts, counts] = compute(firstByLabel(ids, slots), countByLabel(ids, slots));
    const isUsed = counts.gt(0);
    const index = firsts.at(isUsed).compute();
    const extras = [
      return_index && index,
      return_inverse && isUsed.cumsum().sub(1).compute().at(ids),
      return_counts && counts.at(isUsed),
    ];
    return [rows.at(index), ...extras.flatMap((each) => (each ? [each] : []))];
  }
  const order = return_index || return_inverse || rows.ndim > 1 ? orderOfRows(rows).compute() : undefined;
  const sorted = (order ? rows.at(order) : sort(rows)).compute();
  const starts = startsOfRuns(sorted, equal_nan);
  const results = [sorted.at(starts)];
  if (order && return_index) results.push(order.at(starts));
  if (order && return_inverse) {
    const inverse = zeros(rows.length, 'int64');
    inverse.set(order, starts.cumsum().sub(1));
    results.push(inverse);
  }
  if (return_counts) results.push(diff(flatnonzero(starts), { append: rows.length }));
  return results;
}

type Lone = Pick<UniqueOptions, 'axis' | 'equal_nan' | 'sorted'>;

/** The distinct elements in order. With a `return_` keyword, a list of them and of what else is asked for. */
export function unique<A extends ArrayLike>(
  ar: A,
  options?: Lone & { return_index?: false; return_inverse?: false; return_counts?: false },
): NDArray<Of<A>>;
export function unique<A extends ArrayLike>(
  ar: A,
  ...rest: Rest<typeof UNIQUE>
): [NDArray<Of<A>>, ...NDArray<'int64'>[]];
export function unique(ar: ArrayLike, ...rest: unknown[]): NDArray | NDArray[] {
  const { axis = null, ...options } = UNIQUE('unique', rest);
  return scope(() => {
    const source: NDArray = toArray(ar);
    const arranged = axis === null ? source.reshape(-1) : moveaxis(source, axisOf(axis, source.ndim), 0);
    const part = arranged.shape.slice(1);
    const results = uniqueRows(part.length === 0 ? arranged : arranged.reshape(arranged.length, sizeOf(part)), options);
    if (axis !== null) results[0] = moveaxis(results[0].reshape(results[0].length, ...part), 0, axis).copy();
    else if (options.return_inverse) {
      const at = options.return_index ? 2 : 1;
      results[at] = results[at].reshape(source.shape);
    }
    return results.length === 1 ? results[0] : results;
  });
}

/** The distinct elements in order. Each NaN counts as one of its own, as in the three functions below. */
export const unique_values = <A extends ArrayLike>(x: A): NDArray<Of<A>> => unique(x, { equal_nan: false });

/** The distinct elements, and how often each comes. */
export const unique_counts = <A extends ArrayLike>(x: A): [NDArray<Of<A>>, ...NDArray<'int64'>[]] =>
  unique(x, { return_counts: true, equal_nan: false });

/** The distinct elements, and the positions among them that rebuild `x`. */
export const unique_inverse = <A extends ArrayLike>(x: A): [NDArray<Of<A>>, ...NDArray<'int64'>[]] =>
  unique(x, { return_inverse: true, equal_nan: false });

/** The distinct elements, where each first comes, the positions that rebuild `x`, and the counts. */
export const unique_all = <A extends ArrayLike>(x: A): [NDArray<Of<A>>, ...NDArray<'int64'>[]] =>
  unique(x, true, true, true, { equal_nan: false });
