// Masked arrays from data.

import { signature } from '../arguments/keywords.js';
import { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, DataOf, RecordLike } from '../array/types.js';
import { array, type WithDType, type WithoutDType } from '../creation/copies.js';
import type { DTypeLike, NameOf } from '../dtypes/names.js';
import { MaskedArray } from './masked-array.js';
import { eitherMask, maskDType, maskFor } from './masks.js';

/** Whatever can stand for a masked array. */
export type MaskedLike = ArrayLike | MaskedArray;

/** The dtype of `np.ma.array(a)`. */
export type MaskedOf<A> = A extends MaskedArray<infer Name> ? Name : DataOf<A>;

/** The keywords of `np.ma.array`. */
export interface MaskedOptions {
  /** True for what is masked: one flag, one for each element, or one for each field of each record. */
  mask?: ArrayLike | RecordLike | null;
  /** What `filled` puts in the place of masked elements. */
  fill_value?: unknown;
  /** Whether to copy the data. By default an array's memory is shared. */
  copy?: boolean;
}

type Keywords = MaskedOptions & { dtype?: DTypeLike | null };

const MASKED = signature<Keywords>()(['dtype', 'copy'], ['mask', 'fill_value']);

function create(source: unknown, { mask, fill_value, dtype, copy }: Keywords): MaskedArray<never> {
  return scope(() => {
    const old = source instanceof MaskedArray ? (source as MaskedArray) : undefined;
    const given = old?.data ?? source;
    const data = array(given, { dtype: dtype as DTypeLike, copy: copy || !(given instanceof NDArray) ? true : null });
    const isShared = data === given;
    const kept = old && (isShared ? old.arrays[1].view() : old.arrays[1].astype(maskDType(data.dtype)));
    const flags = kept && !mask ? kept : maskFor(data, mask);
    const result = new MaskedArray<never>(
      isShared ? data.view() : data,
      kept && mask ? eitherMask(kept, flags) : flags,
    );
    result.fill_value = fill_value ?? (old?.dtype === data.dtype ? old.chosenFill : undefined);
    return result;
  });
}

/** A masked array of `data`. What `data` masks already stays masked. */
export function maskedArray<A extends MaskedLike>(
  data: A,
  ...rest: WithoutDType<MaskedOptions>
): MaskedArray<MaskedOf<A>>;
export function maskedArray<const T extends DTypeLike>(
  data: unknown,
  ...rest: WithDType<T, MaskedOptions>
): MaskedArray<NameOf<T>>;
export function maskedArray(data: unknown, ...rest: unknown[]): unknown {
  return create(data, MASKED('ma.array', rest));
}
