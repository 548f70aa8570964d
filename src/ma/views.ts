// What is done to the data and the mask alike.

import { refuse } from '../../compiler/errors.js';
import { axisOf } from '../array/arguments/integers.js';
import { signature } from '../array/arguments/keywords.js';
import { selectionIn, storageOf } from '../array/core.js';
import { NDArray } from '../array/ndarray.js';
import { plainCondition } from '../array/override.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { assign } from '../operations/indexing/assign.js';
import type { IndexMode } from '../operations/indexing/take.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { writeable } from '../operations/ufuncs/deliver.js';
import { masked } from './constant.js';
import { holdsMasked, maskedArray, toMasked } from './creation.js';
import { MaskedArray } from './masked-array.js';
import { intoMasked } from './results.js';

/** What `arrange` makes of the data and of the mask: views of both, or copies of both. */
export function rearranged(a: MaskedArray, arrange: (each: NDArray) => NDArray): MaskedArray<never> {
  return scope(() => {
    const results = a.arrays.map((each) => arrange(each));
    const isView = results.map((each, at) => !selectionIn(each) && storageOf(each) === storageOf(a.arrays[at]));
    const [data, mask] = results.map((each, at) => (isView[at] && !isView[1 - at] ? each.copy() : each));
    return new MaskedArray(data, mask, a.chosenFill);
  });
}

/** The orders that depend on the layout go by that of the data, which the mask need not share. */
export function orderFor<Given>({ data: { flags } }: MaskedArray, order: Given): Given | 'C' | 'F' {
  if (order !== 'A' && order !== 'K') return order;
  return flags.f_contiguous && !flags.c_contiguous ? 'F' : 'C';
}

/** A masked condition selects nothing. As in NumPy, masked positions index by their data. */
export const plainIndex = (index: readonly unknown[]): unknown[] =>
  index.map(plainCondition).map((part) => (part instanceof MaskedArray ? part.data : part));

/** `a[index] = value`. A plain value unmasks what it is written to. */
export function assignMasked(a: MaskedArray, indexAndValue: readonly unknown[]): void {
  const [index, value] = [plainIndex(indexAndValue.slice(0, -1)), indexAndValue.at(-1)];
  if (indexAndValue.length === 0) refuse('TypeError', "set needs an index and a value, as in a.set('...', 0)");
  writeable(a.mask);
  scope(() => {
    if (value === masked) return assign(a.mask, ...index, true);
    const source = holdsMasked(value) ? maskedArray(value, { dtype: a.dtype }) : undefined;
    // The first write must not change what the second one reads.
    const places = index.map((part) => (part instanceof NDArray ? part.copy() : part));
    assign(a.data, ...places, source ? source.data : value);
    assign(a.mask, ...places, source ? source.mask : false);
  });
}

export const MASKED_TAKE = signature<{ axis?: number | null; out?: MaskedArray | null; mode?: IndexMode }>()([
  'axis',
  'out',
  'mode',
]);

/** The elements at `indices`, masked also where an index is. */
export function takeMasked(a: MaskedArray, indices: unknown, rest: readonly unknown[]): MaskedArray<never> {
  const { out, ...options } = MASKED_TAKE('take', rest);
  return scope(() => {
    const positions = holdsMasked(indices) ? toMasked(indices) : undefined;
    const result: MaskedArray = rearranged(a, (each) =>
      each.take(positions?.filled(0) ?? (indices as ArrayLike), options),
    );
    if (positions) {
      const after = options.axis === undefined || options.axis === null ? 0 : a.ndim - 1 - axisOf(options.axis, a.ndim);
      const hidden = positions.mask.reshape([...positions.shape, ...new Array<number>(after).fill(1)]);
      result.set(broadcast_to(hidden, result.shape), masked);
    }
    return intoMasked(result, out);
  });
}
