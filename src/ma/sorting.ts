// Order among masked arrays. Masked elements come after all others, NaN included.

import { type DType, int64 } from '../../compiler/types/dtype.js';
import { axisOf } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { iinfo } from '../array/dtypes/limits.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { full, zeros } from '../operations/creation/filled.js';
import { flatnonzero } from '../operations/indexing/nonzero.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { argsort, type SortOptions } from '../operations/sorting/sort.js';
import { take_along_axis } from '../routines/indexing/along.js';
import { type UniqueOptions, unique } from '../routines/sorting/unique.js';
import { type MaskedLike, toMasked, withoutFields } from './creation.js';
import type { MaskedArray } from './masked-array.js';
import { rearranged } from './views.js';

export const MASKED_SORT = signature<SortOptions & { endwith?: boolean; fill_value?: ArrayLike | null }>()(
  ['axis', 'kind', 'order', 'endwith', 'fill_value'],
  ['stable'],
);

/** The positions that would sort `a`. Masked elements go last, first without `endwith`, or where `fill_value` would. */
export function maskedOrder(a: MaskedArray, rest: readonly unknown[]): NDArray<'int64'> {
  const { endwith = true, fill_value = null, axis = -1, ...options } = MASKED_SORT('argsort', rest);
  return scope(() => {
    const source = axis === null || a.ndim === 0 ? a.ravel() : a;
    const along = axis ?? 0;
    if (fill_value !== null) return argsort(source.filled({ fill_value }), along, options);
    if (a.dtype.names) return argsort(source.filled(extremeRecord(a.dtype, endwith)), along, options);
    const byValue = argsort(source.filled(zeros([], a.dtype)), along, options);
    const isLate = take_along_axis(endwith ? source.mask : source.mask.not(), byValue, along);
    return take_along_axis(byValue, argsort(isLate, along), along);
  });
}

/** The record that sorts last, or first. */
function extremeRecord(dtype: DType, isLast: boolean): NDArray {
  const record: NDArray = zeros([], dtype);
  const fill = (part: NDArray): void => {
    const { names, kind } = part.dtype;
    if (names) for (const name of names) fill(part.field(name));
    else if (kind === 'f' || kind === 'c') part.fill(isLast ? Infinity : -Infinity);
    else if (kind === 'i' || kind === 'u') part.fill(iinfo(part.dtype)[isLast ? 'max' : 'min']);
    else if (isLast) part.fill(kind === 'b' ? true : kind === 'U' ? '\u{10ffff}' : kind === 'S' ? '\xff' : null);
  };
  fill(record);
  return record;
}

/** A sorted copy, along the last axis by default, with masked elements last. */
export function maskedSort(a: MaskedLike, ...rest: Rest<typeof MASKED_SORT>): MaskedArray {
  const { axis = -1 } = MASKED_SORT('sort', rest);
  return scope(() => {
    const source = toMasked(a);
    if (axis !== null) axisOf(axis, source.ndim);
    const order = maskedOrder(source, rest).compute();
    return rearranged(axis === null ? source.ravel() : source, (each) => take_along_axis(each, order, axis ?? 0));
  });
}

const UNIQUE = signature<Pick<UniqueOptions, 'return_index' | 'return_inverse'>>()(['return_index', 'return_inverse']);

/** The distinct elements in order, and one masked element last if any is masked. */
export function maskedUnique(ar: MaskedLike): MaskedArray;
export function maskedUnique(
  ar: MaskedLike,
  ...rest: Rest<typeof UNIQUE>
): MaskedArray | [MaskedArray, ...NDArray<'int64'>[]];
export function maskedUnique(ar: MaskedLike, ...rest: unknown[]): unknown {
  const { return_index, return_inverse } = UNIQUE('unique', rest);
  return scope(() => {
    const source = withoutFields('unique', ar);
    const flat = source.ravel();
    const shown = flatnonzero(flat.mask.not());
    const [values, first, ranks] = unique(flat.data.at(shown), true, true);
    const index = concatenate([shown.at(first), flatnonzero(flat.mask).at(':1')]);
    const results: unknown[] = [flat.at(index), ...(return_index ? [index] : [])];
    if (return_inverse) {
      const inverse = full(flat.size, values.length, int64);
      inverse.set(shown, ranks);
      results.push(inverse.reshape(source.shape));
    }
    return results.length === 1 ? results[0] : results;
  });
}
