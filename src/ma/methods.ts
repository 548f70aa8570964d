// Gives `MaskedArray` its methods. Whatever uses masked arrays from outside this folder imports this file.

import { refuse } from '../../compiler/errors.js';
import type { DTypeName } from '../../compiler/types/dtype.js';
import { isPlainObject } from '../array/arguments/describe.js';
import type { Axes, IntegerLike } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import type { DTypeLike, NameOf } from '../array/dtypes/names.js';
import { fromNode } from '../array/make.js';
import { addMethods, type NDArray } from '../array/ndarray.js';
import { recordsOf } from '../array/nodes/parts.js';
import { type Call, OVERRIDE } from '../array/override.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import type { AsTypeOptions, COPY } from '../operations/creation/copies.js';
import type { Index } from '../operations/indexing/entries.js';
import { select } from '../operations/indexing/select.js';
import type { IndexMode } from '../operations/indexing/take.js';
import type { SQUEEZE } from '../operations/shape/axes.js';
import { RAVEL, type ReshapeOptions } from '../operations/shape/reshape.js';
import { MaskedConstant } from './constant.js';
import type { MaskedLike } from './creation.js';
import { answerCall } from './dispatch.js';
import { clipMasked, dotMasked, type LIMITS, type MASKED_DOT, type PLACES, roundMasked } from './elementwise.js';
import { fieldOfMasked } from './fields.js';
import { whereMasked } from './joining.js';
import { MaskedArray } from './masked-array.js';
import { maskDType } from './masks.js';
import { MaskedOperators } from './operators.js';
import { paired } from './results.js';
import { anom, compress, put, trace } from './routines.js';
import { MASKED_SORT, maskedOrder, maskedSort } from './sorting.js';
import { MaskedSummaries } from './summaries.js';
import { assignMasked, type MASKED_TAKE, orderFor, plainIndex, rearranged, takeMasked } from './views.js';

export abstract class MaskedMethods<out Name extends DTypeName> extends MaskedSummaries<Name> {
  /** `a[index]`. Slices give views, which share the data and the mask. */
  at(...index: (Index | MaskedArray)[]): MaskedArray<Name> {
    return scope(() => {
      const plain = plainIndex(index);
      return rearranged(this, (each) => select(each, ...plain));
    });
  }
  /** `a[index] = value`. `np.ma.masked` masks the elements, and a plain value unmasks them. */
  set(...indexAndValue: [...index: (Index | MaskedArray)[], value: unknown]): void {
    assignMasked(this, indexAndValue);
  }
  /** A view of one field of the records, or of several, with its part of the mask. */
  field(key: string | readonly string[]): MaskedArray {
    return fieldOfMasked(this, key);
  }
  /** The elements at `indices`, along `axis` or in the flattened array. */
  take(indices: MaskedLike, ...rest: Rest<typeof MASKED_TAKE>): MaskedArray<Name> {
    return takeMasked(this, indices, rest);
  }

  /** Sorts in place, along the last axis by default, with masked elements last. */
  sort(...rest: Rest<typeof MASKED_SORT>): void {
    if (MASKED_SORT('sort', rest).axis === null)
      refuse('TypeError', 'an array is sorted in place along one axis; use np.ma.sort(a, null) for a flat copy');
    scope(() => this.set('...', maskedSort(this, ...rest)));
  }
  /** The positions that would sort the array, along the last axis by default, with masked elements last. */
  argsort(...rest: Rest<typeof MASKED_SORT>): NDArray<'int64'> {
    return maskedOrder(this, rest);
  }

  /** Limits the values to `min..max`. */
  clip(...rest: Rest<typeof LIMITS>): MaskedArray {
    return clipMasked(this, rest);
  }
  /** Rounds to `decimals` places, halves to even. */
  round(...rest: Rest<typeof PLACES>): MaskedArray<Name> {
    return roundMasked(this, rest);
  }
  /** The dot product, in which masked elements count as zero. */
  dot(b: MaskedLike, ...rest: Rest<typeof MASKED_DOT>): MaskedArray {
    return dotMasked(this, b, rest);
  }

  /** The deviations from the mean. */
  anom(...rest: [axis?: number | null | { axis?: number | null }]): MaskedArray {
    return anom(this, ...(rest as [number]));
  }

  /** The slices along `axis` where `condition` holds. */
  compress(condition: MaskedLike, ...rest: [axis?: number | null | { axis?: number | null }]): MaskedArray {
    return compress(condition, this, ...(rest as [number]));
  }

  /** A view of a diagonal. */
  diagonal(...rest: Parameters<NDArray['diagonal']>): MaskedArray<Name> {
    return rearranged(this, (each) => each.diagonal(...rest));
  }

