import { refuse } from '../../../compiler/errors.js';
import { float64 } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { countOf, type IntegerLike } from '../../array/arguments/integers.js';
import { oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { atHand } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { filledWith } from '../../operations/creation/filled.js';
import { compute } from '../../operations/execution/compute.js';
import { wholeNumbers } from '../../operations/indexing/positions.js';
import { floatFor, matching, realNumbers } from '../../operations/operands.js';
import { reductionDType } from '../../operations/reductions/reduce.js';
import { combineAt, groupCounts, groupSums } from '../../operations/reductions/scatter.js';
import { maximum } from '../../operations/ufuncs/ufuncs.js';

const BINCOUNT = signature<{ weights?: ArrayLike | null; minlength?: IntegerLike }>()(['weights', 'minlength']);

/** The keywords of `accumarray`. */
export interface AccumarrayOptions {
  /** The length of the result; by default one more than the greatest label. */
  size?: IntegerLike | null;
  func?: 'sum' | 'mean' | 'min' | 'max' | 'count';
}

const ACCUMARRAY = signature<AccumarrayOptions>()(['size', 'func']);

/** A computed vector of labels, and the length of the shortest table that has them all. */
function labelsOf(name: string, value: unknown): [labels: NDArray, size: number] {
  const labels = wholeNumbers(value, 'TypeError');
  if (labels.ndim !== 1) refuse('ValueError', `${name} takes a vector of labels, not shape ${showShape(labels.shape)}`);
  if (labels.size === 0) return [labels, 0];
  atHand(labels);
  const [least, greatest] = compute(labels.min(), labels.max()).map((bound) => Number(bound.item({ bigint: true })));
  if (least < 0)
    refuse('ValueError', `${name} takes no negative labels, but one is ${least}; subtract the least first`);
  return [labels, greatest + 1];
}

/** How often each whole number from 0 on comes in `x`, or the sum of its `weights`. */
export function bincount(x: ArrayLike, options?: { minlength?: IntegerLike }): NDArray<'int64'>;
export function bincount(x: ArrayLike, ...rest: Rest<typeof BINCOUNT>): NDArray<'int64' | 'float64'>;
export function bincount(x: ArrayLike, ...rest: unknown[]): NDArray {
  const { weights = null, minlength = 0 } = BINCOUNT('bincount', rest);
  return scope(() => {
    const [labels, needed] = labelsOf('bincount', x);
    const size = Math.max(needed, countOf('minlength', minlength));
    if (weights === null) return groupCounts(labels, size);
    return groupSums(labels, matching('the weights', realNumbers('the weights', weights), labels.shape), size, float64);
  });
}

function groupExtremes(name: string, labels: NDArray, values: NDArray, size: number): NDArray {
  // Any member of a group can start it, and the absent groups stay 0.
  const table = filledWith(0, [size], values.dtype.native);
  table.set(labels, values);
  combineAt(name, table, labels, values, 0);
  return table;
}

/** The sum, mean, least, greatest or number of the `values` of each label; 0 where a label is absent. */
export function accumarray(labels: ArrayLike, values: ArrayLike, ...rest: Rest<typeof ACCUMARRAY>): NDArray {
  const options = ACCUMARRAY('accumarray', rest);
  const func = oneOf('func', options.func ?? 'sum', ['sum', 'mean', 'min', 'max', 'count']);
  return scope(() => {
    const [groups, needed] = labelsOf('accumarray', labels);
    const size = countOf('size', options.size ?? needed);
    if (size < needed) refuse('ValueError', `the label ${needed - 1} needs a size of ${needed}, but size is ${size}`);
    const given: NDArray = func === 'count' ? toArray(values) : realNumbers('the values', values);
    const data = given.ndim === 0 ? given : matching('the values', given, groups.shape);
    if (func === 'count') return groupCounts(groups, size);
    if (func === 'min' || func === 'max') return groupExtremes(`${func}imum`, groups, data, size);
    if (func === 'sum' && data.dtype.kind !== 'f')
      return groupSums(groups, data, size, reductionDType('add', data.dtype, {}));
    const sums: NDArray = groupSums(groups, data, size, float64);
    const result = func === 'sum' ? sums : sums.div(maximum(groupCounts(groups, size), 1));
    return result.astype(floatFor(data.dtype), { copy: false });
  });
}
