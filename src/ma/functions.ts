// The methods of masked arrays as functions, which take plain arrays too.

import type { Axes, ShapeLike } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { COPY } from '../operations/creation/copies.js';
import type { RAVEL, ReshapeOptions } from '../operations/shape/reshape.js';
import { type MaskedLike, toMasked } from './creation.js';
import type { LIMITS, MASKED_DOT, PLACES } from './elementwise.js';
import type { FILLED, MaskedArray } from './masked-array.js';
import {
  type BOUND,
  type COUNTED,
  type POSITION,
  type RUNNING,
  reduceMasked,
  type SPREAD,
  type TOTAL,
  type VERDICT,
} from './reductions.js';
import type { MASKED_SORT } from './sorting.js';
import type { MASKED_TAKE } from './views.js';

/** The number of elements over `axis` that are not masked. */
export const count = (a: MaskedLike, ...rest: Rest<typeof COUNTED>): NDArray<'int64'> => reduceMasked('count', a, rest);
/** The sum of what is not masked, over `axis` or in all. */
export const sum = (a: MaskedLike, ...rest: Rest<typeof TOTAL>): MaskedArray => reduceMasked('sum', a, rest);
/** The product of what is not masked. */
export const prod = (a: MaskedLike, ...rest: Rest<typeof TOTAL>): MaskedArray => reduceMasked('prod', a, rest);
/** The mean of what is not masked. */
export const mean = (a: MaskedLike, ...rest: Rest<typeof TOTAL>): MaskedArray => reduceMasked('mean', a, rest);
/** The variance of what is not masked, with `count - ddof` as the divisor. */
const variance = (a: MaskedLike, ...rest: Rest<typeof SPREAD>): MaskedArray => reduceMasked('var', a, rest);
/** The standard deviation of what is not masked. */
export const std = (a: MaskedLike, ...rest: Rest<typeof SPREAD>): MaskedArray => reduceMasked('std', a, rest);
/** The least element that is not masked. */
export const min = (a: MaskedLike, ...rest: Rest<typeof BOUND>): MaskedArray => reduceMasked('min', a, rest);
/** The greatest element that is not masked. */
export const max = (a: MaskedLike, ...rest: Rest<typeof BOUND>): MaskedArray => reduceMasked('max', a, rest);
/** The greatest minus the least element that is not masked. */
export const ptp = (a: MaskedLike, ...rest: Rest<typeof BOUND>): MaskedArray => reduceMasked('ptp', a, rest);
/** The position of the first least element that is not masked. */
export const argmin = (a: MaskedLike, ...rest: Rest<typeof POSITION>): NDArray<'int64'> =>
  reduceMasked('argmin', a, rest);
/** The position of the first greatest element that is not masked. */
export const argmax = (a: MaskedLike, ...rest: Rest<typeof POSITION>): NDArray<'int64'> =>
  reduceMasked('argmax', a, rest);
/** Whether any element that is not masked is true. */
export const any = (a: MaskedLike, ...rest: Rest<typeof VERDICT>): MaskedArray<'bool'> => reduceMasked('any', a, rest);
/** Whether every element that is not masked is true. */
export const all = (a: MaskedLike, ...rest: Rest<typeof VERDICT>): MaskedArray<'bool'> => reduceMasked('all', a, rest);
/** The running sum. Masked elements add nothing, and stay masked. */
export const cumsum = (a: MaskedLike, ...rest: Rest<typeof RUNNING>): MaskedArray => reduceMasked('cumsum', a, rest);
/** The running product. Masked elements count as 1, and stay masked. */
export const cumprod = (a: MaskedLike, ...rest: Rest<typeof RUNNING>): MaskedArray => reduceMasked('cumprod', a, rest);
export { variance as var };

/** A plain copy with `fill_value` in the place of masked elements. */
export const filled = (a: MaskedLike, ...rest: Rest<typeof FILLED>): NDArray =>
  scope(() => toMasked(a).filled(...rest));
/** The elements that are not masked, as a plain vector. */
export const compressed = (a: MaskedLike): NDArray => scope(() => toMasked(a).compressed());
/** The same elements in another shape. */
export const reshape = (a: MaskedLike, shape: ShapeLike, options?: ReshapeOptions): MaskedArray =>
  scope(() => toMasked(a).reshape(shape, options ?? {}));
/** The elements as a vector. */
export const ravel = (a: MaskedLike, ...rest: Rest<typeof RAVEL>): MaskedArray =>
  scope(() => toMasked(a).ravel(...rest));
/** A view with the axes in this order, or reversed. */
export const transpose = (a: MaskedLike, axes: Axes = null): MaskedArray => scope(() => toMasked(a).transpose(axes));
/** A copy that shares nothing with `a`. */
export const copy = (a: MaskedLike, ...rest: Rest<typeof COPY>): MaskedArray => scope(() => toMasked(a).copy(...rest));
/** The elements at `indices`. */
export const take = (a: MaskedLike, indices: MaskedLike, ...rest: Rest<typeof MASKED_TAKE>): MaskedArray =>
  scope(() => toMasked(a).take(indices, ...rest));
/** Limits the values to `min..max`. */
export const clip = (a: MaskedLike, ...rest: Rest<typeof LIMITS>): MaskedArray =>
  scope(() => toMasked(a).clip(...rest));
/** Rounds to `decimals` places, halves to even. */
export const round = (a: MaskedLike, ...rest: Rest<typeof PLACES>): MaskedArray =>
  scope(() => toMasked(a).round(...rest));
/** The dot product, in which masked elements count as zero. */
export const dot = (a: MaskedLike, b: MaskedLike, ...rest: Rest<typeof MASKED_DOT>): MaskedArray =>
  scope(() => toMasked(a).dot(b, ...rest));
/** The positions that would sort `a`, with masked elements last. */
export const argsort = (a: MaskedLike, ...rest: Rest<typeof MASKED_SORT>): NDArray<'int64'> =>
  scope(() => toMasked(a).argsort(...rest));
export { round as around };
