// Masks: a bool for each element, or for each field of each record.

import { refuse } from '../../compiler/errors.js';
import { recordType, subarrayType } from '../../compiler/types/composite.js';
import { bool, type DType, fieldsOf } from '../../compiler/types/dtype.js';
import { showShape, sizeOf } from '../../compiler/types/shape.js';
import { isPlainObject } from '../array/arguments/describe.js';
import { allAxes } from '../array/arguments/integers.js';
import { fieldView } from '../array/fields.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { ownNode } from '../array/nodes/cast.js';
import { scope } from '../array/scope.js';
import { dataNode } from '../array/values/convert.js';
import { listShape } from '../array/values/lists.js';
import { full, zeros } from '../operations/creation/filled.js';
import { broadcast_to } from '../operations/shape/broadcast.js';

/** The dtype of the mask for data of `dtype`. */
export function maskDType(dtype: DType): DType {
  if (dtype.subdtype) return subarrayType(maskDType(dtype.base), dtype.shape);
  const fields = fieldsOf(dtype)?.map((field) => ({
    name: field.name,
    title: field.title,
    dtype: maskDType(field.dtype),
  }));
  return fields ? recordType(fields, {}) : bool;
}

/** Views of the innermost fields of `a`; `a` itself if it has none. */
const leavesIn = (a: NDArray): NDArray[] => a.dtype.names?.flatMap((name) => leavesIn(fieldView(a, name))) ?? [a];

/** An array like `first` in which each innermost field is what `combine` makes of that field of all the arrays. */
export function byField(combine: (...leaves: NDArray[]) => NDArray, first: NDArray, ...others: NDArray[]): NDArray {
  return scope(() => {
    if (!first.dtype.names) return combine(first, ...others);
    const result = first.copy();
    const sources = [first, ...others].map(leavesIn);
    for (const [at, leaf] of leavesIn(result).entries()) leaf.set('...', combine(...sources.map((each) => each[at])));
    return result;
  });
}

/** What either of two masks of one shape hides. */
export const eitherMask = (a: NDArray, b: NDArray): NDArray => byField((x, y) => x.or(y), a, b);

/** One bool for each element: for records, whether `'any'` or `'all'` of the fields are masked. */
export function elementMask(mask: NDArray, needs: 'any' | 'all'): NDArray {
  if (!mask.dtype.names) return mask;
  return scope(() =>
    leavesIn(mask)
      .map((leaf): NDArray => leaf[needs](allAxes(leaf.ndim).slice(mask.ndim)))
      .reduce((a, b) => (needs === 'any' ? a.or(b) : a.and(b)), full(mask.shape, needs === 'all')),
  );
}

/** A new mask for `data` from one flag, from one for each element, or from one for each field of each record. */
export function maskFor(data: NDArray, flags: unknown): NDArray {
  const { shape } = data;
  const dtype = maskDType(data.dtype);
  if (flags === undefined || flags === null || flags === false) return zeros(shape, dtype);
  const listed = Array.isArray(flags) ? listShape(flags) : [];
  const hasFields = isPlainObject(flags) || sizeOf(listed) > Math.max(data.size, 1) || listed.length > shape.length;
  return scope(() => {
    const given = fromNode(ownNode(dataNode(flags, hasFields ? dtype : undefined)));
    if (given.size !== 1 && given.size !== data.size)
      refuse(
        'ValueError',
        `a mask of shape ${showShape(given.shape)} does not fit data of shape ${showShape(shape)}; give one flag, or one for each element`,
      );
    return broadcast_to(given.reshape(given.size === 1 ? [] : shape), shape).astype(dtype);
  });
}
