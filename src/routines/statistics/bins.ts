// The edges of a histogram's bins, and the bin of each value.

import { refuse } from '../../../compiler/errors.js';
import { type DType, float64, int32, int64 } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { integerOf } from '../../array/arguments/integers.js';
import { finfo } from '../../array/dtypes/limits.js';
import type { NDArray } from '../../array/ndarray.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { array } from '../../operations/creation/copies.js';
import { linspace } from '../../operations/creation/ranges.js';
import { compute } from '../../operations/execution/compute.js';
import { floatFor, matching, realNumbers } from '../../operations/operands.js';
import { nextafter } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { searchsorted } from '../sorting/search.js';

/** The least and the greatest edge. */
export type BinRange = readonly [number, number] | ArrayLike;

export interface Bins {
  readonly edges: NDArray;
  readonly isEven: boolean;
}

/** Even bins this many roundings wide have edges close enough to their ideal places to be found by arithmetic. */
const SAFE_ROUNDINGS = 16;

/** Both ends of the bins. Those that come from the data have its precision. */
export function outerEdges(data: NDArray, range: unknown): [number, number] {
  realNumbers('data without given edges', data);
  let ends = [0, 1];
  if (range !== undefined && range !== null)
    ends = [...matching('range', realNumbers('range', range), [2]).astype(float64).toTypedArray()];
  else if (data.size > 0) ends = compute(data.min(), data.max()).map((end) => end.astype(float64).item());
  const [first, last] = ends;
  if (!ends.every(Number.isFinite))
    refuse('ValueError', `the range of a histogram must be finite, not [${first}, ${last}]; pass a finite range`);
  if (first > last) refuse('ValueError', `the range [${first}, ${last}] falls; give its least end first`);
  return first === last ? [first - 0.5, last + 0.5] : [first, last];
}

/** The bins that a number of them, or their edges, describe for `data`. Even edges have `dtype`. */
export function binsOf(data: NDArray, bins: unknown, range: unknown, dtype: DType): Bins {
  const given: NDArray = toArray(bins);
  if (given.ndim > 1) refuse('ValueError', `bins must be a number or a vector, not shape ${showShape(given.shape)}`);
  if (given.ndim === 1) {
    if (given.size === 0 || given.at(':-1').gt(given.at('1:')).any().item())
      refuse('ValueError', 'the edges of bins must rise, and there must be some; sort them first');
    return { edges: given.copy().compute(), isEven: false };
  }
  const count = integerOf('the number of bins', bins);
  if (count < 1) refuse('ValueError', `the number of bins must be at least 1, not ${count}`);
  const [first, last] = outerEdges(data, range);
  const working = (range ?? null) === null && data.size > 0 ? floatFor(data.dtype) : float64;
  const edges = linspace(array(first, working), array(last, working), count + 1)
    .astype(dtype)
    .compute();
  const { eps, tiny } = finfo(working === float64 ? dtype : working);
  const width = (last - first) / count;
  const isEven = width < Infinity && width > Math.max(tiny, SAFE_ROUNDINGS * eps * Math.max(-first, last));
  if (!isEven && !edges.at(':-1').lt(edges.at('1:')).all().item())
    refuse('ValueError', `${dtype} cannot divide the range [${first}, ${last}] into ${count} bins; use fewer`);
  return { edges, isEven };
}

/** The bin of each of `data`, counted from 1. What no bin holds gets 0 or the number of edges. */
export function slotsOf(data: NDArray, { edges, isEven }: Bins): NDArray {
  if (!isEven) return searchsorted(edges, data, 'right').sub(data.eq(edges.at('-1:')));
  const count = edges.size - 1;
  const limits = edges.astype(float64);
  const [first, last] = [limits.item(0), limits.item(-1)];
  // The last bin includes its right edge.
  limits.set(-1, nextafter(limits.at(-1), Infinity));
  const values = data.astype(float64, { copy: false });
  // Arithmetic finds the nearest edge, and one comparison with it settles the side exactly.
  const place = values
    .sub(first)
    .mul(count / (last - first))
    .add(0.5);
  const nearest = where(place.gt(0), where(place.lt(count), place, count), 0).astype(count < 2 ** 30 ? int32 : int64);
  return nearest.add(values.ge(limits.at(nearest)));
}