  /** The sum along a diagonal, in which masked elements count as zero. */
  trace(...rest: Parameters<NDArray['trace']>): NDArray {
    return trace(this, ...rest);
  }

  /** Each element `repeats` times. */
  repeat(...args: Parameters<NDArray['repeat']>): MaskedArray<Name> {
    return rearranged(this, (each) => Reflect.apply(each.repeat, each, args));
  }

  /** Sets the elements at flat `indices`, and their flags. */
  put(indices: ArrayLike, values: MaskedLike, options?: { mode?: IndexMode }): void {
    put(this, indices, values, options);
  }

  /** The indices of the elements that are neither zero nor masked. */
  nonzero(): NDArray<'int64'>[] {
    return whereMasked(this);
  }

  /** The same memory and mask, also as another dtype of the same size. */
  view(dtype?: DTypeLike): MaskedArray {
    const data: NDArray = this.data.view(dtype ?? this.dtype);
    if (maskDType(data.dtype).itemsize * data.size !== this.mask.nbytes)
      refuse('ValueError', `the mask does not fit a view of ${this.dtype} as ${data.dtype}; view filled() instead`);
    return new MaskedArray(
      data,
      this.mask.view(maskDType(data.dtype)),
      data.dtype === this.dtype ? this.chosenFill : undefined,
    );
  }

  /** Records with the fields `_data` and `_mask`. */
  toflex(): NDArray {
    return fromNode(
      recordsOf(
        ['_data', '_mask'],
        this.arrays.map((each) => each.node()),
        this.shape,
      ),
    );
  }

  /** A view with the axes reversed. */
  get T(): MaskedArray<Name> {
    return this.transpose();
  }
  /** A view with the axes in this order, or reversed. */
  transpose(...axes: number[] | [Axes]): MaskedArray<Name> {
    return rearranged(this, (each) => each.transpose(...axes));
  }
  /** A view with two axes swapped. */
  swapaxes(axis1: number, axis2: number): MaskedArray<Name> {
    return rearranged(this, (each) => each.swapaxes(axis1, axis2));
  }
  /** A view without the axes of length 1, or without `axis`. */
  squeeze(...rest: Rest<typeof SQUEEZE>): MaskedArray<Name> {
    return rearranged(this, (each) => each.squeeze(...rest));
  }
  /** The same elements in another shape, of which one length may be -1. A view where the strides allow it. */
  reshape(...shape: Parameters<NDArray['reshape']>): MaskedArray<Name> {
    const options = isPlainObject(shape.at(-1)) ? (shape.pop() as ReshapeOptions) : {};
    const order = orderFor(this, options.order);
    return rearranged(this, (each) =>
      each.reshape(...(shape as IntegerLike[]), order ? { ...options, order } : options),
    );
  }
  /** The elements as a vector: a view if they are contiguous. */
  ravel(...rest: Rest<typeof RAVEL>): MaskedArray<Name> {
    const order = orderFor(this, RAVEL('ravel', rest).order);
    return rearranged(this, (each) => each.ravel({ order }));
  }
  /** A copy of the elements as a vector. */
  flatten(...rest: Rest<typeof RAVEL>): MaskedArray<Name> {
    return scope(() => this.ravel(...rest).copy());
  }
  /** A copy that shares nothing with this array. */
  copy(...rest: Rest<typeof COPY>): MaskedArray<Name> {
    return rearranged(this, (each) => each.copy(...rest));
  }
  /** A copy with another dtype. */
  astype<const T extends DTypeLike>(dtype: T, options?: AsTypeOptions): MaskedArray<NameOf<T>> {
    return scope(() => {
      const data: NDArray = this.data.astype(dtype, options);
      if (data === this.data) return this as MaskedArray as MaskedArray<never>;
      return paired(data, this.mask.astype(maskDType(data.dtype)), this);
    });
  }

  /** The views along the first axis; the elements, for a vector. */
  *[Symbol.iterator](): Generator<MaskedArray<Name>, void, undefined> {
    for (let row = 0; row < this.length; row++) yield this.at(row);
  }

  /** @internal */
  [OVERRIDE](call: Call): unknown {
    return answerCall(call);
  }
}

declare module './masked-array.js' {
  interface MaskedArray<out Name extends DTypeName = DTypeName> extends MaskedMethods<Name> {}
}

for (const methods of [MaskedOperators, MaskedSummaries, MaskedMethods]) addMethods(methods, MaskedArray);
Object.defineProperty(MaskedConstant.prototype, OVERRIDE, { value: answerCall });
