import type { NumberName } from '../../../compiler/types/dtype.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { overridden } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of, Plain, Summed } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { callUfunc } from '../ufuncs/call.js';
import { truthNode } from '../ufuncs/truth.js';
import { type ReduceOptions, reduce } from './reduce.js';

export type SumOptions = ReduceOptions;

export const SUM = signature<SumOptions>()(['axis', 'dtype', 'out', 'keepdims', 'initial', 'where']);
export const EXTREME = signature<Omit<ReduceOptions, 'dtype'>>()(['axis', 'out', 'keepdims', 'initial', 'where']);
export const TRUTH = signature<Omit<ReduceOptions, 'dtype' | 'initial'>>()(['axis', 'out', 'keepdims'], ['where']);
const PTP = signature<Pick<ReduceOptions, 'axis' | 'out' | 'keepdims'>>()(['axis', 'out', 'keepdims']);
const COUNT = signature<Pick<ReduceOptions, 'axis' | 'keepdims'>>()(['axis'], ['keepdims']);

const total = (name: string, combine: string, a: unknown, options: ReduceOptions): Made =>
  overridden(name, a, options) ?? reduce(combine, a, options);

/** The sum over `axis`, or of all elements. Floats are added pairwise, and small integers in 64 bits. */
export function sum<A extends ArrayLike>(a: A, ...rest: Plain<SumOptions>): NDArray<Summed<Of<A>>>;
export function sum(a: ArrayLike, ...rest: Rest<typeof SUM>): NDArray<NumberName>;
export function sum(a: ArrayLike, ...rest: unknown[]): NDArray {
  return total('sum', 'add', a, SUM('sum', rest));
}

/** The product over `axis`, or of all elements. */
export function prod<A extends ArrayLike>(a: A, ...rest: Plain<SumOptions>): NDArray<Summed<Of<A>>>;
export function prod(a: ArrayLike, ...rest: Rest<typeof SUM>): NDArray<NumberName>;
export function prod(a: ArrayLike, ...rest: unknown[]): NDArray {
  return total('prod', 'multiply', a, SUM('prod', rest));
}

/** The least element over `axis`, or of all. NaN wins. */
export const min = <A extends ArrayLike>(a: A, ...rest: Rest<typeof EXTREME>): NDArray<Of<A>> =>
  total('min', 'minimum', a, EXTREME('min', rest));

/** The greatest element over `axis`, or of all. NaN wins. */
export const max = <A extends ArrayLike>(a: A, ...rest: Rest<typeof EXTREME>): NDArray<Of<A>> =>
  total('max', 'maximum', a, EXTREME('max', rest));

/** Another name for `min`. */
export const amin = min;
/** Another name for `max`. */
export const amax = max;

/** Whether any element over `axis` is true or not zero. */
export const any = (a: ArrayLike, ...rest: Rest<typeof TRUTH>): NDArray<'bool'> =>
  total('any', 'logical_or', a, TRUTH('any', rest));

/** Whether every element over `axis` is true or not zero. */
export const all = (a: ArrayLike, ...rest: Rest<typeof TRUTH>): NDArray<'bool'> =>
  total('all', 'logical_and', a, TRUTH('all', rest));

/** The greatest minus the least element over `axis`. */
export function ptp<A extends ArrayLike>(a: A, ...rest: Rest<typeof PTP>): NDArray<Of<A>> {
  const { out, ...options } = PTP('ptp', rest);
  return (
    overridden('ptp', a, { out, ...options }) ??
    scope(() => {
      const source = toArray(a);
      return callUfunc('subtract', [max(source, options), min(source, options)], { out });
    })
  );
}

const truthOf = (a: NDArray): NDArray =>
  a.dtype.names ? fromNode(truthNode(a.node())) : a.astype('bool', { copy: false });

/** The number of elements over `axis` that are true or not zero. */
export function count_nonzero(a: ArrayLike, ...rest: Rest<typeof COUNT>): NDArray<'int64'> {
  return scope(() => reduce('add', truthOf(toArray(a)), COUNT('count_nonzero', rest)));
}
